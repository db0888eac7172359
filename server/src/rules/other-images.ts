/** Checks what is built along with an application: sysbuild's own options, and each other image. */
import type { Build } from '../build/build';
import type { Builds } from '../build/builds';
import type { Choice } from '../build/choice';
import { othersOf } from '../build/other-images';
import { compareSlots } from './checks/hardware/flash/boot-loader-layout';
import { readProgram } from '../program/programs';
import { diagnose, type DiagnoseOptions, type Diagnostic } from './diagnose';
import { describeUnread } from '../project/unread';
import type { Source } from '../text/source';
import { detached } from './detached';

export interface OtherImages {
  /** Each names its image. They hold on to no build. */
  readonly diagnostics: readonly Diagnostic[];
  /** Sentences on the images that could not be checked, or not wholly. */
  readonly leftOut: readonly string[];
  /** The user's own devicetree files and fragments that the images read. */
  readonly sources: readonly Source[];
}

interface Request extends DiagnoseOptions {
  /** It is handed the build of each image, which the check itself then lets go. */
  readonly onChecked?: (build: Build) => void;
}

/** The main build's Kconfig must have been read. It holds one image at a time, and yields at good moments to pause. */
export function* checkOtherImages(builds: Builds, main: Choice, request: Request): Generator<undefined, OtherImages> {
  const [diagnostics, leftOut, sources]: [Diagnostic[], string[], Source[]] = [[], [], []];
  for (const other of othersOf(builds, main)) {
    yield;
    if (typeof other === 'string') {
      leftOut.push(other);
      continue;
    }
    const { build } = other;
    const { plan } = build;
    const snapshot = build.current();
    yield* build.kconfig.steps();
    yield* readProgram(build);
    request.onChecked?.(build);
    const image = plan.image ?? 'sysbuild';
    const found = [...diagnose(other, request), ...compareSlots(main.build, build, request)];
    diagnostics.push(...found.map((each) => ({ ...detached(each), image })));
    const told = new Set(main.build.plan.unread.map(({ what }) => what));
    for (const unread of plan.unread)
      if (!told.has(unread.what)) leftOut.push(`For ${image}, this leaves out ${describeUnread(unread)}.`);
    const fragments = plan.fragments.flatMap(({ file }) => snapshot.files.read(file) ?? []);
    sources.push(...[...snapshot.sources, ...fragments].filter((each) => !snapshot.isVendor(each.path)));
  }
  return { diagnostics, leftOut, sources };
}

/** Without what the main image has reported already, as it has for a board's files. */
export function beyond(own: readonly Diagnostic[], others: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ span, code, message }: Diagnostic): string => `${span.source.path} ${span.start} ${code} ${message}`;
  const seen = new Set(own.map(keyOf));
  return others.filter((each) => !seen.has(keyOf(each)) && seen.add(keyOf(each)));
}

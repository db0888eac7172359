import path from 'node:path';
import type { Snapshot } from '../build/snapshot';
import type { Cause } from '../kconfig/causes';
import { TWISTER_FILES } from '../project/file-kind';
import type { Plan } from '../project/plan';
import { memo } from '../text/memo';
import type { Source } from '../text/source';

/** A plan is made anew when a folder's listing changes. */
const unusedByPlan = new WeakMap<Plan, string[]>();

/**
 * An application that is built in several ways shares files among them, so a line that does nothing in this build may
 * be there for another. This is the evidence of those other builds.
 */
export class OtherBuilds {
  constructor(private readonly snapshot: Snapshot) {}

  /** Whether it has files for other boards, overlays to pick from, or a list of test scenarios. */
  get hasOtherBoards(): boolean {
    const isForHardware = (file: string): boolean => /\.(conf|overlay)$/.test(file) && !this.isForThisBoard(file);
    const isSpare = (file: string): boolean => file.endsWith('.overlay') && !this.snapshot.reads(file);
    return (
      this.scenarioFiles().length > 0 || this.filesIn('').some(isSpare) || this.filesIn('boards').some(isForHardware)
    );
  }

  /** A fragment or scenario file that is no part of this build, and turns on all of these options. */
  fileThatSets(names: readonly string[]): string | undefined {
    const { files } = this.snapshot;
    const setsAll = (file: string): boolean => {
      const source = files.read(file);
      return !!source && names.every((name) => switchedOnIn(source).has(name));
    };
    const found = names.length > 0 ? this.unusedFiles().find(setsAll) : undefined;
    return found && this.snapshot.shortPath(found);
  }

  private unusedFiles(): string[] {
    const { plan } = this.snapshot;
    return memo(unusedByPlan, plan, () => {
      // What another board's fragment sets may simply have been forgotten for this one.
      const fragments = [...this.filesIn(''), ...this.filesIn('boards').filter((file) => this.isForThisBoard(file))];
      const unused = fragments.filter(
        (file) => file.endsWith('.conf') && !plan.fragments.some((each) => each.file === file),
      );
      return [...unused, ...this.scenarioFiles()];
    });
  }

  private isForThisBoard(file: string): boolean {
    const [name = ''] = this.snapshot.plan.board?.split(/[@/]/) ?? [];
    return [`${name}.`, `${name}_`].some((start) => path.basename(file).startsWith(start));
  }

  private scenarioFiles(): string[] {
    return this.filesIn('').filter((file) => TWISTER_FILES.includes(path.basename(file)));
  }

  private filesIn(subfolder: string): string[] {
    const { files, plan } = this.snapshot;
    const folder = plan.application && path.join(plan.application, subfolder);
    return folder ? files.list(folder).map(({ name }) => path.join(folder, name)) : [];
  }
}

const switchedOn = new WeakMap<Source, Set<string | undefined>>();

function switchedOnIn(source: Source): Set<string | undefined> {
  return memo(
    switchedOn,
    source,
    () => new Set(Array.from(source.text.matchAll(/^[^#\n]*?\bCONFIG_(\w+)=y/gm), ([, name]) => name)),
  );
}

/** The options to turn on, when that is all that it takes. */
export function switchesAmong(causes: readonly Cause[]): string[] {
  const names = causes.flatMap((cause) => (cause.kind === 'setting' && cause.value === 'y' ? cause.symbol.name : []));
  return names.length === causes.length ? names : [];
}

/** A sentence to append to a message, or nothing. */
export function onlyWith(file: string | undefined): string {
  return file === undefined ? '' : ` ${file} sets that, and is no part of this build.`;
}

/** Says where a trial's lines go. Pins are one board's, so they stay out of text that other builds read too. */
import path from 'node:path';
import type { Snapshot } from '../../build/snapshot';
import { stemOf } from '../../text/paths';
import type { Span } from '../../text/source';
import { EditContext } from '../edit-context';

/** Outside the file that the user is at work in, it writes to no included file, and into no branch of an `#if`. */
export class TrialContext extends EditContext {
  constructor(
    snapshot: Snapshot,
    private readonly home: string | undefined,
  ) {
    super(snapshot, home);
  }

  override isUsers(span: Span): boolean {
    const { source, start } = span;
    const { layers } = this.snapshot;
    if (source.path === this.home || !layers.some(({ sources }) => sources.has(source))) return super.isUsers(span);
    const count = (pattern: RegExp): number => source.text.slice(0, start).match(pattern)?.length ?? 0;
    const isPlain = (): boolean => count(/^[ \t]*#[ \t]*if/gm) === count(/^[ \t]*#[ \t]*endif/gm);
    return super.isUsers(span) && layers.some(({ input }) => input === source) && isPlain();
  }
}

/** Returns undefined when the build would not look for a new overlay. */
export function newOverlayOf({ plan, files }: Snapshot): string | undefined {
  const [folder, board] = [plan.configFolder ?? plan.application, plan.inputs[0]?.file];
  const isSought = plan.searchesFor.includes('.overlay') && !plan.firmware && plan.image === undefined;
  if (folder === undefined || board === undefined || !isSought) return undefined;
  // The options go into the variant's own fragment, if it has one, and the nodes belong with them.
  const hasVariant =
    plan.fileSuffix !== undefined &&
    plan.fragments.some(({ file }) => path.basename(file) === `prj_${plan.fileSuffix}.conf`);
  const suffix = hasVariant ? `_${plan.fileSuffix}` : '';
  // Once a board has an overlay, Zephyr no longer looks for `app_debug.overlay`.
  const wouldHide = files.list(folder).some(({ name }) => /^app_.*\.overlay$/.test(name));
  return path.join(folder, `${wouldHide ? 'app' : path.join('boards', stemOf(board))}${suffix}.overlay`);
}

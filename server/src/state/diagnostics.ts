/** Checks the builds of open files, and remembers the results. */
import type { Snapshot } from '../build/snapshot';
import { programOf } from '../program/programs';
import { kindOf } from '../project/file-kind';
import { diagnose, type DiagnoseOptions, type Diagnostic } from '../rules/diagnose';
import type { OpenFiles } from './open-files';

const NO_FIXES: Diagnostic['fixes'] = () => [];

export class Diagnostics {
  private severities: DiagnoseOptions['severities'];
  /** What is shown also depends on which files are open. */
  private results = new WeakMap<Snapshot, { readonly basis: readonly unknown[]; readonly found: Diagnostic[] }>();
  /** This is what Kconfig last had to say for each open file. It stands in while the model is dropped or being read again. */
  private readonly standIns = new Map<string, { readonly plan: string; readonly found: Diagnostic[] }>();

  constructor(
    private readonly openFiles: OpenFiles,
    private readonly onFault: DiagnoseOptions['onFault'],
  ) {}

  get options(): DiagnoseOptions {
    const { openFiles, severities, onFault } = this;
    return { isShown: (file) => openFiles.has(file), severities, onFault };
  }

  /** Call this when a file opens or closes, or the settings change. */
  reset(severities = this.severities): void {
    [this.severities, this.results] = [severities, new WeakMap()];
    for (const file of this.standIns.keys()) if (!this.openFiles.has(file)) this.standIns.delete(file);
  }

  /** Returns the diagnostics of the whole build that the file is in. */
  of(file: string): Diagnostic[] {
    const { openFiles } = this;
    const choice = openFiles.choiceFor(file);
    const { build } = choice;
    const snapshot = build.current();
    const configuration = build.kconfig.current();
    const [basis, last] = [[configuration, programOf(build)], this.results.get(snapshot)];
    const isKnown =
      !choice.withoutBoard && last !== undefined && last.basis.every((each, index) => each === basis[index]);
    const found = isKnown ? last.found : diagnose(choice, this.options);
    if (!choice.withoutBoard) this.results.set(snapshot, { basis, found });
    if (!configuration) return [...found, ...this.standInsFor(file)];
    // A fix holds on to the whole model.
    const kept = found.filter((each) => each.isFromKconfig).map((each) => ({ ...each, fixes: NO_FIXES }));
    if (openFiles.has(file)) this.standIns.set(file, { plan: JSON.stringify(build.plan), found: kept });
    return found;
  }

  /** Says whether a file's diagnostics mean nothing until Kconfig has been read, or read again. */
  isWaiting(file: string): boolean {
    const { kconfig } = this.openFiles.choiceFor(file).build;
    const kind = kindOf(file);
    return kind === 'kconfig' ? !kconfig.isFresh : kind === 'fragment' && !kconfig.isRead;
  }

  private standInsFor(file: string): Diagnostic[] {
    const { openFiles } = this;
    const last = this.standIns.get(file);
    const { plan, kconfig } = openFiles.choiceFor(file).build;
    if (!last || kconfig.isRead || last.plan !== JSON.stringify(plan)) return [];
    return last.found.filter(({ span: { source } }) => openFiles.sourceOf(source.path).text === source.text);
  }
}

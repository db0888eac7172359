import path from 'node:path';
import type { Snapshot } from '../build/snapshot';
import type { Cause } from '../kconfig/causes';

const SCENARIO_FILE = /^(sample|testcase|tests)\.yaml$/;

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
    const { files, plan } = this.snapshot;
    // What another board's fragment sets may simply have been forgotten for this one.
    const fragments = [...this.filesIn(''), ...this.filesIn('boards').filter((file) => this.isForThisBoard(file))];
    const unused = fragments.filter(
      (file) => file.endsWith('.conf') && !plan.fragments.some((each) => each.file === file),
    );
    const setsAll = (file: string): boolean => {
      const set = Array.from(files.read(file)?.text.matchAll(/^[^#\n]*?\bCONFIG_(\w+)=y/gm) ?? [], ([, name]) => name);
      return names.every((name) => set.includes(name));
    };
    const found = names.length > 0 ? [...unused, ...this.scenarioFiles()].find(setsAll) : undefined;
    return found && this.snapshot.shortPath(found);
  }

  private isForThisBoard(file: string): boolean {
    const [name = ''] = this.snapshot.plan.board?.split(/[@/]/) ?? [];
    return [`${name}.`, `${name}_`].some((start) => path.basename(file).startsWith(start));
  }

  private scenarioFiles(): string[] {
    return this.filesIn('').filter((file) => SCENARIO_FILE.test(path.basename(file)));
  }

  private filesIn(subfolder: string): string[] {
    const { files, plan } = this.snapshot;
    const folder = plan.application && path.join(plan.application, subfolder);
    return folder ? files.list(folder).map(({ name }) => path.join(folder, name)) : [];
  }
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

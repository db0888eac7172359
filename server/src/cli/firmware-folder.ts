/** `dtk check` on a folder that only configures a firmware: every target that it lists, or else each of its files. */
import { Builds } from '../build/builds';
import { checkEachFile } from '../features/all-boards/unbuilt';
import type { DiagnoseOptions } from '../rules/diagnose';
import { leftOutOf } from '../rules/left-out';
import { checkEveryBoard } from './all-boards';
import { chooseBuild, type Flags } from './build-options';
import type { Shell } from './command';
import type { Report } from './reports/report';

/** Returns undefined for any other path. */
export function checkerOfFirmware(
  target: string,
  flags: Flags,
  options: DiagnoseOptions,
  shell: Shell,
): (() => Report) | undefined {
  const { files, environment, installation } = shell;
  const builds = (): Builds => new Builds(files, environment, installation.bindings);
  const firmware = files.isFolder(target) ? builds().projects.withFirmware(target)?.site.firmware : undefined;
  if (!firmware || firmware.folder === firmware.source) return undefined;
  return () => {
    const choice = chooseBuild(target, flags, shell);
    const report =
      choice.build.plan.board === undefined
        ? { diagnostics: checkEachFile(builds(), files, firmware, options) }
        : checkEveryBoard(target, flags, options, shell);
    return { ...report, leftOut: leftOutOf(choice, report.diagnostics) };
  };
}

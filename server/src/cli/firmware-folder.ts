/** `dtk check` on a folder that only configures a firmware: every target that it lists, or else each of its files. */
import { checkEachFile } from '../features/all-boards/unbuilt';
import { filesOfNoTarget } from '../project/inference/firmware-candidates';
import { SourceSearch } from '../project/inference/source-search';
import type { DiagnoseOptions } from '../rules/diagnose';
import { leftOutOf } from '../rules/left-out';
import { listOf } from '../text/phrases';
import { checkEveryBoard } from './all-boards';
import { buildsIn, chooseBuild, type Flags } from './build-options';
import { displayPath, type Shell } from './command';
import type { Report } from './reports/report';

const NO_TARGET = 'No target that can be built is listed, so each file was checked on a guessed board, or on none.';

/** Returns undefined for any other path. */
export function checkerOfFirmware(
  target: string,
  flags: Flags,
  options: DiagnoseOptions,
  shell: Shell,
): (() => Report) | undefined {
  const { files } = shell;
  const firmware = files.isFolder(target) ? buildsIn(shell).projects.withFirmware(target)?.site.firmware : undefined;
  if (!firmware || firmware.folder === firmware.source) return undefined;
  return () => {
    const choice = chooseBuild(target, flags, shell);
    if (choice.build.plan.board !== undefined) {
      const report = checkEveryBoard(target, flags, options, shell);
      const isNarrowed = [flags.board, flags.shield, flags.define].some((each) => each !== undefined);
      const spare = isNarrowed ? [] : filesOfNoTarget(choice.build.project, new SourceSearch(files));
      const shown = spare.map((file) => displayPath(shell, file));
      const names = listOf(shown, 'or', 6);
      const unread = spare.length > 0 ? [`No target reads ${names}. Give such a file by itself to check it.`] : [];
      return { ...report, leftOut: [...leftOutOf(choice, report.diagnostics), ...unread] };
    }
    const diagnostics = checkEachFile(buildsIn(shell), files, firmware, options);
    return { diagnostics, leftOut: firmware.source === undefined ? leftOutOf(choice, diagnostics) : [NO_TARGET] };
  };
}

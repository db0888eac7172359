/** Checks a file that is no input of a build: C, a binding, or an SDK's layout of the memories. */
import type { Build } from '../build/build';
import type { Choice } from '../build/choice';
import { ownCompiledFiles } from '../c/own-code';
import { C_FILE, unitOf } from '../c/units';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { C_RULES } from './all';
import { cContextOf } from './checks/c/context';
import { wrongEncoding } from './checks/project/wrong-encoding';
import type { Context } from './context';
import { READERS, type Reader } from './encoding/readers';
import { encodingFindings } from './encoding/findings';
import { findInKconfig, findInTree } from './findings';
import { KconfigContext } from './kconfig/context';
import { report, type DiagnoseOptions, type Diagnostic } from './report';
import type { Found, Rule } from './rule';
import { run } from './run';
import { stockFlawOf } from './stock-board';

const results = new WeakMap<object, Found[]>();

/** Without a subject, only the file's encoding is checked. The findings are kept for as long as the subject is. */
export function diagnoseFile<Subject extends object>(
  { files, file, reader }: { files: FileHost; file: string; reader: Reader },
  rules: readonly Rule<Subject>[],
  subject: Subject | undefined,
  options: DiagnoseOptions,
  context?: Context,
): Diagnostic[] {
  const { onFault } = options;
  const found = [
    ...run([wrongEncoding], 'zephyr', onFault, () => encodingFindings(files, file, reader)),
    ...(subject ? memo(results, subject, () => run(rules, 'zephyr', onFault, (rule) => rule.check(subject))) : []),
  ];
  return report(found, context, { ...options, isShown: (each) => each === file });
}

export function diagnoseC(
  files: FileHost,
  file: string,
  choice: Choice | undefined,
  options: DiagnoseOptions,
): Diagnostic[] {
  const hasBoard = choice?.build.plan.board !== undefined && !choice.withoutBoard;
  const subject = hasBoard
    ? cContextOf(choice.build, unitOf(choice.build, files.readOrEmpty(file)), (kconfig) =>
        hasSoundOptions(choice.build, kconfig),
      )
    : undefined;
  return diagnoseFile({ files, file, reader: READERS.code }, C_RULES, subject, options, subject?.devicetree);
}

function hasSoundOptions(build: Build, { devicetree, configuration }: KconfigContext): boolean {
  // The check of the build itself reports any rule that throws.
  const ignore = (): void => undefined;
  const inTree = findInTree(build.current(), build, ignore).found;
  const inKconfig = findInKconfig(new KconfigContext(devicetree, configuration, build.project), ignore);
  const flaw = stockFlawOf(build, configuration, { inTree, inKconfig }, () => false);
  return !flaw || flaw.spoils === 'some-values';
}

/** Returns the C files to check along with a build: the one that was asked for, or for a folder all that are compiled. */
export function cFilesFor({ build, withoutBoard }: Choice, target: string | undefined): string[] {
  if (target !== undefined && !build.project.files.isFolder(target)) return C_FILE.test(target) ? [target] : [];
  return withoutBoard ? [] : ownCompiledFiles(build);
}

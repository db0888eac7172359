/** Checks a file that is no input of a build: C, a binding, or an SDK's layout of the memories. */
import type { Choice } from '../build/choice';
import { unitOf } from '../c/units';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { C_RULES } from './all';
import { cContextOf } from './checks/c/context';
import { wrongEncoding } from './checks/project/wrong-encoding';
import type { Context } from './context';
import { READERS, type Reader } from './encoding/readers';
import { encodingFindings } from './encoding/findings';
import { report, type DiagnoseOptions, type Diagnostic } from './report';
import type { Found, Rule } from './rule';
import { run } from './run';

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
  const subject = hasBoard ? cContextOf(choice.build, unitOf(choice.build, files.readOrEmpty(file))) : undefined;
  return diagnoseFile({ files, file, reader: READERS.code }, C_RULES, subject, options, subject?.devicetree);
}

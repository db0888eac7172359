/** Checks a file that is no input of a build: C, a binding, or an SDK's layout of the memories. */
import type { Choice } from '../build/choice';
import { ownCompiledFiles } from '../c/own-code';
import { C_FILE } from '../c/units';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { findInC } from './c-findings';
import { wrongEncoding } from './checks/project/wrong-encoding';
import type { Context } from './context';
import { diagnose, stopsIn } from './diagnose';
import { READERS, type Reader } from './encoding/readers';
import { encodingFindings } from './encoding/findings';
import { beyond } from './other-images';
import { report, type DiagnoseOptions, type Diagnostic } from './report';
import type { Found, Rule } from './rule';
import { run } from './run';

const results = new WeakMap<object, Found[]>();

interface CheckedFile {
  readonly files: FileHost;
  readonly file: string;
  readonly reader: Reader;
}

/** Without a subject, only the file's encoding is checked. The findings are kept for as long as the subject is. */
export function diagnoseFile<Subject extends object>(
  checked: CheckedFile,
  rules: readonly Rule<Subject>[],
  subject: Subject | undefined,
  options: DiagnoseOptions,
  context?: Context,
): Diagnostic[] {
  const find = (each: Subject): Found[] => run(rules, 'zephyr', options.onFault, (rule) => rule.check(each));
  return reportOn(checked, subject ? memo(results, subject, () => find(subject)) : [], options, context);
}

/** The errors of the compiler and the linker are among these, and are in the report of the whole build too. */
export function diagnoseC(
  files: FileHost,
  file: string,
  choice: Choice | undefined,
  options: DiagnoseOptions,
): Diagnostic[] {
  const checked = { files, file, reader: READERS.code };
  if (choice?.build.plan.board === undefined || choice.withoutBoard) return reportOn(checked, [], options);
  const { context, found } = findInC(choice.build, files.readOrEmpty(file), options.onFault);
  return reportOn(checked, [...stopsIn(choice.build, file, options), ...found], options, context);
}

/** Checks a build and some of its C files. What both report is given once. */
export function diagnoseWithCode(choice: Choice, code: readonly string[], options: DiagnoseOptions): Diagnostic[] {
  const inBuild = diagnose(choice, options);
  const inCode = code.flatMap((file) => diagnoseC(choice.build.project.files, file, choice, options));
  return [...inBuild, ...beyond(inBuild, inCode)];
}

function reportOn(
  { files, file, reader }: CheckedFile,
  found: readonly Found[],
  options: DiagnoseOptions,
  context?: Context,
): Diagnostic[] {
  const ofEncoding = run([wrongEncoding], 'zephyr', options.onFault, () => encodingFindings(files, file, reader));
  return report([...ofEncoding, ...found], context, { ...options, isShown: (each) => each === file });
}

/** Returns the C files to check along with a build: the one that was asked for, or for a folder all that are compiled. */
export function cFilesFor({ build, withoutBoard }: Choice, target: string | undefined): string[] {
  if (target !== undefined && !build.project.files.isFolder(target)) return C_FILE.test(target) ? [target] : [];
  return withoutBoard ? [] : ownCompiledFiles(build);
}

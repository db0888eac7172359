/** `dtk format` rewrites devicetree files in Zephyr's style. */
import path from 'node:path';
import { formatDevicetree } from '../features/format/format';
import { DEVICETREE_FILE } from '../project/file-kind';
import { applyEdits } from '../text/edit';
import { countOf, reasonOf } from '../text/phrases';
import { displayPath, displayPlace, parse, printable, UsageError, type Command, type Shell } from './command';

type Outcome = 'unchanged' | 'changed' | 'refused' | 'failed';

export const format: Command = (args, shell) => {
  const { values, positionals } = parse(args, { check: { type: 'boolean' } });
  if (positionals.length === 0) throw new UsageError('Give the files or folders to format: dtk format .');
  const isCheck = values.check === true;
  const files = new Set(positionals.flatMap((given) => filesAt(path.resolve(shell.cwd, given), shell)));
  const outcomes = Array.from(files, (file) => formatFile(file, isCheck, shell));
  const count = (outcome: Outcome): number => outcomes.filter((each) => each === outcome).length;
  const leftAlone = count('refused') + count('failed');
  shell.note(
    `${count('changed')} of ${countOf(files.size, 'file')} ${isCheck ? 'would change' : 'changed'}.` +
      (leftAlone > 0 ? ` ${leftAlone} could not be formatted.` : ''),
  );
  if (count('failed') > 0) return 2;
  return leftAlone > 0 || (isCheck && count('changed') > 0) ? 1 : 0;
};

function filesAt(target: string, shell: Shell): string[] {
  if (shell.files.isFolder(target)) return filesBelow(target, shell);
  if (!shell.files.isFile(target)) throw new UsageError(`${target} does not exist, or cannot be read.`);
  if (!DEVICETREE_FILE.test(target))
    throw new UsageError(`${displayPath(shell, target)} is not a .dts, .dtsi, .overlay, .dtso or .keymap file.`);
  return [target];
}

/** A build folder holds a generated `zephyr.dts`, which is nobody's to format. */
function filesBelow(folder: string, shell: Shell): string[] {
  const { files } = shell;
  return files.list(folder).flatMap(({ name, isFolder }) => {
    const inside = path.join(folder, name);
    if (!isFolder) return DEVICETREE_FILE.test(name) && files.isFile(inside) ? inside : [];
    return files.isFile(path.join(inside, 'CMakeCache.txt')) ? [] : filesBelow(inside, shell);
  });
}

/** Prints the file's name if it is not as it should be. */
function formatFile(file: string, isCheck: boolean, shell: Shell): Outcome {
  const { files } = shell;
  const name = displayPath(shell, file);
  const source = files.readOnce(file);
  if (!source) {
    shell.note(`${name} cannot be read, or is too large.`);
    return 'failed';
  }
  const result = formatDevicetree(source);
  if ('refusal' in result) {
    shell.note(`${displayPlace(shell, result.span)}: not formatted: ${result.refusal}`);
    return 'refused';
  }
  if (result.edits.length === 0) return 'unchanged';
  if (!isCheck) {
    files.setBuffer(file, applyEdits(source.text, result.edits));
    try {
      files.save(file);
    } catch (error) {
      shell.note(`${name} could not be written, and is as it was: ${reasonOf(error)}`);
      return 'failed';
    } finally {
      files.closeBuffer(file);
    }
  }
  shell.print(printable(`${name}\n`));
  return 'changed';
}

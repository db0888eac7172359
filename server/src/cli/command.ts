import path from 'node:path';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import type { Installation } from '../features/installation';
import { placeOf } from '../features/place';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { listOf, reasonOf } from '../text/phrases';
import type { Span } from '../text/source';

/** What a command may touch. */
export interface Shell {
  readonly files: FileHost;
  readonly installation: Installation;
  readonly environment: Environment;
  readonly cwd: string;
  readonly version: string;
  /** Standard output is a terminal, and its user has not asked for plain text. */
  readonly hasColour: boolean;
  print(text: string): void;
  /** One line on standard error. */
  note(text: string): void;
}

/** Returns the exit status. */
export type Command = (args: string[], shell: Shell) => number | Promise<number>;

/** Ends the command with status 2. The message is for the user. */
export class UsageError extends Error {}

export function parse<Options extends NonNullable<ParseArgsConfig['options']>>(
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ args: string[]; options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const [reason] = reasonOf(error).split(/\. |\n/);
    throw new UsageError(`${reason}. See dtk --help.`);
  }
}

export function oneOf<Value extends string>(given: string | undefined, allowed: readonly [Value, ...Value[]]): Value {
  const value = allowed.find((each) => each === (given ?? allowed[0]));
  if (value === undefined) throw new UsageError(`--format is ${listOf(allowed, 'or')}, not ${given}.`);
  return value;
}

/** Relative to the current folder, unless it lies outside it. */
export function displayPath({ cwd }: Shell, file: string): string {
  const relative = path.relative(cwd, file);
  return relative.startsWith('..') ? file : relative;
}

export function displayPlace(shell: Shell, span: Span): string {
  const { file, line, column } = placeOf(span);
  return `${displayPath(shell, file)}:${line}:${column}`;
}

/** A file's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Has what all commands share: reading their flags, and printing paths and text safely. */
import path from 'node:path';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import type { Installation } from '../features/installation';
import { placeOf } from '../features/place';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { listOf, reasonOf } from '../text/phrases';
import type { Span } from '../text/source';

/** This is what a command may touch. */
export interface Shell {
  readonly files: FileHost;
  readonly installation: Installation;
  readonly environment: Environment;
  readonly cwd: string;
  readonly version: string;
  /** Standard output is a terminal, and its user has not asked for plain text. */
  readonly hasColour: boolean;
  print(text: string): void;
  /** Writes one line to standard error. */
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

export function oneOf<const Value extends string>(
  given: string | undefined,
  allowed: readonly [Value, ...Value[]],
  flag = '--format',
): Value {
  const value = allowed.find((each) => each === (given ?? allowed[0]));
  if (value === undefined) throw new UsageError(`${flag} is ${listOf(allowed, 'or')}, not ${given}.`);
  return value;
}

/** Returns the path relative to the current folder, unless the file lies outside that. */
export function displayPath({ cwd }: Shell, file: string): string {
  const relative = path.relative(cwd, file);
  return relative.startsWith('..') ? file : relative;
}

export function displayPlace(shell: Shell, span: Span): string {
  const { file, line, column } = placeOf(span);
  return `${displayPath(shell, file)}:${line}:${column}`;
}

/** These are control characters, line separators, and those that turn the direction of writing. */
const STEERING = /[^\P{Cc}\n\t]|[\u2028-\u202e\u2066-\u2069]/gu;

const codeOf = (character: string, digits: number): string =>
  character.charCodeAt(0).toString(16).padStart(digits, '0');

/** A file's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(STEERING, (each) => (each > '\xff' ? `\\u${codeOf(each, 4)}` : `\\x${codeOf(each, 2)}`));
}

/** Makes JSON safe for a terminal, and keeps its values as they are. */
export function printableJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, undefined, indent).replace(STEERING, (each) => `\\u${codeOf(each, 4)}`);
}

/** Prints text that tools read, which must therefore be exact unless it goes to a terminal. */
export function printSource(text: string, shell: Shell): void {
  shell.print(shell.hasColour ? printable(text) : text);
}

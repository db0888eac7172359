import { Source } from '../text/source';

export interface Command {
  /** In lower case. */
  readonly name: string;
  readonly args: readonly string[];
  /** Counted from 1. */
  readonly line: number;
}

const MOST_TEXT = 1 << 16;
const TOKEN = /#?\[(=*)\[.*?\]\1\]|#[^\n]*|"(?:[^"\\]|\\.)*"|[()]|(?:[^\s()#"\\]+|\\.?)+/gs;

/** The commands of a CMake file, as they are written. */
export function* commandsIn(text: string): Generator<Command, void> {
  const source = new Source('', text);
  let [name, start, nesting] = ['', 0, 0];
  let args: string[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.startsWith('#')) continue;
    if (token === '(') nesting++;
    else if (nesting === 0) [name, start, args] = [token.toLowerCase(), index, []];
    else if (token !== ')') args.push(token.replace(/^"|"$/g, ''));
    else if (--nesting === 0) yield { name, args, line: source.positionAt(start).line + 1 };
  }
}

/** Where the command starts that the file ends inside of, if it does. */
export function unclosedCommandIn(text: string): number | undefined {
  let [start, nesting] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '(') nesting++;
    else if (nesting === 0) start = index;
    else if (token === ')') nesting--;
  }
  return nesting > 0 ? start : undefined;
}

/** With each `${NAME}` and `$ENV{NAME}` replaced. Nothing when one of them is not known. */
export function expanded(text: string, valueOf: (name: string) => string | undefined): string | undefined {
  const result = text.replace(
    /\$\{(\w+)\}|\$(ENV\{\w+\})/g,
    (whole, name?: string, inEnvironment?: string) => valueOf(name ?? inEnvironment ?? '') ?? whole,
  );
  return /\$\w*\{/.test(result) || result.length > MOST_TEXT ? undefined : result;
}

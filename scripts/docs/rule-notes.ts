/** Reads the part of a rule's page that a person writes, in `rule-notes/CODE.md`. DEVELOPERS.md gives the format. */
import fs from 'node:fs';
import path from 'node:path';

export const NOTES = path.join(__dirname, 'rule-notes');

const USUAL_FILES: Readonly<Record<string, string>> = {
  dts: 'app/boards/demo_board.overlay',
  ini: 'app/prj.conf',
  kconfig: 'app/Kconfig',
  c: 'app/src/main.c',
};
const BLOCK = /^```(\w+) (given|wrong|right)(?: (\S+))?\n([^]*?)^```$/gm;
const ARGUMENTS = /^<!-- check (.*) -->$/m;

export interface ExampleFile {
  /** A `given` file is part of both the wrong and the right example. */
  readonly role: string;
  readonly language: string;
  readonly name: string;
  readonly text: string;
}

export interface Example {
  readonly heading: string;
  readonly introduction: string;
  readonly files: readonly ExampleFile[];
  /** What follows `dtk check`. */
  readonly args: readonly string[];
}

export interface Note {
  readonly summary: string;
  readonly why: string;
  readonly examples: readonly Example[];
}

export function noteOn(code: string): Note {
  const file = path.join(NOTES, `${code}.md`);
  if (!fs.existsSync(file)) throw new Error(`The rule ${code} has no page. Write ${file}.`);
  const [head = '', ...sections] = fs.readFileSync(file, 'utf8').replaceAll('\r', '').split(/^## /m);
  const [summary = '', ...why] = head.trim().split('\n\n');
  return { summary, why: why.join('\n\n'), examples: sections.map(exampleIn) };
}

function exampleIn(section: string): Example {
  const [heading = '', ...prose] = section.replace(BLOCK, '').replace(ARGUMENTS, '').trim().split('\n');
  const files = Array.from(section.matchAll(BLOCK), ([, language = '', role = '', name, text = '']) => ({
    role,
    language,
    name: name ?? USUAL_FILES[language] ?? '',
    text,
  }));
  // With no CMakeLists.txt, a C file is checked only when it is named.
  const target = files.find(({ language }) => language === 'c')?.name ?? 'app';
  const args = ARGUMENTS.exec(section)?.[1]?.split(' ') ?? [target, '--board', 'demo_board'];
  return { heading, introduction: prose.join('\n').trim(), files, args };
}

/** `dtk add` and `dtk enable`: write a part or a peripheral into the application's files, and say what to confirm. */
import type { Build } from '../build/build';
import { addPart, enable as enableNode, type Addition } from '../features/additions/addition';
import { partsMatching } from '../features/additions/parts';
import type { Refusal } from '../features/refusal';
import { applyEdits, editsByFile } from '../text/edit';
import { nearestNames } from '../text/nearest-name';
import { finished } from '../text/pace';
import { didYouMean, reasonOf } from '../text/phrases';
import { BUILD_FLAGS, chooseBuild, lackOfBoard, noteBoard, onePath, type Flags } from './build-options';
import { displayPath, parse, printable, UsageError, type Command, type Shell } from './command';
import { asDiff } from './diff';

const FLAGS = { ...BUILD_FLAGS, 'dry-run': { type: 'boolean' } } as const;
const MOST_LISTED = 15;

export const add: Command = (args, shell) => {
  const { values, positionals } = parse(args, { ...FLAGS, on: { type: 'string' } });
  if (positionals.length < 2) throw new UsageError('Give a path, then a compatible or a part number.');
  const build = buildFor(positionals, values, shell);
  const compatible = compatibleMeant(build, positionals.slice(1).join(' '));
  return carryOut(finished(addPart(build, compatible, values.on)), values['dry-run'], shell);
};

export const enable: Command = (args, shell) => {
  const { values, positionals } = parse(args, { ...FLAGS, as: { type: 'string' } });
  const [, label] = positionals;
  if (label === undefined || positionals.length > 2)
    throw new UsageError('Give a path, then the label of one peripheral.');
  return carryOut(
    finished(enableNode(buildFor(positionals, values, shell), label, values.as)),
    values['dry-run'],
    shell,
  );
};

function buildFor(positionals: readonly string[], flags: Flags, shell: Shell): Build {
  const choice = chooseBuild(onePath(positionals.slice(0, 1), shell), flags, shell);
  if (choice.build.plan.board === undefined || choice.withoutBoard) throw lackOfBoard('This', choice.build.plan);
  noteBoard(choice, shell);
  return choice.build;
}

/** Words are taken only when they leave no doubt. */
function compatibleMeant(build: Build, words: string): string {
  const library = build.library();
  if (library.withCompatible(words).length > 0) return words;
  const parts = partsMatching(build.current(), words, MOST_LISTED + 1);
  const named = parts.filter(({ compatible }) => compatible.endsWith(`,${words.toLowerCase()}`));
  const [only, other] = named.length > 0 ? named : parts;
  if (only && !other) return only.compatible;
  if (!only)
    throw new UsageError(
      `No binding in this workspace is for ${words}.${didYouMean(nearestNames(words, library.compatibles))}`,
    );
  const width = Math.max(...parts.map(({ compatible }) => compatible.length));
  const lines = parts.map(({ compatible, summary }, index) =>
    index < MOST_LISTED ? `${compatible.padEnd(width)}  ${summary}` : 'and more',
  );
  throw new UsageError(['Several parts match. Give the compatible of one:', ...lines].join('\n  '));
}

function carryOut(addition: Addition | Refusal, isDryRun: boolean | undefined, shell: Shell): number {
  if ('refusal' in addition) throw new UsageError(addition.refusal);
  const { title, edits, guesses, caveats, code } = addition;
  const changes = editsByFile(edits);
  const diffs = changes.map(({ source, own }) => asDiff(displayPath(shell, source.path), source, own));
  if (!isDryRun)
    save(
      changes.map(({ source, own }) => ({ file: source.path, text: applyEdits(source.text, own) })),
      shell,
    );
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[heading, ...lines.map((line) => `  ${line}`)].join('\n')] : [];
  const heading = edits.length === 0 ? 'It is enabled already.' : `${title}${isDryRun ? ' (nothing was written)' : ''}`;
  const parts = [
    heading,
    ...diffs,
    ...section('Confirm against your wiring:', guesses),
    ...caveats,
    ...section('In C:', code.split('\n')),
  ];
  shell.print(printable(`${parts.join('\n\n')}\n`));
  return 0;
}

/** Half an addition does not build, so a file that cannot be written puts the others back. */
function save(changes: readonly { file: string; text: string }[], { files }: Shell): void {
  const write = (file: string, text: string): void => {
    files.setBuffer(file, text);
    files.save(file);
  };
  // A file that is created comes last, since it cannot be put back.
  const ordered = changes
    .map((each) => ({ ...each, before: files.read(each.file)?.text }))
    .sort((a, b) => Number(a.before === undefined) - Number(b.before === undefined));
  for (const [index, { file, text }] of ordered.entries()) {
    try {
      write(file, text);
    } catch (error) {
      for (const { file: earlier, before = '' } of ordered.slice(0, index)) write(earlier, before);
      throw new UsageError(`${file} could not be written, so nothing was changed: ${reasonOf(error)}`);
    }
  }
}

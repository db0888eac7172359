/** Reads what Zephyr's release notes and migration guides say became of options. They are prose, so only set phrases count. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import type { Zephyr } from './zephyr';

/** This is what one paragraph says of an option that has gone. */
export interface Fate {
  readonly file: string;
  /** This is where the option's name stands in the file. */
  readonly offset: number;
  /** They have their prefix. There are none when the paragraph only says that the option went. */
  readonly successors: readonly string[];
  /** The successor is the same option under another name. */
  readonly isRenamed: boolean;
}

/** These are options that are named in a row, as in "A, B and C". */
interface List {
  readonly options: { readonly name: string; readonly offset: number }[];
  readonly start: number;
  end: number;
}

/** A paragraph also ends at a bullet, and with each row of a table. */
const PARAGRAPH_END = /\n[ \t\r]*\n|\n[ \t]*[*-] |^[ \t]*\+[-=+]+/gm;
const OPTION = /(?::kconfig:(?:option:)?)?`+((?:SB_)?CONFIG_[A-Z\d]\w*|[A-Z][A-Z\d]*_\w+)`+/g;

/** These words add nothing to a phrase. */
const FILLER =
  /\b(the|an?|kconfigs?|config|options?|symbols?|new|boolean|integer|old|deprecated(?= *$)|also|ha(s|ve)|been|was|were|is|are|be|should)\b|[`*]/g;
const GONE = '(?:removed|deprecated|obsolete)';

/** Each pattern is matched with what stands before one list, a `§` for it, what follows, a `§` for the next list, and the rest. */
const RENAMINGS = [
  /§ (renamed( \(.*\))? (to|as)|now( called| named)?|->) §/,
  /\b(renamed?|converted)( from)? § to §/,
  /^§ to §\.?$/,
];
const REPLACEMENTS = [
  new RegExp(`§ (${GONE}[^.]*)?in favou?r of §`),
  new RegExp(`§[ .]*(${GONE}[^.]*?[ .]+)?(and |it |this |they )?(replaced|superseded) (by|with) §`),
  /\breplaced? § (by|with) §/,
  new RegExp(`(${GONE} §|§ (\\w+ ){0,2}(${GONE}|renamed)).*\\b(use § instead|instead,? (use )?§|§ used instead)`),
  new RegExp(`(${GONE} §|§ ${GONE}).*\\b(updated|advised) to use §`),
  /§ updated to §/,
  /^\| § \| § \|$|^§ \(§\)$/,
];
const PREDECESSORS = /§ (replaces|instead( of)?) §|\badded §[^§]*\. this replaces §/;
const REMOVAL = new RegExp(`(${GONE}|deprecates?) §|§ (now )?(${GONE}|does not exist)`);
const OTHER_MEANING = /invert|opposite|interpreted/;

/** Returns the statements about an option with its prefix, the newest first. The notes are read once, until they change. */
export function fatesOf(host: FileHost, { base }: Zephyr, option: string): readonly Fate[] {
  const folder = path.join(base, 'doc', 'releases');
  const all = host.kept.resultOf(`release notes in ${folder}`, (files) => {
    const fates = new Map<string, Fate[]>();
    const versionOf = (file: string): string => path.basename(file).replace(/^\D*/, '');
    const notes = files
      .walk(folder, /^(migration-guide|release-notes)-.*\.rst$/)
      .sort((a, b) => versionOf(b).localeCompare(versionOf(a), 'en', { numeric: true }));
    for (const file of notes)
      for (const [name, fate] of fatesIn(file, files.scan(file))) memo(fates, name, () => []).push(fate);
    // A part of a string keeps the whole file in memory, and a copy does not.
    return structuredClone(fates);
  });
  return all.get(option) ?? [];
}

function* fatesIn(file: string, text: string): Generator<[string, Fate], void> {
  let start = 0;
  for (const { index, 0: gap } of `${text}\n\n`.matchAll(PARAGRAPH_END)) {
    const paragraph = text.slice(start, index);
    for (const [name, fate] of paragraph.includes('CONFIG_') ? inParagraph(paragraph) : [])
      yield [name, { ...fate, file, offset: start + fate.offset }];
    start = index + gap.length;
  }
}

function* inParagraph(paragraph: string): Generator<[string, Omit<Fate, 'file'>], void> {
  const lists = listsIn(paragraph);
  const words = (from: number | undefined, to: number | undefined): string =>
    paragraph
      .slice(from, to)
      .toLowerCase()
      .replace(/\(:github:.*?\)/g, '');
  let followsRenaming = false;
  for (const [index, list] of lists.entries()) {
    const next = lists[index + 1];
    const [before, between] = [words(lists[index - 1]?.end, list.start), words(list.end, next?.start)];
    const after = next ? `§${words(next.end, lists[index + 2]?.start)}` : '';
    const phrase = plain(`${before}§${between}${after}`);
    // In "Renamed A to B, C to D" the verb stands only once.
    const isRenamed: boolean =
      RENAMINGS.some((each) => each.test(phrase)) || (followsRenaming && /^(,|,? ?and) § to §/.test(phrase));
    followsRenaming ||= isRenamed;
    if (next && (isRenamed || REPLACEMENTS.some((each) => each.test(phrase))))
      yield* paired(list, next, isRenamed && !OTHER_MEANING.test(paragraph));
    else if (next && PREDECESSORS.test(phrase)) yield* paired(next, list, false);
    else if (REMOVAL.test(plain(`${before}§${between}`))) yield* paired(list, undefined, false);
  }
}

function plain(words: string): string {
  return words.replace(FILLER, '').replace(/\s+/g, ' ').trim();
}

function listsIn(paragraph: string): List[] {
  const lists: List[] = [];
  for (const { 0: whole, 1: written = '', index } of paragraph.matchAll(OPTION)) {
    const name = /^(SB_)?CONFIG_/.test(written) ? written : `CONFIG_${written}`;
    const option = { name, offset: index + whole.indexOf(written) };
    const [last, end] = [lists.at(-1), index + whole.length];
    // In "A to B, C to D" the comma starts another pair, where in "A and B to C and D" it does not.
    const isPair =
      /\sto\s+$/.test(paragraph.slice(lists.at(-2)?.end, last?.start)) && /^\s+to\s+[`:]/.test(paragraph.slice(end));
    const startsPair = isPair || /^\s*->/.test(paragraph.slice(end));
    if (
      last &&
      !startsPair &&
      /^\s*(,|,?\s*(and|or))\s+(Kconfig\s+option\s+)?$/.test(paragraph.slice(last.end, index))
    ) {
      last.options.push(option);
      last.end = end;
    } else lists.push({ options: [option], start: index, end });
  }
  return lists;
}

/** Two lists of one length are taken in order. Otherwise the notes do not say which successor is whose. */
function paired(old: List, successors: List | undefined, isRenamed: boolean): [string, Omit<Fate, 'file'>][] {
  const names = successors?.options.map(({ name }) => name) ?? [];
  const lastWord = (name = ''): string | undefined => name.split('_').at(-1);
  const isInOrder =
    names.length === old.options.length &&
    (isRenamed || old.options.every(({ name }, index) => lastWord(name) === lastWord(names[index])));
  return old.options.map(({ name, offset }, index) => [
    name,
    {
      offset,
      successors: isInOrder
        ? names.slice(index, index + 1)
        : old.options.length === 1 || names.length <= 2
          ? names
          : [],
      isRenamed: isRenamed && isInOrder,
    },
  ]);
}

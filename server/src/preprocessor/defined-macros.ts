import { LayeredMap } from '../text/layered-map';
import { memo } from '../text/memo';
import type { Source, Span } from '../text/source';
import { withLineFeeds } from './line-ends';
import { Macro } from './macro';

/** What follows the name in a `#define` that has no comment, no quote and no mistake. */
const PLAIN_REST = String.raw`(?:\([\w ,.]*\)|(?![\w(\\]))[^\n\\/"']*(?:\\(?:\r?\n|(?!\s))[^\n\\/"']*){0,20}(?=\n)`;
const SERIES = new RegExp(
  String.raw`#define ([A-Za-z_]+)\d\w*${PLAIN_REST}(?:[\r\n]+#define \1\d\w*${PLAIN_REST}){0,5000}`,
  'y',
);
const MEMBER = new RegExp(String.raw`#define (\w+)${PLAIN_REST}`, 'g');
/** Blank lines and comments, and then a `#define` whose parameters, if it has any, are plainly right. */
const NEXT_DEFINE = new RegExp(
  String.raw`\n(?:[\t-\r ]*/\*[^*]*\*+(?:[^*/\\][^*]*\*+){0,200}/){0,8}[\t-\r ]*#[ \t]*define[ \t]+([A-Za-z_]\w*)(?=\([\w ,.]*\)|[\t-\r ])`,
  'y',
);
const STEM = /^\D+(?=\d)/;
const SHORTEST_SERIES = 8192;

/**
 * The macros of a preprocessor run. Every Zephyr board includes over 30,000 numbered macros, such as `Z_UTIL_INC_7`,
 * and few use any. Such a series is passed over in one step, and read when a name with its stem is first asked for.
 */
export class DefinedMacros extends LayeredMap<Macro> {
  /** The small letters that start a macro's name. Text with no such name and no capital has nothing to expand. */
  smallInitials: string;
  private readonly unread = new Map<string, Span[]>();
  private unreadInitials = '';

  constructor(base?: DefinedMacros) {
    super(base);
    this.smallInitials = base?.smallInitials ?? '';
  }

  /** The `#define` lines from `start` on whose names are alike up to their first digit. Long ones are taken in. */
  takeSeries(source: Source, start: number): { end: number; isTaken: boolean } {
    SERIES.lastIndex = start;
    const stem = SERIES.exec(withLineFeeds(source))?.[1];
    if (stem === undefined) return { end: start, isTaken: false };
    const end = SERIES.lastIndex;
    if (end - start < SHORTEST_SERIES) return { end, isTaken: false };
    memo(this.unread, stem, () => []).push(source.span(start, end));
    if (!this.unreadInitials.includes(stem.charAt(0))) this.unreadInitials += stem.charAt(0);
    this.noteInitial(stem);
    return { end, isTaken: true };
  }

  /** From the end of a line, takes in a `#define` that comes next. Gives the end of its name. */
  takeDefine(source: Source, lineEnd: number): number | undefined {
    NEXT_DEFINE.lastIndex = lineEnd;
    const name = NEXT_DEFINE.exec(withLineFeeds(source))?.[1];
    if (name === undefined) return undefined;
    const end = NEXT_DEFINE.lastIndex;
    this.set(name, new Macro(name, source.span(end - name.length, end)));
    return end;
  }

  override get(name: string): Macro | undefined {
    if (this.unreadInitials.includes(name.charAt(0))) this.readSeriesOf(name);
    return super.get(name);
  }

  override set(name: string, macro: Macro): void {
    if (this.unreadInitials.includes(name.charAt(0))) this.readSeriesOf(name);
    this.noteInitial(name);
    super.set(name, macro);
  }

  override delete(name: string): void {
    this.readSeriesOf(name);
    super.delete(name);
  }

  override keys(): string[] {
    for (const stem of this.unread.keys()) this.read(stem);
    return super.keys();
  }

  private noteInitial(name: string): void {
    const initial = name.charAt(0);
    if (initial >= 'a' && !this.smallInitials.includes(initial)) this.smallInitials += initial;
  }

  private readSeriesOf(name: string): void {
    const stem = STEM.exec(name)?.[0];
    if (stem !== undefined) this.read(stem);
  }

  private read(stem: string): void {
    for (const { source, start, end } of this.unread.get(stem) ?? []) {
      MEMBER.lastIndex = start;
      for (let member; MEMBER.lastIndex < end && (member = MEMBER.exec(withLineFeeds(source)));) {
        const name = member[1] ?? '';
        const at = member.index + '#define '.length;
        super.set(name, new Macro(name, source.span(at, at + name.length)));
      }
    }
    this.unread.delete(stem);
  }
}

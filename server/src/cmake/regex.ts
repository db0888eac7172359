/** CMake's regular expressions. They are matched here, not by the engine's own, so that every step can be counted. */
import { checkNesting, refuse, type Budget } from './halt';
import type { Interpreter } from './interpreter';
import { isKnown, markerIn } from './unknown';

/** Jumps are relative. A `choice` goes on with `first`, and with `second` if that fails. */
type Instruction =
  | { readonly kind: 'set'; readonly ranges: string; readonly isNegated: boolean }
  | { readonly kind: 'choice'; readonly first: number; readonly second: number }
  | { readonly kind: 'jump' | 'save'; readonly to: number }
  | { readonly kind: '^' | '$' };

interface Piece {
  readonly code: Instruction[];
  readonly mayBeEmpty: boolean;
}

export interface Match {
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group. */
  readonly groups: readonly (string | undefined)[];
}

const MOST_GROUPS = 9;

export class Regex {
  private readonly code: readonly Instruction[];
  private groups = 0;
  private at = 0;

  constructor(
    private readonly pattern: string,
    private readonly budget: Budget,
  ) {
    budget.step(pattern.length / 16);
    this.code = this.alternatives(0).code;
    if (this.at < pattern.length) this.fail();
  }

  /** As in CMake, `^` matches at `from`. */
  find(text: string, from = 0): Match | undefined {
    const last = this.code[0]?.kind === '^' ? from : text.length;
    const saved: number[] = [];
    const retries: number[] = [];
    for (let start = from; start <= last; start++) {
      const end = this.matchAt(text, from, start, saved, retries);
      if (end < 0) continue;
      const groups = Array.from({ length: this.groups + 1 }, (_, group) => {
        const [first = -1, after = -1] = group === 0 ? [start, end] : [saved[group * 2], saved[group * 2 + 1]];
        return first < 0 ? undefined : text.slice(first, after);
      });
      return { start, end, groups };
    }
    return undefined;
  }

  /** `retries` holds pairs: an instruction and a place in the text, or a negated slot and what it held. */
  private matchAt(text: string, from: number, start: number, saved: number[], retries: number[]): number {
    for (let [next, at] = [0, start]; ;) {
      this.budget.match();
      const instruction = this.code[next];
      if (!instruction) return at;
      let holds = true;
      if (instruction.kind === 'set')
        holds = at < text.length && isIn(instruction.ranges, text.charCodeAt(at++)) !== instruction.isNegated;
      else if (instruction.kind === 'choice') {
        retries.push(next + instruction.second, at);
        next += instruction.first - 1;
      } else if (instruction.kind === 'jump') next += instruction.to - 1;
      else if (instruction.kind === 'save') {
        retries.push(-instruction.to, saved[instruction.to] ?? -1);
        saved[instruction.to] = at;
      } else holds = at === (instruction.kind === '^' ? from : text.length);
      next++;
      while (!holds) {
        if (retries.length === 0) return -1;
        at = retries.pop() ?? 0;
        next = retries.pop() ?? 0;
        if (next < 0) saved[-next] = at;
        else holds = true;
      }
    }
  }

  private alternatives(depth: number): Piece {
    checkNesting(depth);
    const choices = [this.sequence(depth)];
    while (this.take('|')) choices.push(this.sequence(depth));
    let left = choices.reduce((sum, { code }) => sum + code.length + 2, -2);
    const code = choices.flatMap(({ code }, index): Instruction[] => {
      if (index === choices.length - 1) return code;
      left -= code.length + 2;
      return [{ kind: 'choice', first: 1, second: code.length + 2 }, ...code, { kind: 'jump', to: left + 1 }];
    });
    return { code, mayBeEmpty: choices.some((choice) => choice.mayBeEmpty) };
  }

  private sequence(depth: number): Piece {
    const pieces: Piece[] = [];
    while (!'|)'.includes(this.pattern[this.at] ?? ')')) pieces.push(this.repeated(this.atom(depth)));
    return { code: pieces.flatMap(({ code }) => code), mayBeEmpty: pieces.every((piece) => piece.mayBeEmpty) };
  }

  private repeated(atom: Piece): Piece {
    const { code } = atom;
    const skip: Instruction = { kind: 'choice', first: 1, second: code.length + 1 };
    if (this.take('?')) return { code: [skip, ...code], mayBeEmpty: true };
    const isStar = this.take('*');
    if (!isStar && !this.take('+')) return atom;
    if (atom.mayBeEmpty) this.fail();
    const loop: Instruction[] = [...code, { kind: 'choice', first: -code.length, second: 1 }];
    return { code: isStar ? [{ ...skip, second: loop.length + 1 }, ...loop] : loop, mayBeEmpty: isStar };
  }

  private atom(depth: number): Piece {
    const set = (ranges: string, isNegated = false): Piece => ({
      code: [{ kind: 'set', ranges, isNegated }],
      mayBeEmpty: false,
    });
    const character = this.next();
    if ('*+?'.includes(character)) this.fail();
    if (character === '^' || character === '$') return { code: [{ kind: character }], mayBeEmpty: true };
    if (character === '.') return set('', true);
    if (character === '[') {
      const isNegated = this.take('^');
      return set(this.ranges(), isNegated);
    }
    if (character !== '(') return set((character === '\\' ? this.next() : character).repeat(2));
    const slot = ++this.groups * 2;
    const { code, mayBeEmpty } = this.alternatives(depth + 1);
    if (!this.take(')')) this.fail();
    return { code: [{ kind: 'save', to: slot }, ...code, { kind: 'save', to: slot + 1 }], mayBeEmpty };
  }

  /** The first and last character of each range, in one text. */
  private ranges(): string {
    let previous = this.next();
    const ranges = new Set([previous + previous]);
    while (!this.take(']')) {
      const character = this.next();
      const isRange = character === '-' && this.pattern[this.at] !== ']';
      const [low, high] = isRange ? [previous, this.next()] : [character, character];
      if (low > high || ranges.size > 256) this.fail();
      ranges.add(low + high);
      previous = high;
    }
    return [...ranges].join('');
  }

  private next(): string {
    return this.pattern[this.at++] ?? this.fail();
  }

  private take(character: string): boolean {
    return this.pattern[this.at] === character && ++this.at > 0;
  }

  private fail(): never {
    refuse(`has a regular expression that CMake cannot read: ${this.pattern}`);
  }
}

function isIn(ranges: string, code: number): boolean {
  for (let at = 0; at < ranges.length; at += 2)
    if (ranges.charCodeAt(at) <= code && code <= ranges.charCodeAt(at + 1)) return true;
  return false;
}

/** Empties CMAKE_MATCH_n, as each search does first. */
export function clearMatch(cmake: Interpreter): void {
  const count = cmake.getLocal('CMAKE_MATCH_COUNT');
  if (count === undefined) return;
  for (let group = 0; group <= (isKnown(count) ? Math.min(Number(count), MOST_GROUPS) : MOST_GROUPS); group++) {
    const value = cmake.getLocal(`CMAKE_MATCH_${group}`);
    if (value) cmake.set(`CMAKE_MATCH_${group}`, markerIn(value) ?? '');
  }
  cmake.set('CMAKE_MATCH_COUNT', isKnown(count) ? '0' : count);
}

/** Sets CMAKE_MATCH_n from a match, or from the marker of what was to be matched. */
export function storeMatch(match: Match | string, cmake: Interpreter): void {
  const groups = typeof match === 'string' ? Array<string>(MOST_GROUPS + 1).fill(match) : match.groups;
  cmake.budget.step();
  groups.forEach((text, group) => text && cmake.set(`CMAKE_MATCH_${group}`, text));
  const count = groups.findLastIndex(Boolean);
  cmake.set('CMAKE_MATCH_COUNT', typeof match === 'string' ? match : count < 0 ? '' : String(count));
}

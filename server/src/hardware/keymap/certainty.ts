/** Tells which parts of a keymap are known well enough to be judged. */
// How far a keymap's text can be trusted when part of it is misspelt, or ZMK's headers and the board are not there.
import type { Snapshot } from '../../build/snapshot';
import type { Property } from '../../devicetree/property';
import type { Cell, Word } from '../../devicetree/statements';
import { memo } from '../../text/memo';
import { textOf, type Source, type Span } from '../../text/source';
import type { KeyBinding } from './behaviours';
import type { Keymap } from './keymap';
import { STOCK_HEADER } from './zmk';

const CONDITIONAL = /^[ \t]*#[ \t]*(?:(ifndef[ \t]+(\w+)\s*#[ \t]*define[ \t]+\2[ \t]*\r?$)|if|(endif))/gm;

export class Certainty {
  /** A header that is not ZMK's is missing, so an unknown name may stand for anything. */
  private readonly lacksOwnHeader: boolean;
  /** Each `#if` to its `#endif`, where the build may know macros that we do not. */
  private readonly conditionals: readonly Span[];
  private readonly hasConditionalMacros: boolean;
  private readonly unknownWords = new Map<Word | undefined, Span[]>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly keymap: Keymap,
  ) {
    const { missingIncludes, hasBoard, sources, layers } = snapshot;
    this.lacksOwnHeader = missingIncludes.some(({ name }) => !STOCK_HEADER.test(name));
    const own = hasBoard && missingIncludes.length === 0 ? [] : sources.filter(({ path }) => !snapshot.isVendor(path));
    this.conditionals = own.flatMap(conditionalsIn);
    this.hasConditionalMacros = this.conditionals.some((span) => /#\s*(define|undef|include)\b/.test(textOf(span)));
    for (const { property, span } of layers.flatMap(({ document }) => document.strayWords))
      memo(this.unknownWords, property, () => []).push(span);
  }

  knowsValue(property: Property, cell: Cell): boolean {
    return this.isRead(property) && !this.isUnknown(property, cell) && !cell.reference;
  }

  /** Returns undefined when the build might count otherwise, or the list has a mistake that explains its length. */
  countOf(property: Property | undefined): number | undefined {
    const { length } = this.keymap.bindingsIn(property);
    return property && length > 0 && this.knowsPosition(property, length) ? length : undefined;
  }

  /** Whether each entry before this one is surely one binding. */
  knowsPosition(property: Property, position: number): boolean {
    const before = this.keymap.bindingsIn(property).slice(0, position);
    return this.isRead(property) && before.every((each) => this.isOneBinding(property, each));
  }

  /** An unknown name is taken for a parameter only where the behaviour needs one. Elsewhere it may be more bindings. */
  private isOneBinding(property: Property, { reference, cells, parameters }: KeyBinding): boolean {
    if (!reference) return false;
    const lastUnknown = cells.findLastIndex((cell) => this.isUnknown(property, cell));
    if (!parameters) return cells.length <= 2 && (lastUnknown < 0 || !this.lacksOwnHeader);
    if (lastUnknown < 0 || parameters[0]?.name !== 'command') return cells.length === parameters.length;
    // A command's macro may fill both cells.
    return lastUnknown === 0 && cells.length <= parameters.length;
  }

  private isUnknown({ assignment }: Property, cell: Cell): boolean {
    return this.unknownWords.get(assignment.name)?.some((span) => overlap(span, cell.span)) === true;
  }

  private isRead({ assignment: { span } }: Property): boolean {
    const { layers, missingIncludes } = this.snapshot;
    const doubts = [...layers.flatMap(({ problems }) => problems), ...missingIncludes].map((each) => each.span);
    if ([...doubts, ...this.conditionals].some((doubt) => overlap(doubt, span))) return false;
    if (!this.hasConditionalMacros) return true;
    return !textOf(span)
      .match(/\w+/g)
      ?.some((name) => this.mayVary(name));
  }

  /** Whether a conditional may define the macro, or one that it uses, in another way. */
  private mayVary(name: string, seen = new Set<string>()): boolean {
    const macro = seen.has(name) ? undefined : this.snapshot.macros.get(name);
    seen.add(name);
    if (!macro || this.snapshot.isVendor(macro.span.source.path)) return false;
    const mayDefine = new RegExp(`#\\s*(include|(define|undef)\\s+${name})\\b`);
    return (
      this.conditionals.some((span) => mayDefine.test(textOf(span))) ||
      macro.definition.body.some(({ text }) => this.mayVary(text, seen))
    );
  }
}

function overlap(a: Span, b: Span): boolean {
  return a.source === b.source && a.start < b.end && b.start < a.end;
}

/** An include guard is left out. */
function conditionalsIn(source: Source): Span[] {
  const spans: Span[] = [];
  const open: (number | undefined)[] = [];
  for (const { 1: guard, 3: end, index } of source.text.matchAll(CONDITIONAL)) {
    const start = end ? open.pop() : undefined;
    if (!end) open.push(guard ? undefined : index);
    if (start !== undefined) spans.push(source.span(start, index));
  }
  return spans;
}

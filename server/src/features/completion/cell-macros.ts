/** Offers the macros for a cell, with the family that belongs there first, and includes their header if need be. */
import path from 'node:path';
import { Macro } from '../../preprocessor/macro';
import { addInclude } from '../../rules/fixes/add-include';
import { lazy, memo } from '../../text/memo';
import type { Source, Span } from '../../text/source';
import { code } from '../markdown';
import type { View } from '../view';
import { narrowed, plainItem, type Completion, type Completions } from './completion';
import { definesIn, headerDefining, headerNamed, headersOf, inBindingHeaders, type Define } from './headers';
import { macroItem } from './macros';
import type { PinSetup } from './pin-setup';
import { assignmentsOf, examplesOf, proseAbout, specifiersLike, valueAround, writtenCells } from './like-values';
import type { Slot } from './slot';

import { subsystemOf, Topic, wordsOf } from './topic';
import { usualFamilyOf } from './usual-macros';

const MACRO_NAME = /\b[A-Z][A-Z\d]*_\w+/g;
const LIKELY = 6;
/** This is the rank of a macro for which nothing much speaks. */
export const OTHER_MACRO = 4;
const LAYOUT_OF_BITS = /_(MASK|MSK|SHIFT|POS|OFFSET)$/;

/** `setup` is given inside a pinctrl group. */
export function macrosInCell(view: View, slot: Slot, typed: string, setup?: PinSetup): Completions {
  const { macros, sources, plan } = view.snapshot;
  const { word, call } = slot;
  const clues = new Clues(view, slot, setup);
  // NRF_PSEL pastes its first argument onto NRF_FUN_, so only the rest of each such name is written.
  const prefix = (call && macros.get(call.macro)?.prefixPastedOnto(call.argument)) ?? '';
  const included = new Set(sources);
  const given = plan.defines.flatMap((each) => macros.get(each.replace(/=.*/, '')) ?? []);
  const defines = [...new Set([...sources, ...clues.headers.keys()])]
    .flatMap(definesIn)
    .filter(({ name }) => name.startsWith(prefix));
  const usable = defines.filter(({ name, source, start }) => {
    const span = macros.get(name)?.span;
    return span ? span.source === source && span.start === start : !included.has(source);
  });
  const scored = usable.map((define) => {
    const label = define.name.slice(prefix.length);
    const score = clues.scoreOf(define, label) - (setup?.repetitionOf(label) ?? 0);
    return { define, label, score, rank: score < LIKELY ? OTHER_MACRO : 1 };
  });
  const { items: kept, isPartial } = narrowed(
    scored.sort((a, b) => b.score - a.score),
    typed,
  );
  const items = kept.map(({ define: { name, source, start }, label, rank }): Completion => {
    if (prefix !== '') return { ...plainItem('macro', label, word, name), rank };
    const item = macroItem(macros.get(name) ?? new Macro(name, source.span(start, start + name.length)), word, rank);
    const header = included.has(source) ? undefined : clues.headers.get(source);
    const note = setup?.noteOn(name);
    if (header === undefined) return { ...item, note };
    return { ...item, documentation: `Adds ${code(`#include <${header}>`)}.`, alsoEdits: addInclude(word, header) };
  });
  const fromFlags = prefix === '' ? given.filter(({ name }) => !name.startsWith('_')) : [];
  return { items: [...items, ...fromFlags.map((macro) => macroItem(macro, word, OTHER_MACRO))], isPartial };
}

/** Gathers what speaks for a macro. A macro that the binding or a like cell names weighs most, then its family and header. */
class Clues {
  /** These go with the binding, whether they are included or not. */
  readonly headers = new Map<Source, string>();
  private readonly topic = new Topic();
  /** How sure it is that a macro, one that starts the same way, or one of the same header belongs here. */
  private readonly byName = new Map<string, number>();
  private readonly byStart = new Map<string, number>();
  private readonly byHeader = new Map<Source, number>();
  /** These are the first words of families that belong in other cells. */
  private readonly rivals = new Set<string>();
  private readonly sourceScores = new Map<Source, number>();
  private readonly inValue: ReadonlySet<string>;
  private readonly inCell: readonly string[];
  private readonly hasCombination = lazy(() =>
    this.inCell.some((name) => this.view.snapshot.macros.get(name)?.replacement.includes('|')),
  );
  private readonly usual: RegExp | undefined;
  private readonly subsystem: string | undefined;
  private readonly ownIncludes: ReadonlySet<string | undefined>;

  constructor(
    private readonly view: View,
    private readonly slot: Slot,
    private readonly setup: PinSetup | undefined,
  ) {
    const { node, property, controller, cellName, space, call, word } = slot;
    const { macros, layers } = view.snapshot;
    const device = controller ?? [node, ...node.ancestors].find(({ compatibles }) => compatibles.length > 0);
    const family = usualFamilyOf(view, slot);
    this.usual = family?.names;
    this.subsystem = (device && subsystemOf(view, device)) ?? space;
    this.inValue = new Set(valueAround(word).match(/\w+/g));
    this.inCell = flagsBeside(word);
    const includes = layers.flatMap((layer) => layer.includes).filter(({ span }) => span.source === view.source);
    this.ownIncludes = new Set(includes.map(({ file }) => file));

    if (family) this.addHeader(family.header);
    // A GPIO's first cell is its pin, and never a flag.
    if (space === 'gpio' && slot.index === 0) this.rivals.add('GPIO');
    if (device && this.subsystem !== undefined && !setup)
      for (const header of headersOf(view, device, this.subsystem)) this.addHeader(header);
    this.readBindings();
    this.readTree();

    const called = call && macros.get(call.macro);
    if (called) {
      this.addRelative(called.name, 0.5);
      this.topic.add(called.name, 0.7).add(called.definition.parameters?.[call.argument], 1);
    }
    this.topic.add(space ?? property, 1.5).add(cellName, 1.5);
    const nameOfEntry = node.properties.get(`${space}-names`)?.strings?.[slot.entry];
    if (controller) this.topic.add(controller.compatibles[0], 0.7).add(nameOfEntry, 2.5);
    for (const name of this.inCell) this.topic.add(name.replace(/.*_/, ''), 1.5);
    if (setup) setup.describe(this.topic);
    else this.topic.addNode(node, 2).addChannel(node);
  }

  /** `text` is what would be written for the macro. */
  scoreOf({ name, source, words, takesArguments, isIngredient, isCombination }: Define, text: string): number {
    const { slot, setup } = this;
    let [family, isRival] = [0, this.rivals.has(text)];
    for (let at = text.indexOf('_'); at > 0; at = text.indexOf('_', at + 1)) {
      const start = text.slice(0, at);
      family = Math.max(family, this.byStart.get(start) ?? 0);
      isRival ||= this.rivals.has(start);
    }
    const isUsual = this.usual?.test(name) === true;
    const isCalled = slot.word.source.text[slot.word.end] === '(';
    return (
      4 * (this.byName.get(text) ?? 0) +
      3 * family +
      this.scoreOfSource(source) +
      this.topic.scoreOf(words) +
      (setup?.scoreOf(text) ?? 0) +
      (isUsual ? 5 : 0) +
      (isCombination && !this.usual && !this.hasCombination() ? 2 : 0) -
      (this.inCell.includes(name) ? 8 : 0) -
      (isRival && family < 0.7 && !isUsual ? 5 : 0) -
      (isIngredient ? (takesArguments ? 1.5 : 0.3) : 0) -
      (LAYOUT_OF_BITS.test(name) ? 6 : 0) -
      (isCalled ? (takesArguments ? 0 : 20) : takesArguments && slot.call ? 3 : 0) -
      (this.inValue.has(text) && !takesArguments && !slot.controller && !(slot.call && text === name) ? 4 : 0)
    );
  }

  private scoreOfSource(source: Source): number {
    return memo(this.sourceScores, source, () => {
      const folders = source.path.split(path.sep).slice(-3);
      // Zephyr's general macros for C come in with dt-util.h.
      if (folders[1] === 'sys' || folders[1] === 'toolchain') return -3;
      const isOwn = source === this.view.source;
      const kind = wordsOf(this.slot.space ?? '').at(-1) ?? '';
      const wantsPins = this.setup !== undefined || this.subsystem === 'pinctrl';
      const isOutOfPlace = /pinctrl|pinmux|pinfunc/.test(folders.join()) !== wantsPins;
      return (
        2 * (this.byHeader.get(source) ?? 0) +
        (isOwn || this.ownIncludes.has(source.path) ? 3 : 0) +
        (wordsOf(folders.slice(1).join()).includes(kind) ? 3 : 0) +
        (this.headers.has(source) || folders.includes(this.subsystem ?? '') ? 2 : 0) -
        (isOutOfPlace && !isOwn && !this.byHeader.has(source) ? 5 : 0)
      );
    });
  }

  private readBindings(): void {
    const { view, slot } = this;
    const { node, property, spec, controller } = slot;
    const [own, provided] = [proseAbout(view, node), proseAbout(view, controller)];
    const described = controller ? '' : (spec?.description ?? '');
    for (const [, below = ''] of [described, controller ? provided : own].join().matchAll(/dt-bindings\/(\S+\.h)\b/g))
      this.addHeader(inBindingHeaders(view, below));
    for (const other of controller ? [] : view.snapshot.bound.specsOf(node).values())
      if (other.name !== property) this.addRivals(other.description ?? '');
    const examples = examplesOf(property, own + provided).join();
    for (const [text, weight] of [
      [described, 1],
      [examples, 0.7],
      [provided, 0.3],
    ] as const) {
      for (const name of new Set(text.match(MACRO_NAME))) {
        const isKnown = view.snapshot.macros.get(name) ?? this.headerWith(name);
        if (!isKnown && weight > 0.5) this.addHeader(headerDefining(view, name));
        // An example's pins are some other device's.
        if (this.setup && !view.snapshot.macros.get(name)?.definition.parameters) this.addHeaderOf(name, weight);
        else this.addExample(name, weight, weight);
      }
    }
  }

  /** A macro counts by its share of the like cells. Where each node has another, as with clocks, only the family does. */
  private readTree(): void {
    const { view, slot, setup } = this;
    const { node, property, controller, index, entry, call, word } = slot;
    const kindOf = (label = ''): string | undefined => view.snapshot.tree.withLabel(label)?.compatibles[0];
    const all = (controller ? specifiersLike(view, controller, word) : assignmentsOf(view, property, word))
      .flatMap((each) => writtenCells(each.property).map((cell) => ({ ...cell, holder: each.node })))
      .filter(({ provider }) => !controller || kindOf(provider) === controller.compatibles[0]);
    const inColumn = all.filter((cell) => !controller || cell.index === index);
    for (const cell of all) if (controller && cell.index !== index) this.addRivals(cell.text);
    // A second clock is a source, where the first is a gate, so a later entry learns from later ones.
    const later = entry > 0 ? inColumn.filter((cell) => cell.entry > 0) : [];
    const shares = new Map<string, number>();
    let total = 0;
    for (const { text, holder, index: position } of later.length > 0 ? later : inColumn) {
      const written = call ? argumentIn(text, call) : text.replace(/(?<=\w)\(.*/s, '');
      const names = written.match(/\b[A-Z]\w*/g) ?? [];
      // Another device's pins tell only which header has the pins, and which macro writes them.
      if (setup && !setup.foretells(holder, call !== undefined) && (call || !text.includes('('))) {
        for (const name of names) this.addHeaderOf(name, 1);
        continue;
      }
      const nearness = holder === node ? 10 : holder.compatibles[0] === node.compatibles[0] ? 3 : 1;
      const weight = nearness * (position === index ? 1 : 0.3);
      for (const name of names) shares.set(name, weight + (shares.get(name) ?? 0));
      total += names.length > 0 ? weight : weight / 4;
    }
    for (const [name, share] of shares) this.addExample(name, Math.sqrt(share / total), 1);
    if (slot.space !== undefined) return;
    for (const name of setup && !call ? [] : this.inValue) this.addExample(name, call ? 0.7 : 0, 0.7);
    for (const other of node.properties.values())
      if (other.name !== property) for (const { text } of writtenCells(other)) this.addRivals(text);
  }

  private addExample(name: string, weight: number, weightOfFamily: number): void {
    raise(this.byName, name, weight);
    this.addRelative(name, weightOfFamily);
  }

  /** The more of its first words a macro shares with this one, the closer a relative it is. */
  private addRelative(name: string, weight: number): void {
    this.addHeaderOf(name, weight);
    const words = name.split('_');
    for (let count = 1; count <= words.length; count++)
      raise(this.byStart, words.slice(0, count).join('_'), weight * Math.min(1, count / Math.max(words.length - 1, 2)));
  }

  private addHeaderOf(name: string, weight: number): void {
    const source = this.view.snapshot.macros.get(name)?.span.source ?? this.headerWith(name);
    if (source) raise(this.byHeader, source, weight);
  }

  private addRivals(text: string): void {
    for (const name of text.match(MACRO_NAME) ?? []) {
      const start = name.replace(/_[^_]*$/, '');
      this.rivals.add(name.split('_').length > 3 ? start : name);
    }
  }

  private headerWith(macro: string): Source | undefined {
    return [...this.headers.keys()].find((source) => definesIn(source).some(({ name }) => name === macro));
  }

  private addHeader(name: string | undefined): void {
    const source = name === undefined ? undefined : headerNamed(this.view, name);
    if (source && name !== undefined) this.headers.set(source, name);
  }
}

/** Returns the other macros of an expression such as `(A | B)`. */
function flagsBeside({ source: { text }, start, end }: Span): string[] {
  const before = /\([\w\s|]*$/.exec(text.slice(Math.max(0, start - 400), start))?.[0];
  const both = before === undefined ? '' : `${before} ${/^[\w\s|]*/.exec(text.slice(end, end + 400))?.[0]}`;
  return (both.includes('|') && both.match(MACRO_NAME)) || [];
}

function argumentIn(text: string, { macro, argument }: NonNullable<Slot['call']>): string {
  const start = text.indexOf(`${macro}(`);
  return start < 0 ? '' : (text.slice(start + macro.length + 1).split(/[,)]/)[argument] ?? '');
}

function raise<Key>(weights: Map<Key, number>, key: Key, weight: number): void {
  weights.set(key, Math.max(weight, weights.get(key) ?? 0));
}

/** Offers the macros for a cell, with the family that belongs there first, and includes their header if need be. */
import path from 'node:path';
import { Macro } from '../../preprocessor/macro';
import { addInclude } from '../../rules/fixes/add-include';
import { memo } from '../../text/memo';
import type { Source } from '../../text/source';
import { code } from '../markdown';
import type { View } from '../view';
import { narrowed, plainItem, type Completion, type Completions } from './completion';
import { definesIn, headerDefining, headerNamed, headersOf, inBindingHeaders, subsystemOf } from './headers';
import type { Define } from './headers';
import { macroItem } from './macros';
import type { PinSetup } from './pin-setup';
import { assignmentsOf, examplesOf, proseAbout, specifiersLike, valueAround, writtenCells } from './precedents';
import type { Slot } from './slot';
import { bestFirst, blockOf, Topic } from './topic';
import { usualFamilyOf } from './usual-macros';

const MACRO_NAME = /\b[A-Z][A-Z\d]*_\w+/g;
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
  const ordered = bestFirst(usable, (define) => clues.scoreOf(define, define.name.slice(prefix.length)));
  const candidates = ordered.map((define) => ({ define, label: define.name.slice(prefix.length), rank: 4 }));
  const { items: kept, isPartial } = narrowed(candidates, typed);
  const items = kept.map(({ define: { name, source, start }, label, rank }): Completion => {
    if (prefix !== '') return { ...plainItem('macro', label, word, name), rank };
    const item = macroItem(macros.get(name) ?? new Macro(name, source.span(start, start + name.length)), word, rank);
    const header = included.has(source) ? undefined : clues.headers.get(source);
    const note = setup?.noteOn(name);
    if (header === undefined) return { ...item, note };
    return { ...item, documentation: `Adds ${code(`#include <${header}>`)}.`, alsoEdits: addInclude(word, header) };
  });
  const fromFlags = prefix === '' ? given.filter(({ name }) => !name.startsWith('_')) : [];
  return { items: [...items, ...fromFlags.map((macro) => macroItem(macro, word, 5))], isPartial };
}

/** Gathers what speaks for a macro. The weights were tuned on real overlays. */
class Clues {
  /** These go with the binding, whether they are included or not. */
  readonly headers = new Map<Source, string>();
  private readonly topic = new Topic();
  /** How sure it is that a macro, one that starts the same way, or one of the same header belongs here. */
  private readonly byName = new Map<string, number>();
  private readonly byStart = new Map<string, number>();
  private readonly byHeader = new Map<Source, number>();
  private readonly sourceScores = new Map<Source, number>();
  private readonly inValue: ReadonlySet<string>;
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
    const includes = layers.flatMap((layer) => layer.includes).filter(({ span }) => span.source === view.source);
    this.ownIncludes = new Set(includes.map(({ file }) => file));

    if (family) this.addHeader(family.header);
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
    if (controller) this.topic.add(controller.compatibles[0], 0.7);
    for (const user of setup?.users ?? [node]) this.topic.addNode(user, setup ? 3 : 2);
    if (setup) this.topic.add(setup.state.displayName, 2);
    else if (!controller) this.topic.add((blockOf(node) ?? node).compatibles[0], 1);
  }

  /** `text` is what would be written for the macro. */
  scoreOf({ name, source, words, takesArguments, isIngredient }: Define, text: string): number {
    const { slot, setup } = this;
    let family = 0;
    for (let at = name.indexOf('_'); at > 0; at = name.indexOf('_', at + 1))
      family = Math.max(family, this.byStart.get(name.slice(0, at)) ?? 0);
    const isCalled = slot.word.source.text[slot.word.end] === '(';
    return (
      4 * (this.byName.get(text) ?? 0) +
      3 * family +
      this.scoreOfSource(source) +
      this.topic.scoreOf(words) +
      (setup?.scoreOf(text) ?? 0) +
      (this.usual?.test(name) ? 5 : 0) -
      (isIngredient ? 0.7 : 0) -
      (LAYOUT_OF_BITS.test(name) ? 6 : 0) -
      (isCalled ? (takesArguments ? 0 : 20) : takesArguments && slot.call ? 3 : 0) -
      (this.inValue.has(text) && !takesArguments && !slot.controller ? 4 : 0)
    );
  }

  private scoreOfSource(source: Source): number {
    return memo(this.sourceScores, source, () => {
      const folders = source.path.split(path.sep);
      const isOwn = source === this.view.source || this.ownIncludes.has(source.path);
      // Zephyr's general macros for C come in with dt-util.h.
      if (folders.at(-2) === 'sys' || folders.at(-2) === 'toolchain') return -3;
      const isOfPins = /pinctrl|pinmux/.test(source.path.slice(source.path.lastIndexOf('dt-bindings')));
      return (
        2 * (this.byHeader.get(source) ?? 0) +
        (isOwn ? 3 : 0) +
        (this.headers.has(source) || folders.slice(-3).includes(this.subsystem ?? '') ? 2 : 0) -
        (isOfPins && this.subsystem !== 'pinctrl' ? 4 : 0)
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
    const examples = examplesOf(property, own + provided).join();
    for (const [text, weight] of [
      [described, 1],
      [examples, 0.7],
      [provided, 0.3],
    ] as const) {
      for (const name of new Set(text.match(MACRO_NAME))) {
        const isKnown = view.snapshot.macros.get(name) ?? this.headerWith(name);
        if (!isKnown && weight > 0.5) this.addHeader(headerDefining(view, name));
        this.addExample(name, weight, weight);
      }
    }
  }

  /** A macro counts by its share of the like cells. Where each node has another, as with clocks, only the family does. */
  private readTree(): void {
    const { view, slot } = this;
    const { node, property, controller, index, call, word } = slot;
    const shares = new Map<string, number>();
    let total = 0;
    for (const each of controller ? specifiersLike(view, controller, word) : assignmentsOf(view, property, word)) {
      const isAlike = each.node.compatibles[0] === node.compatibles[0];
      for (const cell of writtenCells(each.property)) {
        const provider = cell.provider === undefined ? undefined : view.snapshot.tree.withLabel(cell.provider);
        if (controller && (cell.index !== index || provider?.compatibles[0] !== controller.compatibles[0])) continue;
        const weight = (each.node === node ? 10 : isAlike ? 3 : 1) * (cell.index === index ? 1 : 0.3);
        const text = call ? argumentIn(cell.text, call) : cell.text.replace(/(?<=\w)\(.*/s, '');
        const names = text.match(/\b[A-Z]\w*/g) ?? [];
        for (const name of names) shares.set(name, weight + (shares.get(name) ?? 0));
        total += names.length > 0 ? weight : weight / 4;
      }
    }
    for (const [name, share] of shares) this.addExample(name, Math.sqrt(share / total), 1);
    for (const name of this.inValue) if (!controller) this.addRelative(name, 0.7);
  }

  private addExample(name: string, weight: number, weightOfFamily: number): void {
    raise(this.byName, name, weight);
    this.addRelative(name, weightOfFamily);
  }

  /** The more of its first words a macro shares with this one, the closer a relative it is. */
  private addRelative(name: string, weight: number): void {
    const source = this.view.snapshot.macros.get(name)?.span.source ?? this.headerWith(name);
    if (source) raise(this.byHeader, source, weight);
    const words = name.split('_');
    for (let count = 1; count <= words.length; count++)
      raise(this.byStart, words.slice(0, count).join('_'), weight * Math.min(1, count / Math.max(words.length - 1, 2)));
  }

  private headerWith(macro: string): Source | undefined {
    return [...this.headers.keys()].find((source) => definesIn(source).some(({ name }) => name === macro));
  }

  private addHeader(name: string | undefined): void {
    const source = name === undefined ? undefined : headerNamed(this.view, name);
    if (source && name !== undefined) this.headers.set(source, name);
  }
}

function argumentIn(text: string, { macro, argument }: NonNullable<Slot['call']>): string {
  const start = text.indexOf(`${macro}(`);
  return start < 0 ? '' : (text.slice(start + macro.length + 1).split(/[,)]/)[argument] ?? '');
}

function raise<Key>(weights: Map<Key, number>, key: Key, weight: number): void {
  weights.set(key, Math.max(weight, weights.get(key) ?? 0));
}

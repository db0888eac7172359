/** Measures how much a name has to do with what is being written, by the words that they share. */
import path from 'node:path';
import { unitAddressValue } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import { memo } from '../../text/memo';
import type { View } from '../view';
import { abbreviates } from './completion';

/** A number that stands alone joins the word before it, so that `mco_2` and `mco2` are the same. */
export function wordsOf(name: string): string[] {
  const joined = name.toLowerCase().replace(/(?<=[a-z])[_-](?=\d+(?![a-z\d]))/g, '');
  return joined.split(/[^a-z\d]+/).filter((word) => word !== '' && word !== 'zephyr');
}

/** A node with no address of its own, such as a timer's PWM output or a converter's channel, is part of its parent. */
export function blockOf(node: Node): Node | undefined {
  const isPart = !node.properties.has('reg') || node.compatibles.length === 0;
  return isPart && node.parent?.properties.has('reg') ? node.parent : undefined;
}

/** Bindings and their headers are sorted into folders of the same names, such as `dma`. */
export function subsystemOf({ snapshot }: View, device: Node): string | undefined {
  const file = snapshot.bound.bindingOf(device)?.file;
  return file === undefined ? undefined : path.basename(path.dirname(file));
}

/** Returns words for what a node is. A Linux schema is too slow to read for every node. */
export function kindWordsOf(view: View, node: Node): string {
  const { bound } = view.snapshot;
  const fromBinding = bound.schemas ? [] : [subsystemOf(view, node), ...(bound.bindingOf(node)?.buses ?? [])];
  return [node.name.replace(/@.*/, ''), node.compatibles[0]?.replace(/.*,/, ''), ...fromBinding].join(' ');
}

export class Topic {
  private readonly weights = new Map<string, number>();
  private readonly channels = new Set<number>();
  private readonly scores = new Map<string, number>();

  add(text: string | undefined, weight: number): this {
    for (const word of wordsOf(text ?? '')) this.weights.set(word, Math.max(weight, this.weights.get(word) ?? 0));
    this.scores.clear();
    return this;
  }

  /** The labels name this instance, so they count for more than the kind of device. */
  addNode(node: Node, weight: number): this {
    const block = blockOf(node);
    if (block) this.addNode(block, weight);
    this.add(node.labels.join(' '), weight).add(node.name.replace(/@.*/, ''), weight / 2);
    const [compatible] = node.compatibles;
    return this.add(compatible, weight / 2).add(compatible?.replace(/.*[,-]/, ''), weight * 1.1);
  }

  /** A word with this number, such as `AIN3` or `CH3A`, is likely about that channel. */
  addChannel(node: Node): this {
    const isChannel = node.compatibles.length === 0 && node.parent?.cellCount('size') !== 1;
    const address = isChannel ? unitAddressValue(node) : undefined;
    if (address !== undefined) this.channels.add(Number(address));
    this.scores.clear();
    return this;
  }

  scoreOf(words: readonly string[]): number {
    let sum = 0;
    for (const [index, word] of words.entries()) if (words.indexOf(word) === index) sum += this.scoreOfWord(word);
    return sum;
  }

  private scoreOfWord(word: string): number {
    return memo(this.scores, word, () => {
      let best = this.channels.has(Number(/^(?:a?in[pn]?|ch|se)(\d+)/.exec(word)?.[1])) ? 1.5 : 0;
      for (const [own, weight] of this.weights) best = Math.max(best, weight * likeness(own, word));
      return best;
    });
  }
}

/** Vendors vary a peripheral's name, as in `spi3` and `SPIM3`, but keep its number. That makes it the best sign. */
function likeness(own: string, word: string): number {
  const [[ownStem, ownNumber], [stem, number]] = [stemAndNumber(own), stemAndNumber(word)];
  if (ownStem === '' || stem === '') return 0;
  if (own === word) return ownNumber === '' ? 1 : 1.5;
  const at = ownNumber === '' || own.length < 4 ? -1 : word.indexOf(own);
  if (at >= 0 && !/\d/.test(word.charAt(at + own.length))) return 1.3;
  const [short, long] = ownStem.length < stem.length ? [ownStem, stem] : [stem, ownStem];
  const isPartOf = short.length > 2 && (long.startsWith(short) || long.endsWith(short));
  const isShortFor =
    number !== '' &&
    number === ownNumber &&
    short.length > 1 &&
    long.startsWith(short.charAt(0)) &&
    abbreviates(short, long);
  const stems = short === long ? 1 : isPartOf ? 0.7 : isShortFor ? 0.6 : 0;
  return stems * (ownNumber === number ? (number === '' ? 1 : 1.6) : ownNumber === '' || number === '' ? 0.7 : 0.3);
}

/** A letter after the number, as in `tmr0a`, only tells variants apart. */
function stemAndNumber(word: string): [string, string] {
  const [, stem = word, number = ''] = /^(.*?)(\d+)$/.exec(word) ?? /^(.{3,}?)(\d+)[a-z]$/.exec(word) ?? [];
  return [stem, number];
}

/** Items with equal scores keep their order. */
export function bestFirst<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, score: scoreOf(item) }))
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}

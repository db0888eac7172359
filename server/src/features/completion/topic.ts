/** Measures how much a name has to do with what is being written, by the words that they share. */
import type { Node } from '../../devicetree/node';
import { memo } from '../../text/memo';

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

export class Topic {
  private readonly weights = new Map<string, number>();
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
    return this.add(node.compatibles[0], weight / 2);
  }

  scoreOf(words: readonly string[]): number {
    let sum = 0;
    for (const [index, word] of words.entries()) if (words.indexOf(word) === index) sum += this.scoreOfWord(word);
    return sum;
  }

  private scoreOfWord(word: string): number {
    return memo(this.scores, word, () => {
      let best = 0;
      for (const [own, weight] of this.weights) best = Math.max(best, weight * likeness(own, word));
      return best;
    });
  }
}

/** Vendors vary a peripheral's name, as in `spi3` and `SPIM3`, but keep its number. That makes it the best sign. */
function likeness(own: string, word: string): number {
  const [ownStem, stem] = [own.replace(/\d+$/, ''), word.replace(/\d+$/, '')];
  const [ownNumber, number] = [own.slice(ownStem.length), word.slice(stem.length)];
  if (ownStem === '' || stem === '') return 0;
  if (own === word) return ownNumber === '' ? 1 : 1.5;
  const at = ownNumber === '' || own.length < 4 ? -1 : word.indexOf(own);
  if (at >= 0 && !/\d/.test(word.charAt(at + own.length))) return 1.3;
  const [short, long] = ownStem.length < stem.length ? [ownStem, stem] : [stem, ownStem];
  const stems = short === long ? 1 : short.length > 2 && (long.startsWith(short) || long.endsWith(short)) ? 0.7 : 0;
  return stems * (ownNumber === number ? (number === '' ? 1 : 1.6) : ownNumber === '' || number === '' ? 0.7 : 0.3);
}

/** Items with equal scores keep their order. */
export function bestFirst<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, score: scoreOf(item) }))
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}

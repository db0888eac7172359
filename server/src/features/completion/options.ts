/** Picks the Kconfig options to offer for what has been typed. */
import { helpOf, type KconfigSymbol, type Model } from '../../kconfig/model';
import { memo } from '../../text/memo';
import { lastIndexAtOrBefore } from '../../text/source';
import { prose } from '../markdown';

/** A build has twenty thousand options. The list is asked for again at each key, so it can be short. */
const MOST_FAVOURED = 100;
/** Each of these may take a search for what it needs. */
const MOST_OTHERS = 50;

interface OfferedOption {
  readonly symbol: KconfigSymbol;
  readonly isFavoured: boolean;
  /** This says how well its name fits, with the favoured options first. It is always below 5. */
  readonly rank: number;
}

const indexes = new WeakMap<Model, NameIndex>();
const helps = new WeakMap<KconfigSymbol, string>();

/**
 * The options that best fit what has been typed, without the prefix. `isFavoured` mostly works out a value, so it is
 * asked about as few as can be.
 */
export function likeliestOptions(
  model: Model,
  typed: string,
  fits: (symbol: KconfigSymbol) => boolean,
  isFavoured: (symbol: KconfigSymbol) => boolean,
): OfferedOption[] {
  const wanted = typed.toUpperCase();
  const offered: OfferedOption[] = [];
  let [favouredLeft, othersLeft] = [MOST_FAVOURED, MOST_OTHERS];
  const matching = wanted === '' ? model.defined : memo(indexes, model, () => new NameIndex(model)).matching(wanted);
  for (const symbol of matching) {
    if (favouredLeft === 0) break;
    if (!symbol.type || !fits(symbol)) continue;
    const favoured = isFavoured(symbol);
    if ((favoured ? favouredLeft-- : othersLeft--) <= 0) continue;
    const rank = symbol.name === wanted ? 0 : (symbol.name.startsWith(wanted) ? 1 : 3) + Number(!favoured);
    offered.push({ symbol, isFavoured: favoured, rank });
  }
  return offered;
}

/** Keeps all the names in one string, which is searched many times faster than each by itself. */
class NameIndex {
  /** A subsystem's own switch has a shorter name than its options, so the shortest come first. */
  private readonly symbols: readonly KconfigSymbol[];
  private readonly text: string;
  private readonly starts: number[] = [];

  constructor({ defined }: Model) {
    this.symbols = defined.toSorted((a, b) => a.name.length - b.name.length);
    const lines = this.symbols.map(({ name }) => `\n${name.toUpperCase()}`);
    let start = 0;
    for (const { length } of lines) {
      this.starts.push(start);
      start += length;
    }
    this.text = lines.join('');
  }

  /** Gives the options that start with the word, then those that hold it, then those that it is short for. */
  *matching(word: string): Generator<KconfigSymbol> {
    if (/\W/.test(word)) return;
    const inOrder = Array.from(word, (letter) => `[^\\n${letter}]*${letter}`).join('');
    const seen = new Set<KconfigSymbol>();
    for (const pattern of [`\\n${word}`, word, `\\n${inOrder}`]) {
      for (const { index } of this.text.matchAll(new RegExp(pattern, 'g'))) {
        const symbol = this.symbols[lastIndexAtOrBefore(this.starts, index)];
        if (!symbol || seen.has(symbol)) continue;
        seen.add(symbol);
        yield symbol;
      }
    }
  }
}

export function helpAsMarkdown(symbol: KconfigSymbol): string {
  return memo(helps, symbol, () => prose(helpOf(symbol)));
}

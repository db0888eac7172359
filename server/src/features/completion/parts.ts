/** Offers whole devices inside a bus, once a part number is being typed. */
import { textOf } from '../../text/source';
import { partsMatching } from '../additions/parts';
import { enclosingNode } from '../cursor/enclosing';
import { placeAt } from '../cursor/place';
import type { View } from '../view';
import { plainItem, type Completions } from './completion';

const SHORTEST_WORD = 2;
const MOST_PARTS = 30;

/** An item writes nothing by itself, since the device is one edit of several files, which its command makes. */
export function withParts(view: View, offset: number, others: Completions): Completions {
  const { source, snapshot } = view;
  const line = source.text.slice(source.lineStart(offset), source.lineEnd(offset));
  const place =
    /^\s*[\w,-]*\s*$/.test(line) && snapshot.hasBoard && !snapshot.plan.isLinux ? placeAt(source, offset) : undefined;
  const node = place?.kind === 'statement' ? enclosingNode(view, offset)?.node : undefined;
  const buses = node?.path === '/' ? [''] : node && snapshot.bound.bindingOf(node)?.buses;
  if (!place || !node?.isInTree || !buses?.length || snapshot.isVendor(source.path)) return others;
  const typed = textOf(place.word);
  const parts =
    typed.length < SHORTEST_WORD ? [] : partsMatching(snapshot, typed, MOST_PARTS, { buses, byNameOnly: true });
  const items = parts.map(({ compatible, summary }) => ({
    ...plainItem('compatible', compatible, place.word, `Add: ${summary}`),
    snippet: '',
    // A family's name, such as `sht4x`, does not have the letters of `sht40`.
    filterText: typed,
    rank: 7,
    adds: { compatible, bus: node.parent && node.path },
  }));
  return { items: [...others.items, ...items], isPartial: true };
}

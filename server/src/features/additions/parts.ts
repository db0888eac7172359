/** Finds parts by their number, their vendor or words of their description. */
import type { Snapshot } from '../../build/snapshot';
import { isPlaceholder } from '../../hardware/placeholders';
import { squashed } from '../../project/naming/likeness';
import { isOfChip } from '../../rules/authoring/device';
import { memo } from '../../text/memo';
import { firstLineOf } from '../excerpts';

export interface Part {
  readonly compatible: string;
  readonly vendor: string | undefined;
  readonly summary: string;
  /** It is empty for a part that is on no bus. */
  readonly buses: readonly string[];
}

/** Each is the start of a binding's text, so that a search need not parse thousands of them. */
const descriptions = new WeakMap<object, Map<string, string>>();
const DESCRIPTION = /^(?:title|description):[^\n]*(?:\n[ \t]+[^\n]*|\n(?=\r?\n)){0,6}/gm;

interface Narrowing {
  /** The part must go on one of these. An empty name stands for no bus. */
  readonly buses?: readonly string[];
  /** Descriptions are not searched, which spares reading every binding. */
  readonly byNameOnly?: boolean;
}

/** Returns the best matches first. */
export function partsMatching(
  snapshot: Snapshot,
  query: string,
  most: number,
  { buses, byNameOnly }: Narrowing = {},
): Part[] {
  const { library } = snapshot.bound;
  const words = query
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const known = memo(descriptions, library, () => new Map<string, string>());
  const vendorOf = (compatible: string): string | undefined =>
    library.vendors().get(/^(.*),/.exec(compatible)?.[1] ?? '');
  const describe = (compatible: string): string => {
    const texts = library.filesOf(compatible).flatMap((file) => snapshot.files.scan(file).match(DESCRIPTION) ?? []);
    return [vendorOf(compatible), ...texts].join(' ').toLowerCase();
  };
  const costOf = (compatible: string, word: string): number => {
    const [model, wanted] = [squashed(compatible.replace(/^.*,/, '')), squashed(word)];
    if (model.startsWith(wanted)) return model === wanted ? 0 : 1;
    // A binding for a family has an x for each digit that varies, as `sht4x` has.
    if (/\dx|x\d/.test(model) && new RegExp(`^${model.replace(/(?<=\d|\dx+)x|x(?=\d)/g, '.')}`).test(wanted))
      return 1.5;
    if (squashed(compatible).includes(wanted)) return 2;
    return !byNameOnly && memo(known, compatible, () => describe(compatible)).includes(word) ? 3 : Infinity;
  };
  const matches = library.compatibles
    .filter((compatible) => !isPlaceholder({ compatibles: [compatible] }))
    .map((compatible) => ({ compatible, cost: words.reduce((sum, word) => sum + costOf(compatible, word), 0) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost || a.compatible.localeCompare(b.compatible));
  const parts: Part[] = [];
  for (const { compatible } of matches) {
    const bindings = library.withCompatible(compatible);
    const own = bindings.flatMap(({ onBus }) => onBus ?? []);
    const binding = bindings.find(({ onBus }) => !buses || buses.includes(onBus ?? ''));
    if (!binding || isOfChip(binding)) continue;
    parts.push({
      compatible,
      vendor: vendorOf(compatible),
      summary: firstLineOf(binding.title ?? binding.description),
      buses: own,
    });
    if (parts.length === most) break;
  }
  return parts;
}

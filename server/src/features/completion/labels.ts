/** Completes references to nodes, by label or by path. */
import type { PropertySpec } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import type { Span } from '../../text/source';
import { firstLineOf } from '../excerpts';
import { code, escaped, paragraphs } from '../markdown';
import type { View } from '../view';
import { Blanks, literal, narrowed, plainItem, type Completion, type Completions } from './completion';

/** This says which nodes a reference may name, and which of them it most likely names. */
interface Wanted {
  readonly fits: (node: Node) => boolean;
  readonly isLikely?: (node: Node) => boolean;
  /** This is set when cells follow the reference. */
  readonly space?: string;
}

const isPinConfiguration = (node: Node): boolean =>
  node.draft.omitIfUnreferenced ||
  node.ancestors.some(({ name, compatibles }) => /pinctrl|pin-controller|iomuxc/.test(name + compatibles.join()));

export const ANY_NODE: Wanted = { fits: () => true, isLikely: (node) => !isPinConfiguration(node) };

export function wantedIn({ snapshot }: View, holder: Node, name: string, spec: PropertySpec | undefined): Wanted {
  const { bound, tree } = snapshot;
  if (/^pinctrl-\d+$/.test(name)) {
    return {
      fits: isPinConfiguration,
      isLikely: (node) => holder.labels.some((label) => node.displayName.includes(`${label}_`)),
    };
  }
  if (name === 'interrupt-parent') return { fits: (node) => node.properties.has('#interrupt-cells') };
  const space = name === 'interrupts-extended' ? 'interrupt' : bound.spaceOf(spec ?? { name });
  const provides = (node: Node): boolean => node.properties.has(`#${space}-cells`);
  const isList = spec?.declaredAt
    ? spec.type === 'phandle-array' || space === 'interrupt'
    : space === 'gpio' || tree.nodes.some(provides);
  if (isList) return { fits: provides, space };
  if (/console|uart/.test(name))
    return { ...ANY_NODE, isLikely: (node) => bound.bindingOf(node)?.buses.includes('uart') === true };
  // zephyr,code-partition is likely a partition, and led0 an LED.
  const stem = /([a-z]{3,})[\d-]*$/.exec(name.replace('canbus', 'can'))?.[1];
  return stem === undefined
    ? ANY_NODE
    : { ...ANY_NODE, isLikely: (node) => (node.name + node.displayName).includes(stem) && !isPinConfiguration(node) };
}

/** `tail` says what to write after the label: the blanks for its cells, the braces of a block, or nothing. */
export function labelsFor(
  view: View,
  wanted: Wanted,
  word: Span,
  typed: string,
  tail: 'cells' | 'block' | 'none',
): Completions {
  const { tree, bound } = view.snapshot;
  const candidates = tree.labels.flatMap((label) => {
    const node = tree.withLabel(label);
    if (!node || !wanted.fits(node)) return [];
    const rank = (wanted.isLikely?.(node) ?? true) ? (node.isEnabled || tail === 'block' ? 1 : 2) : 3;
    return { label: `&${label}`, node, rank };
  });
  const { items: kept, isPartial } = narrowed(candidates, typed);
  const items = kept
    .map((each) => ({ ...each, order: padded(each.label) }))
    .sort((a, b) => (a.order < b.order ? -1 : 1))
    .map(({ label, node, rank }): Completion => {
      const blanks = new Blanks();
      const { space } = wanted;
      const cells =
        space === undefined || tail !== 'cells'
          ? []
          : (bound.cellNamesOf(node, space) ?? Array<string>(Math.min(node.cellCount(space) ?? 0, 16)).fill('0'));
      const snippet =
        tail === 'block' ? `${label} {\n\t$0\n\\};` : [label, ...cells.map((cell) => blanks.next(cell))].join(' ');
      const detail = [node.compatibles[0] ?? node.name, !node.isEnabled && node.status].filter(Boolean).join(', ');
      const summary = firstLineOf(bound.bindingOf(node)?.description);
      const documentation = paragraphs(code(node.path), escaped(summary));
      return { ...plainItem('node', label, word, detail), snippet, rank, documentation };
    });
  return { items, isPartial };
}

/** Offers the next name in a `&{/path}`. */
export function childrenAt({ snapshot }: View, parent: string, span: Span): Completion[] {
  const lead = parent === '' ? '/' : '';
  const children = snapshot.tree.atPath(parent || '/')?.children ?? [];
  return children.map(({ name, compatibles }) => ({
    ...plainItem('node', name, span, compatibles[0]),
    snippet: lead + literal(name),
  }));
}

/** Pads the numbers in a label, so that gpio2 sorts before gpio10. */
function padded(label: string): string {
  return label.replace(/\d+/g, (digits) => digits.padStart(6, '0'));
}

/** Completes references to nodes, by label or by path. */
import type { PropertySpec } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import type { Span } from '../../text/source';
import { firstLineOf } from '../excerpts';
import { code, escaped, paragraphs } from '../markdown';
import type { View } from '../view';
import { Blanks, literal, narrowed, plainItem, type Completion, type Completions } from './completion';
import { isPinController, pinSetupAt, STATE_PROPERTY, type PinSetup } from './pin-setup';
import { assignmentsOf, isWrittenHere, valueAround } from './like-values';
import { bestFirst, kindWordsOf, Topic, wordsOf } from './topic';

/** This says which nodes a reference may name, and how likely each is. */
export interface Wanted {
  readonly fits: (node: Node) => boolean;
  readonly scoreOf: (node: Node, label: string) => number;
  readonly noteOn?: (label: string) => string | undefined;
  /** This is set when cells follow the reference. */
  readonly space?: string;
}

function isPinConfiguration({ draft, parent }: Node): boolean {
  return draft.omitIfUnreferenced || (!!parent && (isPinController(parent) || isPinConfiguration(parent)));
}

export const ANY_NODE: Wanted = { fits: () => true, scoreOf: (node) => (isPinConfiguration(node) ? 0 : 1) };

/** Returns the `gpio` of `#gpio-cells`, when the property is a list of specifiers. */
export function listSpaceOf({ snapshot }: View, name: string, spec: PropertySpec | undefined): string | undefined {
  const { bound, tree } = snapshot;
  if (name === 'interrupts-extended') return 'interrupt';
  const space = bound.spaceOf(spec ?? { name });
  const isList = spec?.declaredAt
    ? spec.type === 'phandle-array'
    : space === 'gpio' || tree.nodes.some((node) => node.properties.has(`#${space}-cells`));
  return isList ? space : undefined;
}

export function wantedIn(view: View, holder: Node, name: string, spec: PropertySpec | undefined, word: Span): Wanted {
  const space = listSpaceOf(view, name, spec);
  const cells = name === 'interrupt-parent' ? '#interrupt-cells' : space && `#${space}-cells`;
  const setup = space === undefined ? pinSetupAt(view, holder, name, word) : undefined;
  const { tree } = view.snapshot;
  const referenced = new Set(tree.links.flatMap(({ reference }) => tree.resolve(reference) ?? []));
  const inValue = new Set(valueAround(word).match(/(?<=&)\w+/g));
  const earlier = assignmentsOf(view, name, word).flatMap(({ node, property }) =>
    property.references.flatMap((each) => {
      const target = tree.resolve(each);
      return target ? { node, target } : [];
    }),
  );
  const overridden = new Set(earlier.flatMap(({ node, target }) => (node === holder ? target : [])));
  // What the user has just written, and nothing uses yet, is most likely what is about to be used.
  const byUse = (node: Node): number =>
    (overridden.has(node) ? 3 : 0) + (isWrittenHere(view, node) ? (referenced.has(node) ? 2.5 : 4) : 0);

  if (setup) return wantedInPinctrl(holder, name, setup, [...inValue], byUse);

  // Every controller in a list is of the right kind, so only the rest of the name, as in `reset-gpios`, tells anything.
  const hint = space === undefined ? name : name.replace(new RegExp(`${space.replace(/\W/g, '.')}e?s$`), '');
  const topic = new Topic().add(hint.replace('canbus', 'can').replace('console', 'uart'), 2.5);
  if (!cells) topic.add(firstLineOf(spec?.description), 1);
  if (holder.compatibles.length > 0) topic.addNode(holder, 0.7);
  const kinds = new Set(earlier.map(({ target }) => target.compatibles[0]).filter(Boolean));
  const ofLikeNodes = earlier.filter(({ node }) => node.compatibles[0] === holder.compatibles[0]);
  const favourites = new Set(ofLikeNodes.map(({ target }) => target));
  const scoreOf = (node: Node, label: string): number => {
    if (!cells && node.compatibles.length === 0 && isPinConfiguration(node)) return -10;
    return (
      byUse(node) +
      Math.min(topic.scoreOf(wordsOf(`${label} ${kindWordsOf(view, node)}`)), 4.5) +
      (label === name.replaceAll('-', '_') ? 2 : 0) +
      (kinds.has(node.compatibles[0]) ? 1.5 : 0) +
      (favourites.has(node) ? 1 : 0) +
      (isActive(node) ? (cells ? 4 : 2) : 0) -
      (node === holder || (!cells && inValue.has(label)) ? 6 : 0)
    );
  };
  return { fits: (node) => !cells || node.properties.has(cells), scoreOf, space };
}

/** `written` has the labels that the value has so far. */
function wantedInPinctrl(
  holder: Node,
  name: string,
  setup: PinSetup,
  written: readonly string[],
  byUse: (node: Node) => number,
): Wanted {
  const topic = setup.describe(new Topic());
  // What all the entries so far have in common, such as the number of a bank, the next has too.
  const [first = [], ...others] = written.map(wordsOf);
  const common = first.filter((each) => others.every((words) => words.includes(each)));
  topic.add(common.join(), others.length > 0 ? 3 : 0.7);
  const isInDevice = STATE_PROPERTY.test(name);
  const isSleep = isInDevice && stateNameOf(holder, name) === 'sleep';
  // An STM32 parks each pin of the default state in analog mode while it sleeps.
  const awake = isSleep ? (holder.properties.get('pinctrl-0')?.references ?? []) : [];
  const parked = new Set(awake.map(({ target }) => target.replace(/.*_/, 'analog_')));
  const scoreOf = (node: Node, label: string): number => {
    const isEntry = node.properties.has('pinmux') && node.children.length === 0;
    // A group refers to the entries of a table and never to a state, and most vendors' devices do the opposite.
    if (isInDevice ? isEntry && setup.takes === 'states' : !isEntry) return -10;
    return (
      byUse(node) +
      topic.scoreOf(wordsOf(label)) +
      setup.scoreOf(`&${label}`) +
      (parked.has(label) ? 20 : 0) -
      (written.some((each) => label === each || label.startsWith(`${each}_`)) ? 20 : 0) -
      (label.includes('sleep') === isSleep ? 0 : 2)
    );
  };
  return { fits: isPinConfiguration, scoreOf, noteOn: (label) => setup.noteOn(`&${label}`) };
}

function stateNameOf(holder: Node, property: string): string {
  const index = Number(property.slice('pinctrl-'.length));
  return holder.properties.get('pinctrl-names')?.strings?.[index] ?? (index === 1 ? 'sleep' : 'default');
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
  const candidates = tree.labels
    .flatMap((name) => {
      const node = tree.withLabel(name);
      return node && wanted.fits(node) ? { name, label: `&${name}`, order: padded(name), node, rank: 1 } : [];
    })
    .sort((a, b) => (a.order < b.order ? -1 : 1));
  const ordered = bestFirst(candidates, ({ node, name }) => wanted.scoreOf(node, name));
  const { items: kept, isPartial } = narrowed(ordered, typed);
  const items = kept.map(({ name, label, node, rank }): Completion => {
    const blanks = new Blanks();
    const { space } = wanted;
    const cells =
      space === undefined || tail !== 'cells'
        ? []
        : (bound.cellNamesOf(node, space) ?? Array<string>(Math.min(node.cellCount(space) ?? 0, 16)).fill('0'));
    const snippet =
      tail === 'block' ? `${label} {\n\t$0\n\\};` : [label, ...cells.map((cell) => blanks.next(cell))].join(' ');
    const note = wanted.noteOn?.(name);
    const detail = [node.compatibles[0] ?? node.name, !node.isEnabled && node.status].filter(Boolean).join(', ');
    const summary = firstLineOf(bound.bindingOf(node)?.description);
    const documentation = paragraphs(code(node.path), escaped(summary));
    const leadsOn = space === 'gpio' && cells.length > 0;
    return { ...plainItem('node', label, word, note ?? detail), snippet, rank, documentation, note, leadsOn };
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

/** Tells how likely each property is to be the next one that is written in a node. */
import type { Binding, PropertySpec } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { withProperty } from '../../devicetree/sieve';
import type { Block } from '../../devicetree/statements';
import { lazy, memo } from '../../text/memo';
import { isGeneric } from '../property-docs';
import type { View } from '../view';

import { isWrittenHere, nodesLike, proseAbout } from './like-values';
import { kindWordsOf, Topic, wordsOf } from './topic';

/** These are the ranks of a node's statements. */
export const RANKS = {
  required: 0,
  likely: 1,
  newChild: 2,
  possible: 3,
  generic: 5,
  child: 6,
  ofSoc: 7,
  deprecated: 9,
};

const LIKELY = 4;
const MOST_COMPARED = 64;
const namesInExamples = new WeakMap<Binding, Set<string>>();
const wordsOfSpecs = new WeakMap<PropertySpec, string[]>();
const dmaControllers = withProperty('#dma-cells');

export class PropertyOrder {
  private readonly alike: readonly Node[];
  private readonly inExamples: ReadonlySet<string>;
  private readonly neighbours = new Topic();
  private readonly hasOwnChildren: boolean;

  /** These are the nodes that this file adds or changes, and that nothing refers to yet. */
  private readonly unused = lazy(() => {
    const { source, snapshot } = this.view;
    const { tree, layers } = snapshot;
    const placements = layers.findLast(({ sources }) => sources.has(source))?.merged.placements ?? [];
    const own = placements.flatMap(({ block, address }) => (block.span.source === source && tree.at(address)) || []);
    const labelled = own.filter((node) => node !== this.node && node.draft.labels.length > 0);
    const targets = new Set(tree.linksThatMayLeadTo(labelled).map(({ reference }) => tree.resolve(reference)));
    return labelled.filter((node) => !targets.has(node));
  });

  private readonly unusedTopic = lazy(() => {
    const topic = new Topic();
    for (const node of this.unused()) topic.add(`${node.labels.join()} ${kindWordsOf(this.view, node)}`, 1);
    return topic;
  });

  constructor(
    private readonly view: View,
    private readonly node: Node,
    block: Block | undefined,
  ) {
    this.alike = nodesLike(view, node).slice(-MOST_COMPARED);
    const binding = view.snapshot.bound.bindingOf(node);
    const read = (): Set<string> => new Set(proseAbout(view, node).match(/(?<![\w,#-])[\w,#-]+(?=;| =)/g));
    this.inExamples = binding ? memo(namesInExamples, binding, read) : new Set();
    const statements = block?.statements ?? [];
    for (const each of statements) if (each.kind === 'assignment') this.neighbours.add(each.name.text, 1);
    this.hasOwnChildren = statements.some(({ kind }) => kind === 'block');
  }

  /** `earlier` is the value that it already has. A higher score comes first within a rank. */
  placeOf(spec: PropertySpec, earlier: Property | undefined): { rank: number; score: number } {
    const { node, view } = this;
    const binding = view.snapshot.bound.bindingOf(node);
    const isNeeded = spec.isRequired === true || (spec.name === 'compatible' && !binding);
    const isOwn = spec.declaredAt?.source.path === binding?.file;
    const score = this.evidenceFor(spec, earlier) + (isOwn ? 1.5 : isGeneric(spec) ? 0 : 1);
    if (spec.isDeprecated) return { rank: RANKS.deprecated, score };
    if ((isNeeded || (spec.name === 'reg' && node.unitAddress !== undefined)) && !earlier)
      return { rank: RANKS.required, score: 0 };
    if (spec.name === 'status') return { rank: RANKS.likely, score: node.isEnabled ? LIKELY + 2 : Infinity };
    if (earlier && this.isOfSoc(earlier) && !this.isMeantToBeChanged(spec, earlier))
      return { rank: RANKS.ofSoc, score };
    return { rank: score >= LIKELY ? RANKS.likely : score >= 1 ? RANKS.possible : RANKS.generic, score };
  }

  private evidenceFor(spec: PropertySpec, earlier: Property | undefined): number {
    const { name } = spec;

    const words = memo(wordsOfSpecs, spec, () => wordsOf(name));
    return (
      this.useByLikeNodes(name) +
      (this.isWantedByNode(name) ? 6 : 0) +
      (this.hasSomethingToReferTo(spec) ? 4 : 0) +
      (this.inExamples.has(name) ? 1.5 : 0) +
      // What a board chose is what an application most often changes.
      (earlier && !this.isOfSoc(earlier) ? 2 : 0) +
      this.byCustom(name) +
      (1.5 * this.neighbours.scoreOf(words)) / Math.max(words.length, 1)
    );
  }

  /** Most bindings inherit dozens of properties, and no file says that these are the ones that applications do set. */
  private byCustom(name: string): number {
    const { tree, bound } = this.view.snapshot;
    if (name === 'dmas') return dmaControllers.nodesIn(tree).length > 0 ? 2 : 0;
    if (name === 'clock-frequency') return bound.bindingOf(this.node)?.buses.includes('i2c') ? 2 : 0;
    if (name === 'zephyr,pm-device-runtime-auto') return 1.2;
    return /^(cs-gpios|current-speed|pinctrl-names|zephyr,console)$/.test(name) ? 2 : 0;
  }

  /** A chip's file also gives starting values, such as a prescaler of 0, which are there to be replaced. */
  private isMeantToBeChanged(spec: PropertySpec, earlier: Property): boolean {
    const isSetting =
      !isGeneric(spec) && !spec.name.startsWith('#') && (earlier.number === 0n || spec.enum !== undefined);
    const isChangedElsewhere = this.alike.some(({ properties }) => {
      const property = properties.get(spec.name);
      return property?.overrides !== undefined && !this.isOfSoc(property);
    });
    return isSetting || isChangedElsewhere || this.isWantedByNode(spec.name);
  }

  /** A node that the user wrote is a better guide than a vendor's. */
  private useByLikeNodes(name: string): number {
    const users = this.alike.filter(({ properties }) => properties.has(name));
    if (users.length === 0) return 0;
    const isOwn = users.some(({ properties }) => properties.get(name)?.nameSpan.source === this.view.source);
    return (isOwn ? 4 : 1.5) + users.length / this.alike.length;
  }

  /** Some properties come in pairs, such as `dmas` and `dma-names`, and children with addresses need their widths. */
  private isWantedByNode(name: string): boolean {
    const { properties, children } = this.node;
    const isOwn = (other: string): boolean => properties.get(other)?.nameSpan.source === this.view.source;
    const [, stem, state] = /^(.+)-names$|^pinctrl-(\d+)$/.exec(name) ?? [];
    const isCalledFor = (other: string): boolean => isOwn(other) && !isOwn(name);
    if (stem !== undefined) return [stem, `${stem}s`, `${stem}es`, `${stem}-0`].some(isCalledFor);
    if (state !== undefined)
      return isCalledFor('pinctrl-names') && Number(state) < (properties.get('pinctrl-names')?.strings?.length ?? 0);
    if (/^#(address|size)-cells$|^cs-gpios$/.test(name))
      return this.hasOwnChildren && !properties.has(name) && children.some((each) => each.properties.has('reg'));
    if (name === 'ranges') return properties.has(name) && isCalledFor('reg');
    return isCalledFor(`${name.replace(/e?s$/, '')}-names`);
  }

  private hasSomethingToReferTo(spec: PropertySpec): boolean {
    if (spec.type === 'phandle-array') {
      const space = this.view.snapshot.bound.spaceOf(spec);
      return space !== 'gpio' && this.unused().some(({ properties }) => properties.has(`#${space}-cells`));
    }
    if (spec.name === 'pinctrl-0') return !this.node.isEnabled || isWrittenHere(this.view, this.node);
    const takesNodes = spec.type === 'path' || spec.type.startsWith('phandle');
    return (
      takesNodes &&
      !spec.name.startsWith('pinctrl-') &&
      this.unused().length > 0 &&
      this.unusedTopic().scoreOf(wordsOf(spec.name)) >= 0.7
    );
  }

  /** A chip's files are the `.dtsi` files below a `dts` folder. */
  private isOfSoc({ nameSpan: { source } }: Property): boolean {
    const isChipFile = source !== this.view.source && /[\\/]dts[\\/].*\.dtsi$/.test(source.path);
    return isChipFile && this.node.path !== '/chosen';
  }
}

/** What the devicetree rules may rely on, after the mistakes and gaps of one snapshot. */
import { problemsUnder, type Binding, type BindingProblem } from '../bindings/binding';
import type { BoundTree } from '../bindings/bound-tree';
import { isAlwaysAllowed } from '../bindings/implicit';
import { leadsOn, type TreeChange } from '../bindings/tree-change';
import type { Snapshot } from '../build/snapshot';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import type { SpecifierList } from '../devicetree/specifiers';
import type { Tree } from '../devicetree/tree';
import { dialectOf, type Dialect } from '../project/plan';
import { releaseHas } from '../project/release';
import { memo } from '../text/memo';
import type { Source, Span } from '../text/source';
import { propertyMeantBy } from './meant-property';

/** The properties that decide how a node and those below it are read, and the ways they may be written. */
const STRUCTURAL = new Map([
  ['compatible', ['string', 'strings']],
  ['#address-cells', ['number']],
  ['#size-cells', ['number']],
  ['interrupt-parent', ['phandle']],
]);

/** After one mistake much of a tree can look wrong, and with no board most of it is unknown, so rules ask here first. */
export class Context {
  readonly tree: Tree;
  readonly dialect: Dialect;
  /** Some of the text could not be read, so what was read may be in the wrong place. */
  readonly isGarbled: boolean;
  /** The board and every include are there, so what the tree lacks is really missing. */
  readonly hasFullTree: boolean;
  readonly hasFullZephyrTree: boolean;
  /** The first input is an overlay that dtc compiles by itself, so it has all its macros although it has no base. */
  readonly isPlugin: boolean;
  /** The text could be read, but it is only a piece of a tree, or a tree of an unknown dialect. */
  readonly lacksBase: boolean;
  readonly nodesToRevisit = new Set<Node>();
  private readonly doubts = new Map<Node, boolean>();
  private readonly ownership = new Map<Source, boolean>();

  constructor(
    readonly snapshot: Snapshot,
    /** What has changed since the last check, where that is known. */
    readonly change?: TreeChange,
  ) {
    const { plan, layers } = snapshot;
    this.tree = snapshot.tree;
    this.dialect = dialectOf(plan);
    this.isPlugin = layers[0]?.document.isPlugin === true && !layers[0].input.path.endsWith('.dtsi');
    this.isGarbled = layers.some(
      ({ problems, document }) =>
        problems.some((each) => each.losesStructure) || document.strayWords.some((each) => each.place === 'statement'),
    );
    const isKnown = this.dialect === 'zephyr' || (this.dialect === 'linux' && !this.isPlugin);
    this.hasFullTree = snapshot.hasBoard && isKnown && !this.isGarbled && snapshot.missingIncludes.length === 0;
    this.lacksBase = !(snapshot.hasBoard && isKnown) && !this.isGarbled;
    this.hasFullZephyrTree = this.hasFullTree && this.dialect === 'zephyr';
  }

  get bound(): BoundTree {
    return this.snapshot.bound;
  }

  /** This is false where the starter set stands in for an SDK, or where the file may be Linux's. */
  get trustsBindings(): boolean {
    const { zephyr, usesStarterBindings } = this.snapshot.plan;
    return this.dialect === 'zephyr' || (this.dialect === 'unknown' && !zephyr && !usesStarterBindings);
  }

  allNodes(): Node[] {
    return this.tree.nodes.concat(this.tree.unplacedNodes);
  }

  /** Whether the node's place, binding and properties are all known. */
  canCheck(node: Node): boolean {
    return this.hasFullZephyrTree && this.tree.has(node) && !this.restsOnMistake(node);
  }

  /** With no board, this holds for the nodes to which only one binding could apply. */
  knowsBindingOf(node: Node): boolean {
    if (this.hasFullZephyrTree) return this.canCheck(node);
    return !this.isGarbled && this.trustsBindings && this.hasOnlyOneBinding(node) && !this.restsOnMistake(node);
  }

  /** A rule with the scope `surroundings` calls this before it looks further, and is then given the node after the next edit too. */
  revisit(node: Node): void {
    this.nodesToRevisit.add(node);
  }

  isUsers({ source }: Span): boolean {
    return memo(this.ownership, source, () => source.path !== '' && !this.snapshot.isVendor(source.path));
  }

  /** Whether the place is in a file of the user's that is not a board's, since boards set up disabled nodes on purpose. */
  isInOverlay(span: Span): boolean {
    const { layers, plan } = this.snapshot;
    return (
      this.isUsers(span) &&
      layers.some((layer, index) => plan.inputs[index]?.role !== 'board' && layer.sources.has(span.source))
    );
  }

  /** In a vendor's binding, what we do not understand is taken to be newer than we are. */
  problemsOf(binding: Binding | undefined): BindingProblem[] {
    const problems = binding ? problemsUnder(this.bound.follows, binding) : [];
    return problems.filter((problem) => problem.isFatal === true || this.isUsers(problem.span));
  }

  /** A controller with no binding stops the build, where any other node does not. */
  usesAsController(node: Node): readonly Span[] {
    if (![...node.properties.keys()].some((name) => /^#(?!address-|size-).*-cells$/.test(name))) return [];
    this.revisit(node);
    const links = this.tree.linksThatMayLeadTo([node]);
    const isReachedIndirectly =
      node.properties.has('interrupt-controller') ||
      node.properties.has('phandle') ||
      links.some(({ property }) => leadsOn(property));
    const users = isReachedIndirectly
      ? this.tree.nodes
      : [...new Set(links.map(({ holder }) => this.tree.nodeOf(holder)))];
    return users
      .flatMap((user) => (this.canCheck(user) ? this.checkableListsOf(user) : []))
      .flatMap(({ entries }) => entries.flatMap((entry) => (entry?.target?.controller === node ? entry.span : [])));
  }

  /** The properties that Zephyr would refuse on this node. */
  undeclaredOn(node: Node): Property[] {
    if (!this.bound.isClosed(node)) return [];
    const specs = this.bound.specsOf(node);
    const isAllowed = (name: string): boolean =>
      isAlwaysAllowed(name) ||
      (name.startsWith('pinctrl-') && !releaseHas(this.snapshot.files, this.snapshot.plan.zephyr, 'declaredPinctrl'));
    return [...node.properties.values()].filter(({ name }) => !specs.has(name) && !isAllowed(name));
  }

  /** Whether a property is absent for a reason that has a report of its own: a misspelling, or a line that could not be read. */
  mayBeMistyped(node: Node, name: string): boolean {
    if (node.blocks.some((block) => block.hasGap)) return true;
    const isHalfTyped = (property: Property): boolean => property.isBroken && name.startsWith(property.name);
    const strangers = [...node.properties.values()].filter((each) => !this.bound.specsOf(node).has(each.name));
    return strangers.some((each) => isHalfTyped(each) || propertyMeantBy(this.bound, node, each).names.includes(name));
  }

  /** Whether `missing-property` speaks for this one. */
  isReportedMissing(node: Node, name: string): boolean {
    const isRequired = node.isEnabled && this.bound.specsOf(node).get(name)?.isRequired === true;
    return !node.properties.has(name) && (isRequired || this.mayBeMistyped(node, name));
  }

  /** Leaves out the lists that involve a node with a mistake of its own. */
  checkableListsOf(node: Node): SpecifierList[] {
    const isReliable = (each: Node | undefined): boolean =>
      !each || !(this.restsOnMistake(each) || each.isUnplaced || this.hasBadProperty(each));
    return this.bound
      .specifierListsOf(node)
      .filter(
        ({ entries, problem }) =>
          isReliable(problem?.provider) &&
          entries.every((entry) => isReliable(entry?.provider) && isReliable(entry?.target?.controller)),
      );
  }

  private hasBadProperty(node: Node): boolean {
    for (const property of node.properties.values()) {
      if (property.isBroken || property.references.some((reference) => !this.tree.resolve(reference))) return true;
    }
    return false;
  }

  private restsOnMistake(node: Node): boolean {
    return memo(this.doubts, node, () => {
      for (const [name, shapes] of STRUCTURAL) {
        const property = node.properties.get(name);
        if (property && (property.isBroken || !shapes.includes(property.shape))) return true;
      }
      const bindings = node.compatibles.flatMap((compatible) => this.bound.candidatesFor(compatible));
      return (
        bindings.some((binding) => this.problemsOf(binding).length > 0) ||
        (!!node.parent && this.restsOnMistake(node.parent))
      );
    });
  }

  private hasOnlyOneBinding(node: Node): boolean {
    const [first] = node.compatibles;
    if (!this.bound.bindingOf(node)?.file) return false;
    if (first === undefined) return !!node.parent && this.hasOnlyOneBinding(node.parent);
    return this.bound.candidatesFor(first).length === 1;
  }
}

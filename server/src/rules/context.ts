import { problemsUnder, type Binding, type BindingProblem, type PropertySpec } from '../bindings/binding';
import type { BoundTree } from '../bindings/bound-tree';
import { isAlwaysAllowed } from '../bindings/implicit';
import type { Snapshot } from '../build/snapshot';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import type { SpecifierList } from '../devicetree/specifiers';
import type { Link, Tree } from '../devicetree/tree';
import { releaseHas } from '../project/release';
import { lazy, memo } from '../text/memo';
import { nearestNames } from '../text/nearest-name';
import type { Source, Span } from '../text/source';
import { focusAfter, leadsOn, type Checked } from './focus';

/** A property, with what its node's binding says of it. */
export interface Declared {
  readonly node: Node;
  readonly property: Property;
  readonly spec: PropertySpec;
}

/** The properties that decide how a node and those below it are read, and the ways they may be written. */
const STRUCTURAL = new Map([
  ['compatible', ['string', 'strings']],
  ['#address-cells', ['number']],
  ['#size-cells', ['number']],
  ['interrupt-parent', ['phandle']],
]);

/**
 * What rules may rely on. After one mistake much of a tree can look wrong, and with no board most of it is unknown,
 * so rules take their nodes from here and not from the tree.
 */
export class Context {
  readonly tree: Tree;
  /** Part of the text could not be read, so what was read may be in the wrong place. */
  readonly isGarbled: boolean;
  /** The board and every include are there, so what the tree lacks is really missing. */
  readonly hasFullTree: boolean;
  /** It is complete, and Zephyr's. */
  readonly hasFullZephyrTree: boolean;
  /** Zephyr's rules apply. */
  readonly isZephyr: boolean;
  /** Those of dtc and dt-schema do. With neither, the file is held only to what both refuse. */
  readonly isLinux: boolean;
  /** The first input is an overlay that dtc compiles by itself, so it has all its macros although it has no base. */
  readonly isPlugin: boolean;
  /** It could be read, but is only a part of a tree, or a tree whose rules we do not know. */
  readonly lacksBase: boolean;
  private readonly doubts = new Map<Node, boolean>();
  private readonly ownership = new Map<Source, boolean>();

  private readonly unsettled = new Set<Node>();
  /** Absent when every node is to be checked. */
  private readonly focus: ReadonlySet<Node> | undefined;

  /** For checks that look at a node and its surroundings: after an edit, only the nodes that it can have affected. */
  readonly nodesToCheck = lazy(() => this.allNodes().filter((node) => this.focus?.has(node) !== false));

  /** Of those, the ones that are sound. */
  readonly checkableNodes = lazy(() => this.nodesToCheck().filter((node) => this.canCheck(node)));

  /** Of those, the ones whose binding is known. With no board, those for which only one could apply. */
  readonly typedNodes = lazy(() => {
    if (this.hasFullZephyrTree) return this.checkableNodes();
    if (this.isGarbled || !this.trustsBindings) return [];
    return this.allNodes().filter((node) => this.hasOnlyOneBinding(node) && !this.restsOnMistake(node));
  });

  readonly declared = lazy(() => {
    const declared: Declared[] = [];
    for (const node of this.typedNodes()) {
      const specs = this.bound.specsOf(node);
      for (const property of this.bound.propertiesOf(node).values()) {
        const spec = specs.get(property.name);
        if (spec && !property.isBroken) declared.push({ node, property, spec });
      }
    }
    return declared;
  });

  readonly specifierLists = lazy(() =>
    this.checkableNodes().flatMap((node) => this.checkableListsOf(node).map((list) => ({ node, list }))),
  );

  private readonly linksTo = lazy(() => {
    const links = new Map<Node | undefined, Link[]>();
    for (const link of this.tree.links) memo(links, this.tree.resolve(link.reference), () => []).push(link);
    return links;
  });

  /** `last` is from an earlier snapshot of the same build. */
  constructor(
    readonly snapshot: Snapshot,
    last?: Checked,
  ) {
    const { plan, layers } = snapshot;
    this.tree = snapshot.tree;
    this.isLinux = plan.isLinux === true;
    this.isPlugin = layers[0]?.document.isPlugin === true && !layers[0].input.path.endsWith('.dtsi');
    this.isZephyr =
      !this.isLinux &&
      (plan.board !== undefined || (plan.zephyr !== undefined && !plan.inputs[0]?.file.endsWith('.dtso')));
    this.isGarbled = layers.some(
      ({ problems, document }) =>
        problems.some((each) => each.losesStructure) || document.strayWords.some((each) => each.place === 'statement'),
    );
    const isKnown = this.isZephyr || (this.isLinux && !this.isPlugin);
    this.hasFullTree = snapshot.hasBoard && isKnown && !this.isGarbled && snapshot.missingIncludes.length === 0;
    this.lacksBase = !(snapshot.hasBoard && isKnown) && !this.isGarbled;
    this.hasFullZephyrTree = this.hasFullTree && this.isZephyr;
    this.focus = last && this.hasFullZephyrTree ? focusAfter(last, this.bound) : undefined;
  }

  get bound(): BoundTree {
    return this.snapshot.bound;
  }

  /** False where the starter set stands in for an SDK, or the file may be Linux's. */
  get trustsBindings(): boolean {
    if (this.isLinux) return false;
    return this.isZephyr || (!this.snapshot.plan.zephyr && !this.snapshot.plan.usesStarterBindings);
  }

  allNodes(): Node[] {
    return this.tree.nodes.concat(this.tree.unplacedNodes);
  }

  /** Its place, binding and properties are all known. */
  canCheck(node: Node): boolean {
    return this.hasFullZephyrTree && this.tree.has(node) && !this.restsOnMistake(node);
  }

  /** A check calls this when it looks beyond a node's surroundings, so that the node is checked after every edit. */
  revisit(node: Node): void {
    this.unsettled.add(node);
  }

  /** For the next snapshot, once every rule has run. */
  outcome(withFindings: readonly Node[]): Checked | undefined {
    return this.hasFullZephyrTree
      ? { bound: this.bound, unsettled: new Set([...this.unsettled, ...withFindings]) }
      : undefined;
  }

  isUsers({ source }: Span): boolean {
    return memo(this.ownership, source, () => source.path !== '' && !this.snapshot.isVendor(source.path));
  }

  /** The user's, and no part of a board: boards set up disabled nodes on purpose. */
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
    const links = this.linksTo().get(node) ?? [];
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
    return strangers.some(
      (each) => isHalfTyped(each) || nearestNames(each.name, this.bound.specsOf(node).keys()).includes(name),
    );
  }

  /** Whether `missing-property` speaks for this one. */
  isReportedMissing(node: Node, name: string): boolean {
    const isRequired = node.isEnabled && this.bound.specsOf(node).get(name)?.isRequired === true;
    return !node.properties.has(name) && (isRequired || this.mayBeMistyped(node, name));
  }

  /** Without the lists that involve a node in doubt. */
  private checkableListsOf(node: Node): SpecifierList[] {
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

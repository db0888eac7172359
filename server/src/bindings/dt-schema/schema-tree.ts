import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Cell } from '../../devicetree/statements';
import type { Tree } from '../../devicetree/tree';
import type { SyntaxProblem } from '../../syntax/problem';
import { memo } from '../../text/memo';
import type { Binding, EntrySpec, PropertySpec } from '../binding';
import { breachesFrom, type Breach } from './breaches';
import { describesNode, facetsOf, type Facet } from './facets';
import type { NodeData } from './node-data';
import { spaceOfList } from './rows';
import { SchemaBinding } from './schema-binding';
import type { SchemaLibrary } from './schema-library';
import type { SchemaSet } from './schema-set';
import { typeOf } from './specs';
import { TreeData } from './tree-data';
import { VENDORS_ID, type Validator } from './validator';
import type { Value } from './values';

/** Where a cell stands in its property, and what the schema says of that place. */
interface CellRole {
  /** Absent in a plain list of numbers. */
  readonly row?: { readonly index: number; readonly count: number; readonly spec?: EntrySpec };
  readonly index: number;
  readonly spec?: EntrySpec;
}

/** A node that an edit left as it was keeps its view, and all that was worked out in it. */
const earlierViews = new WeakMap<NodeData, { readonly fromParent: readonly Facet[]; readonly view: SchemaBinding }[]>();

/** A tree with its json-schema bindings: what each node may hold, and how it breaks them. */
export class SchemaTree {
  readonly set: SchemaSet;
  private readonly validator: Validator;
  private readonly data: TreeData;
  private readonly views = new Map<Node, SchemaBinding>();

  constructor(tree: Tree, { set, validator }: SchemaLibrary) {
    this.set = set;
    this.validator = validator;
    this.data = new TreeData(tree, set, validator.pool, validator.earlier);
  }

  breachesFrom(node: Node): Breach[] {
    return breachesFrom(node, this.data, this.validator);
  }

  /** The broken files among those that would speak for a node. Ask after its breaches, which has the files read. */
  brokenSchemasOf(node: Node): readonly SyntaxProblem[] {
    const { set } = this;
    if (!set.hasProblems) return [];
    const verdicts = this.validator.verdictsOn(this.data.named(node), node).all;
    // Whether a broken file selects the node cannot be told.
    const selecting = node.parent ? set.selectingName(node.name) : set.selecting;
    const files = [...verdicts.map(({ file }) => file), ...node.compatibles.flatMap((each) => set.selectingOn(each))];
    const unselected = selecting.filter((file) => !set.read(file).select);
    return [...files, ...unselected].flatMap((file) => set.problemsFrom(file));
  }

  /** Nothing for a node that only the general schemas speak for. */
  bindingOf(node: Node): Binding | undefined {
    const view = this.viewOf(node);
    return view.file === undefined ? undefined : view;
  }

  specsOf(node: Node): ReadonlyMap<string, PropertySpec> {
    return this.viewOf(node).properties;
  }

  /** Also for a name that only a pattern takes. */
  specOf(node: Node, name: string): PropertySpec | undefined {
    return this.viewOf(node).specOf(name);
  }

  /** Whether a property lists specifiers is told by its name, on any node. */
  listSpecOf({ name, references }: Property): PropertySpec | undefined {
    if (references.length === 0 || name === 'interrupts-extended') return undefined;
    const typing = this.set.types.of(name);
    return { name, type: typeOf(name, typing.types[0] ?? '', typing, false), specifierSpace: spaceOfList(name) };
  }

  valueOf(node: Node, name: string): Value | undefined {
    const member = this.data.of(node).members.get(name);
    return member && 'data' in member ? member : undefined;
  }

  /** Only for the value that is in force, and when it is written in numbers of the size that it is read in. */
  roleOf(node: Node, { name, parts, assignment }: Property, cell: Cell): CellRole | undefined {
    const { data, bits } = this.valueOf(node, name) ?? {};
    if (typeof data !== 'object' || node.properties.get(name)?.assignment !== assignment) return undefined;
    let index = parts.flatMap((part) => (part.kind === 'cells' && part.bits === bits ? part.cells : [])).indexOf(cell);
    const spec = this.specOf(node, name);
    const entry = (at: number): EntrySpec | undefined => spec?.entries?.[at] ?? spec?.everyEntry;
    for (const [at, row] of index < 0 ? [] : data.entries()) {
      if (typeof row !== 'object') return { index, spec: entry(index) };
      if (index < row.length)
        return { row: { index: at, count: data.length, spec: entry(at) }, index, spec: entry(at)?.cells?.[index] };
      index -= row.length;
    }
    return undefined;
  }

  private viewOf(node: Node): SchemaBinding {
    return memo(this.views, node, () => {
      const { parent, name } = node;
      const data = this.data.named(node);
      const fromParent = parent ? this.viewOf(parent).facetsOfMember(name) : [];
      const isSame = (facets: readonly Facet[]): boolean =>
        facets === fromParent ||
        (facets.length === fromParent.length &&
          facets.every(
            (each, at) => each.schema === fromParent[at]?.schema && each.isCertain === fromParent[at].isCertain,
          ));
      const earlier = memo(earlierViews, data, () => []);
      const known = earlier.find((each) => isSame(each.fromParent))?.view;
      const view = known ?? this.newView(node, data, fromParent);
      if (!known) earlier.push({ fromParent, view });
      return view;
    });
  }

  private newView(node: Node, data: NodeData, fromParent: readonly Facet[]): SchemaBinding {
    const { set, validator } = this;
    const verdicts = validator.verdictsOn(data, node).all;
    const facetFor = ({ file }: { file: string }): Facet => ({ schema: set.read(file), isCertain: true });
    const specific = verdicts.filter(({ isSpecific }) => isSpecific);
    const inherited = fromParent.filter((start) =>
      facetsOf([start], undefined, validator).some(({ schema }) => describesNode(schema) && schema.properties),
    );
    const own = [...specific.map(facetFor), ...inherited];
    const general = verdicts.filter(({ file, isSpecific }) => !isSpecific && file !== set.fileWithId(VENDORS_ID));
    // A bus says where a device stands, and nothing of what it is.
    const isKnown =
      node.compatibles.length === 0 ||
      inherited.some(({ schema }) => schema.$ref ?? schema.properties?.get('compatible')?.tuple);
    const file = specific[0]?.file ?? (isKnown ? inherited[0]?.schema.place?.source.path : undefined);
    const compatible = node.compatibles.find((each) => file && set.names(file, each)) ?? node.compatibles[0];
    return new SchemaBinding({ own, general: general.map(facetFor), data, file, compatible }, validator);
  }
}

/** The nodes that a devicetree rule is given, sorted by how much can be said of them. */
import type { PropertySpec } from '../bindings/binding';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { lazy } from '../text/memo';
import type { Context } from './context';

/** A property, with what its node's binding says of it. */
export interface Declared {
  readonly node: Node;
  readonly property: Property;
  readonly spec: PropertySpec;
}

export class NodesToCheck {
  /** These are the nodes whose place, binding and properties are all known. */
  readonly checkable = lazy(() => this.all.filter((node) => this.context.canCheck(node)));

  /** These are the nodes whose binding is known, which is sometimes so without a board too. */
  readonly typed = lazy(() => this.all.filter((node) => this.context.knowsBindingOf(node)));

  readonly declared = lazy(() => {
    const { bound } = this.context;
    const declared: Declared[] = [];
    for (const node of this.typed()) {
      const specs = bound.specsOf(node);
      for (const property of bound.propertiesOf(node).values()) {
        const spec = specs.get(property.name);
        if (spec && !property.isBroken) declared.push({ node, property, spec });
      }
    }
    return declared;
  });

  readonly specifierLists = lazy(() =>
    this.checkable().flatMap((node) => this.context.checkableListsOf(node).map((list) => ({ node, list }))),
  );

  private found?: readonly Node[];

  constructor(
    private readonly context: Context,
    private readonly find: () => readonly Node[],
  ) {}

  get all(): readonly Node[] {
    return (this.found ??= this.find());
  }
}

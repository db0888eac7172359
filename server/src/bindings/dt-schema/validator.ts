import type { Node } from '../../devicetree/node';
import { memo } from '../../text/memo';
import { Evaluator, type Failure } from './evaluator';
import { DataPool, UNKNOWN, type NodeData } from './node-data';
import { ID_BASE } from './schema';
import type { SchemaSet } from './schema-set';

export const VENDORS_ID = `${ID_BASE}vendor-prefixes.yaml`;

/** A schema that applies to a node, and how the node breaks it. */
export interface Verdict {
  readonly file: string;
  /** It was chosen for this kind of node, and is none of those that most nodes get. */
  readonly isSpecific: boolean;
  readonly failures: readonly Failure[];
}

/** Chooses each node's schemas and applies them. It outlives trees, so an edit costs only the nodes that it changed. */
export class Validator {
  readonly evaluator: Evaluator;
  readonly pool = new DataPool();
  private readonly verdicts = new WeakMap<NodeData, readonly Verdict[]>();

  constructor(readonly schemas: SchemaSet) {
    this.evaluator = new Evaluator(schemas);
  }

  /** The most specific first. */
  verdictsOn(data: NodeData, { name, compatibles }: Pick<Node, 'name' | 'compatibles'>): readonly Verdict[] {
    return memo(this.verdicts, data, () => {
      const { schemas, evaluator } = this;
      const verdict = (file: string, isSpecific: boolean): Verdict => ({
        file,
        isSpecific,
        failures: evaluator.failures(schemas.read(file), data),
      });
      // Only the first compatible that has a schema counts. Where it has several, dt-validate's choice is by chance.
      const rivals = compatibles.map((each) => schemas.chosenBy(each)).find((files) => files.length > 0) ?? [];
      const found = rivals
        .map((file) => verdict(file, true))
        .sort((a, b) => a.failures.length - b.failures.length)
        .slice(0, 1);
      for (const file of new Set(compatibles.flatMap((each) => schemas.selectingOn(each))))
        if (this.selects(file, data)) found.push(verdict(file, true));
      for (const file of [...schemas.selectingName(name), ...schemas.selecting]) {
        if (!this.selects(file, data)) continue;
        const tested = schemas.read(file).select?.properties;
        const isSpecific = ['$nodename', 'compatible'].some((name) => tested?.has(name) && data.members.has(name));
        found.push(verdict(file, isSpecific));
      }
      return found;
    });
  }

  private selects(file: string, data: NodeData): boolean {
    const { select } = this.schemas.read(file);
    if (!select || select.required?.some((name) => !data.members.has(name))) return false;
    // Most nodes fail on one value, and the answer for that value is known already.
    for (const [name, test] of select.properties ?? []) {
      const member = data.members.get(name);
      if (member && (member === UNKNOWN || !this.evaluator.holds(test, member))) return false;
    }
    return this.evaluator.holds(select, data);
  }
}

import type { Node } from '../../devicetree/node';
import { lazy, memo } from '../../text/memo';
import { Evaluator, type Failure } from './evaluator';
import { DataPool, UNKNOWN, type NodeData } from './node-data';
import { ID_BASE, type Schema } from './schema';
import type { SchemaSet } from './schema-set';
import { EarlierData } from './tree-data';

export const VENDORS_ID = `${ID_BASE}vendor-prefixes.yaml`;

const TELLS_KIND = ['$nodename', 'compatible'];

/** A file's `select`, taken apart, since every node is held against dozens of them. */
interface Selector {
  readonly file: string;
  readonly select: Schema | undefined;
  readonly required: readonly string[];
  readonly tests: readonly { readonly name: string; readonly test: Schema }[];
}

/** A schema that applies to a node, and how the node breaks it. */
interface Verdict {
  readonly file: string;
  /** It was chosen for this kind of node, and is none of those that most nodes get. */
  readonly isSpecific: boolean;
  readonly failures: readonly Failure[];
}

/** The most specific first. */
interface Verdicts {
  readonly all: readonly Verdict[];
  readonly failing: readonly Verdict[];
}

/** Chooses each node's schemas and applies them. It outlives trees, so an edit costs only the nodes that it changed. */
export class Validator {
  readonly evaluator: Evaluator;
  readonly pool = new DataPool();
  readonly earlier = new EarlierData();
  private readonly verdicts = new WeakMap<NodeData, Verdicts>();
  private readonly selectors = new Map<string, Selector>();
  private readonly generalSelectors = lazy(() => this.schemas.selecting.map((file) => this.selectorOf(file)));

  constructor(readonly schemas: SchemaSet) {
    this.evaluator = new Evaluator(schemas);
  }

  verdictsOn(data: NodeData, { name, compatibles }: Pick<Node, 'name' | 'compatibles'>): Verdicts {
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
        if (this.selects(this.selectorOf(file), data)) found.push(verdict(file, true));
      const byName = schemas.selectingName(name).map((file) => this.selectorOf(file));
      for (const selector of byName.concat(this.generalSelectors())) {
        if (!this.selects(selector, data)) continue;
        const isSpecific = selector.tests.some(({ name }) => TELLS_KIND.includes(name) && data.members.has(name));
        found.push(verdict(selector.file, isSpecific));
      }
      return { all: found, failing: found.filter(({ failures }) => failures.length > 0) };
    });
  }

  private selectorOf(file: string): Selector {
    return memo(this.selectors, file, () => {
      const { select } = this.schemas.read(file);
      const tests = Array.from(select?.properties ?? [], ([name, test]) => ({ name, test }));
      return { file, select, required: select?.required ?? [], tests };
    });
  }

  private selects({ select, required, tests }: Selector, data: NodeData): boolean {
    if (!select) return false;
    for (const name of required) if (!data.members.has(name)) return false;
    // Most nodes fail on one value, and the answer for that value is known already.
    for (const { name, test } of tests) {
      const member = data.members.get(name);
      if (member && (member === UNKNOWN || !this.evaluator.holds(test, member))) return false;
    }
    return this.evaluator.holds(select, data);
  }
}

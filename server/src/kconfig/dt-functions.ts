import { hasType, type BoundTree } from '../bindings/bound-tree';
import { registersOf } from '../devicetree/addresses';
import { nodesCompatibleWith } from '../devicetree/compatibles';
import type { Node } from '../devicetree/node';
import { nvMemoryAbove } from '../devicetree/partitions';
import { withProperty } from '../devicetree/sieve';
import type { Scalar } from '../syntax/yaml';
import { lazy, memo } from '../text/memo';
import type { DtFunctions } from './macro-text';
import { parseNumber, spellNumber } from './numbers';

type Answer = string | boolean | bigint | undefined;

const UNIT_SHIFTS: Record<string, bigint> = { k: 10n, m: 20n, g: 30n, kb: 13n, mb: 23n, gb: 33n };
const NODE_FUNCTION = /^dt_(chosen|nodelabel|node|path|alias)_(.+?)(?:_(int|hex))?$/;

/** Functions that take the path of a node, although their names do not say so. */
const BY_PATH = /^dt_(highest_controller_irq_number|partition_mtd)$/;

const HOGS = withProperty('gpio-hog');
const WITH_INTERRUPTS = withProperty('interrupts', 'interrupts-extended');

const scaled = (value: unknown, unit = ''): bigint =>
  typeof value === 'bigint' ? value >> (UNIT_SHIFTS[unit.toLowerCase()] ?? 0n) : 0n;

/** What a `dt_` call asks about: a node, by one way of looking it up, or the nodes with a compatible. */
interface Subject {
  readonly lookup: string;
  readonly key: string;
}

/** Returns undefined for a call whose answer may rest on any node. */
export function subjectOf(name: string, [key = '']: readonly string[]): Subject | undefined {
  if (name === 'dt_highest_controller_irq_number') return undefined;
  const lookup = partsOf(name).lookup ?? (/^dt_(compat_|has_compat$)/.test(name) ? 'compatible' : undefined);
  return lookup === undefined ? undefined : { lookup, key };
}

const knownParts = new Map<string, { lookup?: string; question: string; base?: string }>();

function partsOf(name: string): { lookup?: string; question: string; base?: string } {
  return memo(knownParts, name, () => {
    if (BY_PATH.test(name)) return { lookup: 'path', question: name };
    const [, lookup, question = '', base] = NODE_FUNCTION.exec(name) ?? [];
    return { lookup, question, base };
  });
}

/** Zephyr's `dt_` functions. `alsoEnabled` lets a fix be tried before it is made. */
export function dtFunctionsOf(bound: BoundTree, alsoEnabled: readonly Node[] = []): DtFunctions {
  return new Questions(bound, alsoEnabled).answer;
}

export class Questions {
  private readonly classes = lazy(() => {
    const enabled = this.bound.tree.nodes.filter((node) => this.isEnabled(node));
    return new Set(enabled.flatMap((node) => this.bound.bindingOf(node)?.classes ?? []));
  });

  constructor(
    readonly bound: BoundTree,
    private readonly alsoEnabled: readonly Node[] = [],
  ) {}

  readonly answer: DtFunctions = (name, args) => {
    const { lookup, question, base } = partsOf(name);
    const [first, rest] = [args[0] ?? '', args.slice(1)];
    const node = lookup ? this.find(lookup, first) : undefined;
    const answer = lookup ? this.aboutNode(node, question, rest) : this.aboutTree(name, first, rest);
    // For a property of a node that does not exist, even the _hex functions give a plain 0.
    if (typeof answer === 'bigint')
      return spellNumber(answer, base === 'hex' && (node || !question.endsWith('prop')) ? 16 : 10);
    return typeof answer === 'boolean' ? (answer ? 'y' : 'n') : answer;
  };

  find(lookup: string, key: string): Node | undefined {
    const node = this.lookUp(lookup, key);
    return node && this.bound.tree.has(node) ? node : undefined;
  }

  private lookUp(lookup: string, key: string): Node | undefined {
    const { tree } = this.bound;
    if (lookup === 'nodelabel') return tree.withLabel(key);
    if (lookup !== 'chosen') return lookup === 'alias' && key.startsWith('/') ? undefined : tree.atPathOrAlias(key);
    const choice = tree.atPath('/chosen')?.properties.get(key);
    return choice && tree.pathTarget(choice);
  }

  private aboutTree(name: string, key: string, [first = '', second]: readonly string[]): Answer {
    const all = nodesCompatibleWith(this.bound.tree, key);
    const enabled = all.filter((node) => this.isEnabled(node));
    switch (name) {
      case 'dt_compat_enabled':
        return enabled.length > 0;
      case 'dt_has_compat':
        return all.length > 0;
      case 'dt_compat_enabled_num':
        return BigInt(enabled.length);
      case 'dt_compat_on_bus':
        return enabled.some((node) => this.bound.busTypesOf(node).includes(first));
      case 'dt_compat_any_has_prop':
        return enabled.some((node) => this.hasValue(node, first, second));
      case 'dt_compat_all_has_prop':
        return enabled.length > 0 && enabled.every((node) => this.hasValue(node, first, second));
      case 'dt_compat_any_not_has_prop':
        return enabled.some((node) => !this.valueOf(node, first));
      case 'dt_class_enabled':
        return this.classes().has(key);
      case 'dt_gpio_hogs_enabled':
        return HOGS.nodesIn(this.bound.tree).some((node) => this.isEnabled(node) && this.valueOf(node, 'gpio-hog'));
      default:
        return undefined;
    }
  }

  private aboutNode(node: Node | undefined, question: string, [a = '', b, c, d]: readonly string[]): Answer {
    const typed = (type: string): readonly (Scalar | Node)[] =>
      (node && this.typeOf(node, a) === type && this.valueOf(node, a)) || [];
    const register = (of: Node | undefined, index: string): ReturnType<typeof registersOf>[number] | undefined =>
      of && registersOf(of)[Number(index)];
    switch (question) {
      case 'exists':
        return node !== undefined;
      case 'enabled':
        return !!node && this.isEnabled(node);
      case 'enabled_with_compat':
        return !!node && this.isEnabled(node) && node.compatibles.includes(a);
      case 'has_compat':
        return node?.compatibles.includes(a) === true;
      case 'path':
        return node?.path ?? '';
      case 'parent':
        return node?.parent?.path ?? '';
      case 'label':
        return node ? (pythonText(this.valueOf(node, 'label'), 'string') ?? node.name) : '';
      case 'reg_addr':
        return scaled(register(node, a)?.address, b);
      case 'reg_addr_by_name':
        return scaled(
          node && registersOf(node)[node.properties.get('reg-names')?.strings?.indexOf(a) ?? -1]?.address,
          b,
        );
      case 'reg_size':
        return scaled(register(node, a)?.size, b);
      case 'partition_addr':
        return node?.parent
          ? scaled(register(node.parent.parent, a)?.address, b) + scaled(register(node, '0')?.address, b)
          : 0n;
      case 'has_prop':
        return !!node && this.valueOf(node, a) !== undefined;
      case 'bool_prop':
        return typed('boolean')[0] === true;
      case 'int_prop':
        return scaled(typed('int')[0], b);
      case 'array_prop':
        return scaled(typed('array')[Number(b)], c);
      case 'array_prop_has_val':
        if (typed('string-array').includes(b ?? '')) return this.bound.follows('searchesStringArrays');
        return typed('array').includes(parseNumber(b ?? '', 0) ?? null);
      case 'str_prop_equals':
        return typed('string')[0] === (b ?? '');
      case 'ph_prop_path':
        return typed('phandle').flatMap((each) => (typeof each === 'object' && each ? each.path : []))[0] ?? '';
      case 'ph_array_prop':
        return scaled(node && this.cellOf(node, a, Number(b), c ?? ''), d);
      case 'dt_partition_mtd':
        return (node && nvMemoryAbove(node)?.path) ?? '';
      case 'dt_highest_controller_irq_number':
        return node ? this.highestInterrupt(node, a) : 0n;
      default:
        return undefined;
    }
  }

  private isEnabled(node: Node): boolean {
    return node.isEnabled || this.alsoEnabled.includes(node);
  }

  private typeOf(node: Node, name: string): string | undefined {
    return this.bound.specsOf(node).get(name)?.type;
  }

  /** Without `text`, any value will do. */
  private hasValue(node: Node, name: string, text: string | undefined): boolean {
    const [values, type] = [this.valueOf(node, name), this.typeOf(node, name)];
    if (!values || text === undefined) return values !== undefined;
    const isList = (type === 'array' || type === 'string-array') && this.bound.follows('matchesListElements');
    return isList ? values.some((each) => pythonText([each], 'string') === text) : pythonText(values, type) === text;
  }

  /** Among the interrupts that enabled nodes send to the controller, by the cell of that name. */
  private highestInterrupt(controller: Node, cell: string): bigint {
    const index = this.bound.cellNamesOf(controller, 'interrupt')?.indexOf(cell) ?? -1;
    let highest = 0n;
    for (const node of WITH_INTERRUPTS.nodesIn(this.bound.tree)) {
      const lists = this.isEnabled(node) ? this.bound.specifierListsOf(node) : [];
      for (const entry of lists.flatMap(({ space, entries }) => (space === 'interrupt' ? entries : []))) {
        const number = entry?.target?.controller === controller ? entry.target.values[index] : undefined;
        if (number !== undefined && number > highest) highest = number;
      }
    }
    return highest;
  }

  /** Zephyr sees only declared properties, and sees a default, or a boolean that is absent, as present. */
  private valueOf(node: Node, name: string): readonly (Scalar | Node)[] | undefined {
    const spec = this.bound.specsOf(node).get(name);
    const property = this.bound.propertiesOf(node).get(name);
    if (!spec || spec.type === 'compound' || name.startsWith('#') || name.endsWith('-map')) return undefined;
    if (spec.type === 'boolean') return spec.declaredAt || property ? [property !== undefined] : undefined;
    if (!property || !hasType(property, spec)) return spec.default;
    return (
      property.strings ??
      this.bound.numbersIn(property, spec) ??
      property.references.flatMap((reference) => this.bound.tree.resolve(reference) ?? [])
    );
  }

  private cellOf(node: Node, name: string, index: number, cell: string): bigint | undefined {
    const list = this.bound.specifierListsOf(node).find(({ property }) => property.name === name);
    const target = list?.entries[index]?.target;
    return list && target?.values[this.bound.cellNamesOf(target.controller, list.space)?.indexOf(cell) ?? -1];
  }
}

/** How Python prints a value, which is what `dt_compat_any_has_prop` compares with. */
function pythonText(values: readonly (Scalar | Node)[] | undefined, type: string | undefined): string | undefined {
  const scalars = values?.flatMap((each) => (typeof each === 'object' ? [] : each));
  if (type === 'boolean') return scalars?.[0] ? 'True' : 'False';
  if (!type?.endsWith('array')) return scalars?.[0]?.toString();
  return `[${scalars?.map((each) => (typeof each === 'string' ? `'${each}'` : each)).join(', ')}]`;
}

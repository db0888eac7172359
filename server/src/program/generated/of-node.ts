/** The generated macros of one node, other than those of its properties. They come in groups, by how their names go on. */
import type { BoundTree } from '../../bindings/bound-tree';
import { dependenciesOf, ordinalsOf } from '../../bindings/dependencies';
import { asToken } from '../../c/names';
import { registersOf } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Target } from '../../devicetree/specifiers';
import { lazy } from '../../text/memo';
import { defineSpecifier } from './of-property';
import { asWord, defineLoops, defineWords, identifierOf, quoted, type Define } from './spelling';

/** What takes a look at the whole tree is worked out once. */
export class TreeOrder {
  readonly ordinals = lazy(() => ordinalsOf(this.bound));
  readonly dependencies = lazy(() => dependenciesOf(this.bound));
  readonly partitions = lazy(() =>
    [...this.ordinals().keys()].filter(({ parent }) =>
      parent?.compatibles.some((each) => /^fixed-(sub)?partitions$/.test(each)),
    ),
  );

  constructor(readonly bound: BoundTree) {}
}

type Group = (define: Define, node: Node, order: TreeOrder) => void;

/** Each pattern takes every name that its group could define in any release, so a name that none takes is unknown. */
export const GROUPS: readonly (readonly [RegExp, Group])[] = [
  [
    /^_(EXISTS|PATH|PARENT|CHILD_IDX|FULL_NAME(_UNQUOTED|(_UPPER)?_TOKEN)?|STATUS_[a-z_]+|BUS(_[a-z\d_]+)?|COMPAT_MATCHES_[^A-Z]+|NODELABEL_NUM|FOREACH_(NODELABEL(_VARGS)?|ANCESTOR))$/,
    identity,
  ],
  [/^_(CHILD_NUM|FOREACH_CHILD)(_STATUS_OKAY)?(_SEP)?(_VARGS)?$/, children],
  [/^_(ORD(_STR_SORTABLE)?|(REQUIRES|SUPPORTS)_ORDS|PARTITION_ID)$/, order],
  [/^_REG_(NUM|(IDX_\d+|NAME_\w+?)_(EXISTS|VAL_(ADDRESS|SIZE)))$/, registers],
  [/^_IRQ_(NUM|LEVEL|(IDX_\d+|NAME_[^A-Z]+)_(EXISTS|CONTROLLER|VAL_[^A-Z]+(_EXISTS)?))$/, interrupts],
  [/^_PINCTRL_(NUM|IDX_\d+_(EXISTS|(UPPER_)?TOKEN)|NAME_\w+?_(EXISTS|IDX(_\d+_PH)?))$/, pinStates],
  [/^_GPIO_HOGS_(EXISTS|NUM|IDX_\d+_(EXISTS|PH|VAL_[^A-Z]+(_EXISTS)?))$/, hogs],
];

function identity(define: Define, node: Node, { bound }: TreeOrder): void {
  const { parent, labels } = node;
  define('_EXISTS', 1);
  define('_PATH', quoted(node.path));
  define('_FULL_NAME', quoted(node.name));
  defineWords(define, '_FULL_NAME', node.name);
  define(`_STATUS_${asToken(node.status)}`, 1);
  define('_NODELABEL_NUM', labels.length);
  defineLoops(define, '_FOREACH_NODELABEL', labels);
  defineLoops(define, '_FOREACH_ANCESTOR', node.ancestors.map(identifierOf));
  for (const compatible of node.compatibles) define(`_COMPAT_MATCHES_${asToken(compatible)}`, 1);
  if (parent) define('_PARENT', identifierOf(parent));
  if (parent) define('_CHILD_IDX', parent.children.indexOf(node));
  const bus = bound.busOf(node);
  if (bus) define('_BUS', identifierOf(bus));
  for (const type of bound.busTypesOf(node)) define(`_BUS_${asToken(type)}`, 1);
}

function children(define: Define, node: Node): void {
  for (const ending of ['', '_STATUS_OKAY']) {
    const nodes = node.children.filter((child) => !ending || child.isEnabled);
    define(`_CHILD_NUM${ending}`, nodes.length);
    defineLoops(define, `_FOREACH_CHILD${ending}`, nodes.map(identifierOf));
  }
}

function order(define: Define, node: Node, { ordinals, dependencies, partitions }: TreeOrder): void {
  const ordinal = ordinals().get(node) ?? 0;
  const list = (nodes: readonly Node[]): string =>
    [...new Set(nodes.map((each) => ordinals().get(each) ?? 0))]
      .sort((a, b) => a - b)
      .map((each) => `${each},`)
      .join(' ');
  define('_ORD', ordinal);
  define('_ORD_STR_SORTABLE', String(ordinal).padStart(5, '0'));
  define(
    '_REQUIRES_ORDS',
    list(
      dependencies()
        .get(node)
        ?.map(({ to }) => to) ?? [],
    ),
  );
  define(
    '_SUPPORTS_ORDS',
    list([...dependencies()].flatMap(([from, each]) => (each.some(({ to }) => to === node) ? from : []))),
  );
  if (partitions().includes(node)) define('_PARTITION_ID', partitions().indexOf(node));
}

function registers(define: Define, node: Node): void {
  const all = registersOf(node);
  define('_REG_NUM', all.length);
  all.forEach(({ address, size }, index) => {
    const name = node.properties.get('reg-names')?.strings?.[index];
    for (const place of [`_REG_IDX_${index}`, ...(name ? [`_REG_NAME_${name}`] : [])]) {
      define(`${place}_EXISTS`, 1);
      if (address !== undefined) define(`${place}_VAL_ADDRESS`, address);
      if (size !== undefined) define(`${place}_VAL_SIZE`, size);
    }
  });
}

export function interruptsOf(bound: BoundTree, node: Node): Target[] {
  const list = bound.specifierListsOf(node).find(({ property }) => /^interrupts(-extended)?$/.test(property.name));
  return list?.entries.flatMap((entry) => entry?.target ?? []) ?? [];
}

/** Where the numbers of an Arm GIC's shared and private interrupts start. */
const GIC_OFFSETS = [32n, 16n];

function interrupts(define: Define, node: Node, { bound }: TreeOrder): void {
  const all = interruptsOf(bound, node);
  define('_IRQ_NUM', all.length);
  all.forEach(({ controller, values }, index) => {
    const name = node.properties.get('interrupt-names')?.strings?.[index];
    const cells = bound.bindingOf(controller)?.cellNames.get('interrupt') ?? [];
    const offset = controller.compatibles.includes('arm,gic') ? GIC_OFFSETS[Number(values[cells.indexOf('type')])] : 0n;
    if (cells.length > 0) define(`_IRQ_IDX_${index}_EXISTS`, 1);
    for (const place of [`_IRQ_IDX_${index}`, ...(name ? [`_IRQ_NAME_${asToken(name)}`] : [])]) {
      define(`${place}_CONTROLLER`, identifierOf(controller));
      cells.forEach((cell, at) => {
        define(`${place}_VAL_${asToken(cell)}`, (values[at] ?? 0n) + (cell === 'irq' ? (offset ?? 0n) : 0n));
        define(`${place}_VAL_${asToken(cell)}_EXISTS`, 1);
      });
    }
  });
  const chain = new Set([node]);
  let level = 0;
  for (const each of chain) {
    const [first] = interruptsOf(bound, each);
    if (first) [level] = [level + 1, chain.add(first.controller)];
  }
  define('_IRQ_LEVEL', level);
}

function pinStates(define: Define, { properties }: Node, { bound }: TreeOrder): void {
  let index = 0;
  for (let state; (state = properties.get(`pinctrl-${index}`)); index++) {
    define(`_PINCTRL_IDX_${index}_EXISTS`, 1);
    const name = asWord(properties.get('pinctrl-names')?.strings?.[index] ?? '');
    if (!name) continue;
    defineWords(define, `_PINCTRL_IDX_${index}`, name);
    define(`_PINCTRL_NAME_${name}_EXISTS`, 1);
    define(`_PINCTRL_NAME_${name}_IDX`, index);
    const groups = state.references.flatMap((each) => bound.tree.resolve(each) ?? []);
    groups.forEach((group, at) => define(`_PINCTRL_NAME_${name}_IDX_${at}_PH`, identifierOf(group)));
  }
  define('_PINCTRL_NUM', index);
}

function hogs(define: Define, node: Node, { bound }: TreeOrder): void {
  const { parent: controller, properties } = node;
  const isHog = properties.has('gpio-hog') && bound.specsOf(node).has('gpio-hog');
  const [numbers = [], width] = [isHog ? properties.get('gpios')?.numbers : [], controller?.cellCount('gpio')];
  if (!controller || !width || numbers.length === 0) return;
  const inHogs: Define = (suffix, rest) => define(`_GPIO_HOGS${suffix}`, rest);
  inHogs('_EXISTS', 1);
  inHogs('_NUM', numbers.length / width);
  for (let index = 0; index < numbers.length / width; index++) {
    const values = numbers.slice(index * width, (index + 1) * width);
    defineSpecifier(inHogs, bound, { self: `${identifierOf(node)}, `, space: 'gpio', index }, { controller, values });
  }
}

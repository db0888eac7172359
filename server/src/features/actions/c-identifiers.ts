/** Spells the macros by which C code names a node or a property. */
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import { nodeMeantAt } from '../cursor/enclosing';
import type { Mention } from '../mentions/mention';
import { nodeOf } from '../mentions/mentions';
import { subjectAt } from '../mentions/subject';
import type { View } from '../view';

const ROLE_MACROS = new Map([
  ['/aliases', 'DT_ALIAS'],
  ['/chosen', 'DT_CHOSEN'],
]);

/** The ways in which C names what is at the offset, or else the node around it. The best comes first. */
export function identifiersAt(view: View, offset: number): string[] {
  const subject = subjectAt(view, offset);
  const mention = subject?.kind === 'macro' ? undefined : subject;
  const node = mention ? nodeOf(view.snapshot.tree, mention) : nodeMeantAt(view, offset);
  // A label that the tree lacks may be that of a board that is not selected.
  const mayExist = mention?.kind === 'label' && (node?.isUnplaced === false || !view.snapshot.hasBoard);
  const own = mention && mayExist ? [`DT_NODELABEL(${asToken(mention.text)})`] : [];
  if (!node) return own;
  const ofNode = identifiersOf(view, node);
  return [...new Set([...own, ...(mention?.kind === 'property' ? forProperty(view, node, mention, ofNode) : ofNode)])];
}

function identifiersOf(view: View, node: Node): string[] {
  const { tree, hasBoard } = view.snapshot;
  const byLabel = node.labels.map((label) => `DT_NODELABEL(${asToken(label)})`);
  const byRole = [...ROLE_MACROS].flatMap(([path, macro]) =>
    [...(tree.atPath(path)?.properties.values() ?? [])]
      .filter((property) => (property.shape === 'path' || property.string) && tree.pathTarget(property) === node)
      .map(({ name }) => `${macro}(${asToken(name)})`),
  );
  const [first = '', ...names] = node.draft.address;
  if (first === '/')
    return [...byLabel, ...byRole, names.length > 0 ? `DT_PATH(${names.map(asToken).join(', ')})` : 'DT_ROOT'];
  if (hasBoard || first.startsWith('&{')) return [...byLabel, ...byRole];
  const byParent = names.reduce(
    (parent, name) => `DT_CHILD(${parent}, ${asToken(name)})`,
    `DT_NODELABEL(${asToken(first.slice(1))})`,
  );
  return [...byLabel, ...byRole, byParent];
}

/** `DT_PROP` does not compile for every property, so the others get the macro that does. */
function forProperty(view: View, node: Node, { text }: Mention, ofNode: readonly string[]): readonly string[] {
  const name = asToken(text);
  const role = ROLE_MACROS.get(node.path);
  if (role !== undefined) return [`${role}(${name})`];
  if (/^#|^(ranges|interrupt-parent)$|-map$/.test(text)) return ofNode;
  const isSpecifiers =
    view.snapshot.bound.bindingOf(node)?.properties.get(text)?.type === 'phandle-array' ||
    node.properties.get(text)?.shape === 'phandles-and-numbers';
  return ofNode.map((id) => {
    if (text === 'reg') return `DT_REG_ADDR(${id})`;
    if (text === 'interrupts' || text === 'interrupts-extended') return `DT_IRQN(${id})`;
    if (!isSpecifiers) return `DT_PROP(${id}, ${name})`;
    if (text === 'pwms') return `PWM_DT_SPEC_GET(${id})`;
    if (text === 'io-channels') return `ADC_DT_SPEC_GET(${id})`;
    return text.endsWith('gpios') ? `GPIO_DT_SPEC_GET(${id}, ${name})` : `DT_PHANDLE_BY_IDX(${id}, ${name}, 0)`;
  });
}

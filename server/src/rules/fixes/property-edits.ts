/** Sets or deletes one property of a node, in the user's files. */
import type { Node } from '../../devicetree/node';
import { remove, type Edit } from '../../text/edit';
import type { Context } from '../context';
import { addLines } from './node-edits';

/** Changes the user's own line where there is one, and otherwise adds one. A property with no `value` is a flag. */
export function setProperty(context: Context, node: Node, name: string, value?: string): Edit | undefined {
  const line = value === undefined ? `${name};` : `${name} = ${value};`;
  const span = node.properties.get(name)?.assignment.span;
  const isEditable = span && context.isUsers(span) && node.properties.get(name)?.nameSpan.macro === undefined;
  return isEditable ? { span: { ...span, macro: undefined }, text: line } : addLines(context, node, [line], 'last');
}

export function deleteProperty(context: Context, node: Node, name: string): Edit | undefined {
  const property = node.properties.get(name);
  if (!property) return undefined;
  const line = `/delete-property/ ${name};`;
  const { span } = property.assignment;
  if (!context.isUsers(span)) return addLines(context, node, [line], 'last');
  return property.overrides ? { span, text: line } : remove(span);
}

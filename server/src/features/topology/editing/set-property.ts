/** Makes the edit that gives a property the value that was typed or picked in the topology. */
import type { PropertyType } from '../../../bindings/binding';
import type { Snapshot } from '../../../build/snapshot';
import type { Node } from '../../../devicetree/node';
import type { Property, Shape } from '../../../devicetree/property';
import { macrosIn } from '../../../rules/authoring/trial';
import type { Context } from '../../../rules/context';
import { findInTree } from '../../../rules/findings';
import { addInclude } from '../../../rules/fixes/add-include';
import { canLoseProperty } from '../../../rules/fixes/deleting';
import { addBlock } from '../../../rules/fixes/node-edits';
import { deleteProperty, setProperty } from '../../../rules/fixes/property-edits';
import { renameNode } from '../../../rules/fixes/rename-node';
import { applyEdits, remove, type Edit, type Fix } from '../../../text/edit';
import { Source, touches } from '../../../text/source';
import type { Refusal } from '../../refusal';
import { firstLossIn, nodeToEdit } from '../problems';
import { EditContext } from '../../../rules/edit-context';
import { isFromOwnMacro, offer } from '../../../rules/fixes/in-place/rewrite';
import { spellString } from '../../../rules/fixes/in-place/value-text';

const QUOTED = /"(?:[^"\\\n]|\\.)*"|&\{[\w,.@+/-]*\}/g;
const TYPES_BY_SHAPE: Partial<Record<Shape, PropertyType>> = { empty: 'boolean', number: 'int', string: 'string' };

/** Where no binding declares the property, its present value tells. */
export function typeOf({ bound }: Context, node: Node, name: string): PropertyType | undefined {
  const shape = node.properties.get(name)?.shape;
  return bound.specsOf(node).get(name)?.type ?? (shape && (TYPES_BY_SHAPE[shape] ?? 'compound'));
}

/** `true` sets a flag, and `false` deletes any property. `null` takes the user's own line away. */
export function propertyEdit(
  snapshot: Snapshot,
  path: string,
  name: string,
  value: string | boolean | null,
): Fix | Refusal {
  const node = nodeToEdit(snapshot, path);
  if ('refusal' in node) return node;
  const context = new EditContext(snapshot);
  const type = typeOf(context, node, name);
  if (!type) return { refusal: `${node.displayName} has no property ${name}.` };
  if (value === null || value === false) return removal(context, node, name, value === null);
  if ((type === 'boolean') !== (value === true))
    return { refusal: value === true ? `${name} needs a value.` : `${name} is a flag, and takes no value.` };
  if (value !== true && value.trim() === '' && type !== 'string') return { refusal: `${name} needs a value.` };

  const text = value === true ? undefined : asWritten(type, value);
  const line = text === undefined ? `${name};` : `${name} = ${text};`;
  if (/[\r\n;{}]|\/[/*]/.test(text?.replace(QUOTED, '') ?? ''))
    return { refusal: 'This is not one value. Leave out comments, braces and semicolons.' };
  const deletion = node.properties.has(name) ? undefined : node.draft.deletedProperties?.get(name);
  const edit =
    deletion && context.isUsers(deletion) && deletion.macro === undefined
      ? { span: deletion, text: line }
      : isFromOwnMacro(context, node.properties.get(name))
        ? addBlock(context, node, [line])
        : setProperty(context, node, name, text);
  const fix = offer(context, `Set ${line.slice(0, -1)} on ${node.displayName}`, [
    ...includesFor(snapshot, edit, text),
    edit,
  ]);
  if ('refusal' in fix) return fix;
  const property = tried(snapshot, fix.edits, path, name);
  return 'refusal' in property ? property : { ...fix, edits: [...fix.edits, ...renaming(context, node, property)] };
}

function removal(context: Context, node: Node, name: string, isReset: boolean): Fix | Refusal {
  const property = node.properties.get(name);
  if (!property || (isReset && !context.isUsers(property.nameSpan)))
    return { refusal: `${isReset ? 'Your files do' : `${node.displayName} does`} not set ${name}.` };
  if (isFromOwnMacro(context, property))
    return { refusal: `The macro ${property.nameSpan.macro} sets ${name}. Change it there.` };
  if (isReset && property.overrides)
    return offer(context, `Reset ${name} on ${node.displayName}`, [remove(property.assignment.span)]);
  if (!canLoseProperty(context, node, name)) return { refusal: `${node.displayName} needs ${name}.` };
  return offer(context, `Remove ${name} from ${node.displayName}`, [deleteProperty(context, node, name)]);
}

/** Quotes and brackets are left out in a control that takes one value, and may be left out of a list. */
function asWritten(type: PropertyType, typed: string): string {
  const text = typed.trim();
  if (type === 'string') return spellString(typed);
  if (type === 'string-array' && !text.startsWith('"'))
    return text
      .split(/\s*,\s*/)
      .map(spellString)
      .join(', ');
  if (type === 'compound' || /^["<[]|^\/bits\//.test(text)) return text;
  if (type === 'path') return text.startsWith('/') ? spellString(text) : text.replace(/^&?/, '&');
  if (type === 'phandle') return `<${text.replace(/^&?/, '&')}>`;
  if (type === 'uint8-array') return `[${text}]`;
  const isExpression = type === 'int' && /[-+*|~<>&/]/.test(text) && !/^\w*\([^()]*\)$/.test(text);
  return isExpression ? `<(${text})>` : `<${text}>`;
}

function includesFor({ macros, headers }: Snapshot, edit: Edit | undefined, value = ''): Edit[] {
  const lacking = macrosIn(value).flatMap((name) => (macros.get(name) ? [] : (headers().defining(name)[0] ?? [])));
  return edit ? [...new Set(lacking)].map((header) => addInclude(edit.span, header)) : [];
}

/** Makes the edits in memory, which are all to one file, and refuses them with what the rules say of the new line. */
function tried(snapshot: Snapshot, edits: readonly Edit[], path: string, name: string): Property | Refusal {
  const { path: file, text } = edits[0]?.span.source ?? new Source('', '');
  const trial = snapshot.supposing([new Source(file, applyEdits(text, edits))]).current();
  const property = trial.tree.atPath(path)?.properties.get(name);
  const line = property?.assignment.span;
  if (line && line.source.path !== file)
    return { refusal: `${trial.describe(line)} comes after your overlay, and sets ${name} too.` };
  const error = findInTree(trial, trial, undefined).found.find(
    ({ severity, places: [first] }) =>
      severity === 'error' && line && first && touches(line, first.source, first.start),
  );
  const refusal = error?.message ?? firstLossIn(trial);
  return property && refusal === undefined ? property : { refusal: refusal ?? `${name} cannot be set here.` };
}

/** A node of the user's own has its address in its name too. */
function renaming(context: Context, node: Node, { name, numbers }: Property): readonly Edit[] {
  const isPlainAddress = name === 'reg' && node.unitAddress !== undefined && node.parent?.cellCount('address') === 1;
  const wanted = isPlainAddress && numbers ? node.name.replace(/@.*/, `@${numbers[0]?.toString(16)}`) : undefined;
  const edits = renameNode(context, node, wanted)?.edits ?? [];
  return edits.every(({ span }) => context.isUsers(span)) ? edits : [];
}

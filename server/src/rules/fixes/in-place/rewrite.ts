/** Changes cells of properties with the least text: in place on the user's own lines, and otherwise by an override. */
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { Context } from '../../context';
import { addBlock, addLines } from '../node-edits';
import { setProperty } from '../property-edits';
import type { Edit, Fix } from '../../../text/edit';
import { memo } from '../../../text/memo';
import { partOf, spellParts, standsAlone, type CellChanges } from './value-text';

export interface Rewrite {
  readonly node: Node;
  readonly property: Property;
  readonly changes: CellChanges;
}

const LONGEST_LINE = 80;

export function rewrite(context: Context, rewrites: readonly Rewrite[]): (Edit | undefined)[] {
  const edits: (Edit | undefined)[] = [];
  const overrides = new Map<Node, string[]>();
  for (const { node, property, changes } of rewrites) {
    const parts = spellParts(property, context.snapshot.macros, changes);
    const line = `${property.name} = ${parts.join(', ')};`;
    if (context.isUsers(property.nameSpan)) {
      const own = isFromOwnMacro(context, property)
        ? [addBlock(context, node, [line])]
        : (inPlace(property, changes) ?? [setProperty(context, node, property.name, parts.join(', '))]);
      edits.push(...own);
      continue;
    }
    const lines = line.length > LONGEST_LINE ? line.replaceAll('>, <', '>,\n\t<').split('\n') : [line];
    // A pinctrl group has no label, and is written inside its state.
    const holder =
      node.labels.length === 0 && node.parent?.labels.length && !hasUsersBlock(context, node) ? node.parent : node;
    const nested = holder === node ? lines : [`${node.name} {`, ...lines.map((each) => `\t${each}`), '};'];
    memo(overrides, holder, () => []).push(...nested);
  }
  return [...edits, ...Array.from(overrides, ([node, lines]) => addLines(context, node, lines, 'last'))];
}

/** Such a line cannot be edited, and only a block after the macro's call overrides it. */
export function isFromOwnMacro(context: Context, property: Property | undefined): boolean {
  return !!property && context.isUsers(property.nameSpan) && property.nameSpan.macro !== undefined;
}

function hasUsersBlock(context: Context, { blocks }: Node): boolean {
  return blocks.some(({ body }) => context.isUsers(body));
}

function inPlace(property: Property, changes: CellChanges): Edit[] | undefined {
  const edits = Array.from(changes, ([cell, text]) => {
    const part = partOf(property, cell);
    return part && standsAlone(cell, part) ? { span: { ...cell.span, macro: undefined }, text } : undefined;
  });
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

/** Makes one fix of the edits, if all are there and are to the user's files. New blocks are set apart by a blank line. */
export function offer(
  context: Context,
  title: string,
  edits: readonly (Edit | undefined)[],
): Fix | { refusal: string } {
  const joined: Edit[] = [];
  for (const edit of edits) {
    if (!edit || !context.isUsers(edit.span))
      return { refusal: 'This build has no overlay of yours to write to. Open a file of an application.' };
    const { source, start } = edit.span;
    const isAtEnd = ({ span }: Edit): boolean => span.source.path === source.path && span.start === source.text.length;
    const earlier = start === source.text.length ? joined.find(isAtEnd) : undefined;
    if (earlier)
      joined[joined.indexOf(earlier)] = {
        ...earlier,
        text: earlier.text.trimEnd() + source.lineEnding.repeat(2) + edit.text.trimStart(),
      };
    else joined.push(edit);
  }
  return { title, edits: joined, isPreferred: false };
}

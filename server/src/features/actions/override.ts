/** Takes a node or property that comes from the board into the user's overlay. */
import path from 'node:path';
import { printProperty } from '../../devicetree/print';
import type { Property } from '../../devicetree/property';
import { Context } from '../../rules/context';
import { addBlock, addLines } from '../../rules/fixes/node-edits';
import { applyEdits, type Edit } from '../../text/edit';
import { Source, textOf, type Span } from '../../text/source';
import { isCalled, macroMeantBy } from '../mentions/macro-uses';
import type { Mention } from '../mentions/mention';
import { nodeOf } from '../mentions/mentions';
import { writtenIn } from '../mentions/written';
import type { View } from '../view';

export interface Override {
  readonly title: string;
  /** There is no edit when the overlay has the node or property already. */
  readonly edit?: Edit;
  /** This is where the user goes on typing, in the text as the edit leaves it. */
  readonly destination: Span;
}

export function overrideOf(view: View, mention: Mention): Override | undefined {
  const { snapshot } = view;
  const context = new Context(snapshot);
  const node = nodeOf(snapshot.tree, mention);
  const first = node?.blocks[0];
  if (!node || !first || node.isUnplaced || !snapshot.hasBoard) return undefined;
  const isReference = mention.role === 'use' && mention.kind !== 'compatible';
  if (context.isInOverlay(first.span) || (context.isInOverlay(mention.span) && !isReference)) return undefined;

  const property = mention.kind === 'property' ? node.properties.get(mention.text) : undefined;
  const name = property ? `${property.name} of ${node.displayName}` : node.displayName;
  const existing = (property ? [property.nameSpan] : node.nameSpans).find((span) => context.isInOverlay(span));
  if (existing)
    return { title: `Go to the override of ${name} in ${path.basename(existing.source.path)}`, destination: existing };

  const edit = property ? addLines(context, node, [lineFor(view, property)], 'last') : addBlock(context, node, ['']);
  // With no application there is no overlay, and the board's own files are not one.
  if (!edit || (snapshot.files.isFile(edit.span.source.path) && !context.isInOverlay(edit.span))) return undefined;
  return {
    title: `Override ${name} in ${snapshot.shortPath(edit.span.source.path)}`,
    edit,
    destination: cursorAfter(edit),
  };
}

/** Returns the property as its author wrote it, where that text means the same in the overlay. */
function lineFor({ snapshot }: View, property: Property): string {
  const { span, name } = property.assignment;
  const text = textOf(span.source.span(name.span.start, span.end));
  const losesMacro = writtenIn(span.source).words.some((word) => {
    const macro = span.start <= word.span.start && word.span.end <= span.end && macroMeantBy(snapshot, word);
    return macro && isCalled(macro, word.span) && snapshot.macros.get(word.text)?.replacement !== macro.replacement;
  });
  const isPlain = text.startsWith(property.name) && !/\/\/|\n\s*#/.test(text) && !property.keepsEarlierValue;
  return isPlain && !losesMacro
    ? text.replace(/\s*\n\s*/g, ' ')
    : printProperty(property, { isReadable: true }).replace(/^(\w+: )+/, '');
}

/** Returns the end of the last line that was added inside the block. */
function cursorAfter(edit: Edit): Span {
  const { source, start } = edit.span;
  const at = start + edit.text.replace(/\r?\n[ \t]*(\};\r?\n)?$/, '').length;
  return new Source(source.path, applyEdits(source.text, [edit])).span(at, at);
}

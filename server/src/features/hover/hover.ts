/** Decides what a hover in a devicetree file is about. */
import type { Node } from '../../devicetree/node';
import { Property } from '../../devicetree/property';
import type { Assignment, Block, Reference } from '../../devicetree/statements';
import { textOf, touches, type Span } from '../../text/source';
import { enclosingNode, nodeAround } from '../cursor/enclosing';
import { placeAt } from '../cursor/place';
import { wordAround } from '../cursor/word';
import { describeKey } from '../keymap/hover';
import { fileLink } from '../markdown';
import { nodeOf } from '../mentions/mentions';
import { shownSpan, subjectAt } from '../mentions/subject';
import { specFor } from '../property-docs';
import type { View } from '../view';
import { describeCell } from './cell-hover';
import { describeMacro } from './macro-hover';
import { describeCompatible, describeNode } from './node-hover';
import { describeProperty } from './property-hover';

export interface Hover {
  readonly markdown: string;
  readonly span: Span;
}

export function hover(view: View, offset: number): Hover | undefined {
  const found = inDevicetree(view, offset);
  const key = describeKey(view, offset);
  return key && found ? { ...found, markdown: `${key.markdown}\n\n---\n\n${found.markdown}` } : (key ?? found);
}

function inDevicetree(view: View, offset: number): Hover | undefined {
  const { source, snapshot } = view;
  const include = snapshot.layers.flatMap((layer) => layer.includes).find(({ span }) => touches(span, source, offset));
  if (include?.file) return { markdown: fileLink(snapshot.shortPath(include.file), include.file), span: include.span };

  const around = nodeAround(view, offset);
  const inTree =
    around?.node && around.block ? inBlock(view, around.node, around.block, offset) : onDirective(view, offset);
  const macro = onMacro(view, offset);
  if (!macro) return inTree ?? onUnreadProperty(view, offset) ?? onSubject(view, offset);
  // A macro that fills one cell gets both; one that writes a whole node speaks for itself.
  const isCell = inTree?.isCell === true;
  return { span: macro.span, markdown: isCell ? `${inTree.markdown}\n\n---\n\n${macro.markdown}` : macro.markdown };
}

type Found = Hover & { readonly isCell?: boolean };

function inBlock(view: View, node: Node, block: Block, offset: number): Found | undefined {
  const isHere = ({ span }: { span: Span }): boolean => touches(span, view.source, offset);
  const heading = [block.name, ...block.labels].find(isHere);
  if (heading) return { markdown: describeNode(view, node), span: heading.span };
  const statement = block.statements.find(isHere);
  if (statement?.kind === 'assignment') return inAssignment(view, node, statement, offset);
  if (statement?.kind !== 'delete-property') return undefined;
  return { markdown: describeProperty(view, node, statement.name.text), span: statement.name.span };
}

function inAssignment(view: View, node: Node, assignment: Assignment, offset: number): Found | undefined {
  const isHere = ({ span }: { span: Span }): boolean => touches(span, view.source, offset);
  const { name, parts } = assignment;
  const onProperty = (span: Span): Hover => ({ markdown: describeProperty(view, node, name.text, assignment), span });
  if (isHere(name)) return onProperty(name.span);
  const part = parts.find(isHere);
  if (part?.kind === 'path') return onReference(view, part.reference);
  if (part?.kind === 'string') {
    return name.text === 'compatible'
      ? { markdown: describeCompatible(view, node, part.text), span: part.span }
      : onProperty(part.span);
  }
  const cells = part?.cells.filter(isHere) ?? [];
  const [cell] = cells;
  if (!cell || cells.length > 1) return undefined;
  if (cell.reference) return onReference(view, cell.reference);
  const markdown = describeCell(view, node, new Property(assignment, undefined), cell);
  return { markdown, span: cell.span, isCell: true };
}

function onDirective(view: View, offset: number): Found | undefined {
  const statements = view.snapshot.layers.flatMap((layer) => layer.document.statements);
  const references = statements.flatMap(({ reference }) => reference ?? []);
  const reference = references.find(({ span }) => touches(span, view.source, offset));
  return reference && onReference(view, reference);
}

function onReference(view: View, reference: Reference): Hover | undefined {
  const node = view.snapshot.tree.resolve(reference);
  return node && { markdown: describeNode(view, node), span: reference.span };
}

function onMacro(view: View, offset: number): Hover | undefined {
  const { source } = view;
  const span = wordAround(source, offset);
  const macro = view.snapshot.macros.get(textOf(span));
  const isText =
    /^\s*#\s*define/.test(source.text.slice(source.lineStart(offset), offset)) ||
    (placeAt(source, span.end)?.kind ?? 'string') !== 'string';
  return macro && isText ? { markdown: describeMacro(view, macro, span), span } : undefined;
}

/** A name in a branch that is not taken, which the tree knows nothing of. */
function onUnreadProperty(view: View, offset: number): Hover | undefined {
  const place = placeAt(view.source, offset);
  const node = place?.kind === 'statement' ? enclosingNode(view, offset)?.node : undefined;
  if (!place || !node || !specFor(view, node, textOf(place.word))) return undefined;
  return { markdown: describeProperty(view, node, textOf(place.word)), span: place.word };
}

/** Describes what is named outside the tree's own statements: in a macro, a deletion, or a branch that is not taken. */
function onSubject(view: View, offset: number): Hover | undefined {
  const subject = subjectAt(view, offset);
  if (!subject) return undefined;
  const span = shownSpan(subject);
  if (subject.kind === 'macro') return { markdown: describeMacro(view, subject.macro, subject.macro.span), span };
  const node = nodeOf(view.snapshot.tree, subject);
  if (!node || subject.kind === 'property') return undefined;
  const isCompatible = subject.kind === 'compatible';
  return { markdown: isCompatible ? describeCompatible(view, node, subject.text) : describeNode(view, node), span };
}

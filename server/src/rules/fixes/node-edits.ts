import path from 'node:path';
import type { Node } from '../../devicetree/node';
import type { Block } from '../../devicetree/statements';
import { insertAfter, possibleFix, type Edit, type Fix } from '../../text/edit';
import { listOf } from '../../text/phrases';
import { Source } from '../../text/source';
import type { Context } from '../context';

/** Changes the user's own `status` where there is one, and otherwise adds one. It says so if the build will then stop. */
export function setStatus(
  context: Context,
  nodes: readonly Node[],
  status: string,
  isPreferred = true,
): Fix | undefined {
  const edits = nodes.map((node) => {
    const current = node.properties.get('status');
    const span = current?.valueSpan;
    if (span && context.isInOverlay(span) && span.macro === undefined)
      return { span, text: current.assignment.parts.length > 0 ? `"${status}"` : `status = "${status}"` };
    return addLines(context, node, [`status = "${status}";`], 'first');
  });
  const names = nodes.map((node) => node.displayName).join(', ');
  const title = `${status === 'okay' ? 'Enable' : 'Disable'} ${names}: add status = "${status}"`;
  if (!edits.every((edit) => edit !== undefined)) return undefined;
  const lacking = status === 'okay' ? neededToEnable(context, nodes) : [];
  return lacking.length > 0
    ? possibleFix(`${title} (${listOf(lacking, 'and', 3)} will then need a value)`, ...edits)
    : { title, edits, isPreferred };
}

/** The required properties that these nodes lack, which only an enabled node must have. */
export function neededToEnable({ bound, dialect }: Context, nodes: readonly Node[]): string[] {
  const lacking = (dialect === 'linux' ? [] : nodes).flatMap((node) =>
    [...bound.specsOf(node).values()].filter(
      ({ name, isRequired }) => isRequired && name !== 'status' && !node.properties.has(name),
    ),
  );
  return [...new Set(lacking.map(({ name }) => name))];
}

/** `last` is after the last property, and `child` after everything. A line's leading tabs become the file's own indentation. */
type Where = 'first' | 'last' | 'child';

/** Into the user's last block for the node. Failing that, as a new block in the overlay, which is created if need be. */
export function addLines(context: Context, node: Node, lines: readonly string[], where: Where): Edit | undefined {
  const block = node.blocks.findLast(
    ({ body, isClosed }) =>
      isClosed &&
      body.macro === undefined &&
      (context.isInOverlay(body) || (where === 'last' && context.isUsers(body))),
  );
  if (block) return intoBlock(block, lines, where);
  // The end of an overlay with a syntax error may lie in an open comment or `#if`.
  const overlay = overlayOf(context);
  const problems = context.snapshot.layers.find(({ input }) => input === overlay)?.problems ?? [];
  return problems.some(({ unless }) => unless === undefined) ? undefined : addBlock(context, node, lines);
}

/** At the end of the overlay, which is created if need be. */
export function addBlock(context: Context, node: Node, lines: readonly string[]): Edit | undefined {
  const overlay = overlayOf(context);
  if (!overlay) return undefined;
  const { text, lineEnding } = overlay;
  const gap = text.trim() === '' || /\n\s*\n$/.test(text) ? [] : text.endsWith('\n') ? [''] : ['', ''];
  const added = [
    ...gap,
    `${node.path === '/' ? '/' : node.reference} {`,
    ...lines.map(
      (line) => indented(overlay, indentUnit(overlay), line) || (lines.length > 1 ? '' : indentUnit(overlay)),
    ),
    '};',
    '',
  ];
  return { span: overlay.span(text.length, text.length), text: added.join(lineEnding) };
}

function overlayOf(context: Context): Source | undefined {
  const { plan, layers } = context.snapshot;
  const own = layers.findLast(({ input }) => context.isInOverlay(input.span(0, 0)))?.input;
  if (own || plan.application === undefined)
    return own ?? layers.findLast(({ input }) => context.isUsers(input.span(0, 0)))?.input;
  return plan.firmware ? undefined : new Source(path.join(plan.application, 'app.overlay'), '');
}

function intoBlock(block: Block, lines: readonly string[], where: Where): Edit {
  const { body, statements } = block;
  const { source } = body;
  const own = statements.filter(({ span }) => span.source === source && span.start > body.start && span.end < body.end);
  const [first] = own;
  const outer = source.indentationAt(body.start);
  const onOwnLines = (indent: string): string =>
    lines.map((line) => source.lineEnding + indented(source, indent, line)).join('');
  const startsLine = first && source.lineStart(first.span.start) > body.start;
  const indent = startsLine ? source.indentationAt(first.span.start) : outer + indentUnit(source);
  if (where === 'child') {
    const end = source.text.lastIndexOf('}', body.end - 1);
    const start = body.start + source.text.slice(body.start, end).trimEnd().length;
    const text = (first ? source.lineEnding : '') + onOwnLines(indent) + source.lineEnding + outer;
    return { span: source.span(start, end), text };
  }
  if (source.lineEnd(body.start) >= body.end) {
    const last = where === 'last' ? own.findLast(({ kind }) => kind === 'assignment') : undefined;
    if (first) return insertAfter(last?.span ?? source.span(body.start, body.start + 1), ` ${lines.join(' ')}`);
    if (/^\{\s*\}$/.test(source.text.slice(body.start, body.end))) {
      return {
        span: source.span(body.start + 1, body.end - 1),
        text: onOwnLines(outer + indentUnit(source)) + source.lineEnding + outer,
      };
    }
  }
  const anchor = where === 'last' ? lastLeadingProperty(block) : body.start + 1;
  const at = endOfLineAfter(source, anchor);
  const isAboveChild =
    anchor === body.start + 1 && first?.kind === 'block' && !/^\r?\n[ \t]*\r?\n/.test(source.text.slice(at, at + 80));
  return { span: source.span(at, at), text: onOwnLines(indent) + (isAboveChild ? source.lineEnding : '') };
}

/** The end of the properties that open the block, before any child node or `#if`. */
function lastLeadingProperty({ body, statements }: Block): number {
  let end = body.start + 1;
  for (const { kind, span } of statements) {
    const isConditional = /^\s*#\s*(if|el|endif)/m.test(body.source.text.slice(end, span.start));
    if (kind === 'block' || span.source !== body.source || span.macro !== undefined || isConditional) break;
    end = span.end;
  }
  return end;
}

/** Past a comment that ends the line, so that it stays with what it is about. */
function endOfLineAfter(source: Source, offset: number): number {
  const end = source.lineEnd(offset);
  return /^\s*(\/\/.*|\/\*(?:(?!\*\/).)*\*\/\s*)?$/.test(source.text.slice(offset, end)) ? end : offset;
}

function indented(source: Source, indent: string, line: string): string {
  return line && indent + line.replace(/^\t+/, (tabs) => indentUnit(source).repeat(tabs.length));
}

function indentUnit({ text }: Source): string {
  return /\{[ \t]*\r?\n(?:[ \t]*\r?\n)*([ \t]+)\S/.exec(text)?.[1] ?? '\t';
}

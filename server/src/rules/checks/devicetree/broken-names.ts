/** Recognises a name that a wrong separator has broken apart, such as `&red-led` or `GPIO-ACTIVE-LOW`. */
import { withOtherSeparators } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { Finding } from '../../rule';

const REFERENCE = /(?<=&)\w+(?:[-.]\w+)+/g;
const MACRO = /\w+(?:[-.]\w+)+/g;
/** These are the words that open a statement, up to its `=` or `;`. */
const PROPERTY = /(?<=(?:^|[{;])\s*)[\w#][^=;{}"<&]*?(?=\s*[=;])/g;
/** The patterns take too long on a longer line. */
const LONGEST_LINE = 500;

/** `span` is where the parser gave up. */
export function brokenName(context: Context, span: Span): Finding | undefined {
  const { tree, bound } = context;
  const properties = (): Iterable<string> => {
    const holds = ({ source, start, end }: Span): boolean =>
      source === span.source && start < span.start && span.start < end;
    const node = tree.nodes.findLast(({ blocks }) => blocks.some(({ body }) => holds(body)));
    return node ? bound.specsOf(node).keys() : [];
  };
  return (
    mended(span, REFERENCE, () => tree.labels, 'A label has only letters, digits and "_".') ??
    mended(span, PROPERTY, properties, "This is not a property's name.")
  );
}

/** `span` is one of the pieces, each of which is left over after preprocessing. */
export function brokenMacro({ snapshot }: Context, span: Span): Finding | undefined {
  return mended(span, MACRO, () => snapshot.macros.keys(), 'The name of a macro has only letters, digits and "_".');
}

function mended(span: Span, pattern: RegExp, known: () => Iterable<string>, reason: string): Finding | undefined {
  const { source } = span;
  const start = source.lineStart(span.start);
  const line = source.text.slice(start, source.lineEnd(span.start));
  if (span.macro !== undefined || line.length > LONGEST_LINE) return undefined;
  const column = span.start - start;
  const run = [...line.matchAll(pattern)].find(({ 0: text, index }) => index <= column && column < index + text.length);
  const names = run ? withOtherSeparators(run[0], known()) : [];
  if (!run || names.length === 0) return undefined;
  const whole = source.span(start + run.index, start + run.index + run[0].length);
  return {
    severity: 'error',
    message: reason + didYouMean(names),
    places: [whole],
    fixes: () => respellings(whole, names),
  };
}

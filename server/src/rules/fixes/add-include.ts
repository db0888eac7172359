import type { Edit } from '../../text/edit';
import type { Span } from '../../text/source';

/** Comments, blank lines and includes, and a board's header. */
const PREAMBLE_ITEM = /\s*(?:\/\*[^]*?\*\/|\/\/.*|(#[ \t]*include\b.*|\/dts-v1\/;.*))/y;

/** After the includes at the top of the file that `use` is in, or else after its opening comment. */
export function addInclude({ source }: Span, header: string): Edit {
  const { text, lineEnding } = source;
  const line = `#include <${header}>`;
  let afterInclude: number | undefined;
  let afterComment: number | undefined;
  PREAMBLE_ITEM.lastIndex = 0;
  for (let item; (item = PREAMBLE_ITEM.exec(text));) {
    const end = PREAMBLE_ITEM.lastIndex;
    if (item[1] !== undefined) afterInclude = end;
    // A comment with no blank line below it belongs to what follows.
    else if (/^[ \t]*\r?\n\s*\n/.test(text.slice(end, end + 80))) afterComment ??= source.lineEnd(end);
  }
  const at = afterInclude ?? afterComment;
  if (at === undefined) return { span: source.span(0, 0), text: line + lineEnding + lineEnding };
  return { span: source.span(at, at), text: lineEnding + (afterInclude === undefined ? lineEnding : '') + line };
}

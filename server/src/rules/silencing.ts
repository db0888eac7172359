import { memo } from '../text/memo';
import type { Source, Span } from '../text/source';

const COMMENT = /(?:\/\/|\/\*|#)\s*dtk-ignore(?![\w-]):?([a-z, \t-]*)/;
const hasComments = new WeakMap<Source, boolean>();

/**
 * Whether a `dtk-ignore` comment covers a place: one that ends its line, or one alone on the line above.
 * It lists rule codes; with none, it covers them all.
 */
export function isSilenced({ source, start }: Span, code: string): boolean {
  if (!memo(hasComments, source, () => source.text.includes('dtk-ignore'))) return false;
  const lineStart = source.lineStart(start);
  const line = source.text.slice(lineStart, source.lineEnd(start));
  const above = lineStart === 0 ? '' : source.text.slice(source.lineStart(lineStart - 1), lineStart);
  return [line, /^\s*(\/\/|\/\*|#)/.test(above) ? above : ''].some((text) => {
    const codes = COMMENT.exec(text)?.[1]
      ?.split(/[,\s]+/)
      .filter(Boolean);
    return codes !== undefined && (codes.length === 0 || codes.includes(code));
  });
}

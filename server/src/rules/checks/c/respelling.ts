import type { Lack } from '../../../c/evaluator';
import { asToken } from '../../../c/names';
import type { Fix } from '../../../text/edit';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import { respellings } from '../../fixes/spelling';

/** The names that may have been meant, as a sentence to append and as fixes. Nothing when there are none. */
export function respellingOf(lack: Lack, span: Span | undefined): { advice: string; fixes: Fix[] } | undefined {
  const { name, choices } = lack;
  if (!choices || choices.has(name)) return undefined;
  const isSlip = choices.has(asToken(name));
  const spellings = isSlip ? [asToken(name)] : nearestNames(name, choices.keys());
  if (spellings.length === 0) return undefined;
  const fixes = span ? respellings(span, spellings).map((fix) => ({ ...fix, isPreferred: isSlip })) : [];
  return {
    advice: isSlip ? ` In C it is written ${asToken(name)}: in lower case, with underscores.` : didYouMean(spellings),
    fixes,
  };
}

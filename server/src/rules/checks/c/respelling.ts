/** Finds what a name in a devicetree macro of C was meant to be. */
import type { Lack } from '../../../c/evaluator';
import { asToken } from '../../../c/names';
import type { Fix } from '../../../text/edit';
import { isSureSpelling, meantBy } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import { respellings } from '../../fixes/spelling';

/** Returns the names that may have been meant, as a sentence to append and as fixes, or undefined when there are none. */
export function respellingOf(lack: Lack, span: Span | undefined): { advice: string; fixes: Fix[] } | undefined {
  const { kind, name, choices } = lack;
  if (!choices || choices.has(name)) return undefined;
  const isSlip = choices.has(asToken(name));
  const reach = kind === 'property' || kind === 'chosen' ? undefined : 'keeps-words';
  const meant = isSlip ? { names: [asToken(name)], isSure: true } : meantBy(name, choices.keys(), reach);
  const spellings = meant.names;
  if (spellings.length === 0) return undefined;
  // Code may name what only another board has, so a mere likeness is not acted on unseen.
  const isSure = meant.isSure && (kind === 'property' || spellings.every((each) => isSureSpelling(name, each)));
  const fixes = span ? respellings(span, spellings, isSure) : [];
  return {
    advice: isSlip ? ` In C it is written ${asToken(name)}: in lower case, with underscores.` : didYouMean(spellings),
    fixes,
  };
}

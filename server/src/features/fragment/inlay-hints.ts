/** Shows the value that the build will have, on each line of a fragment that asks for another. */
import { askedValue, spellValue } from '../../kconfig/fragment';
import type { KconfigContext } from '../../rules/kconfig/context';
import type { Source, Span } from '../../text/source';

export interface InlayHint {
  /** It is shown after this. */
  readonly span: Span;
  readonly text: string;
}

export function effectiveValues(context: KconfigContext, source: Source): InlayHint[] {
  return (context.hasFullModel && context.hasValues ? context.settings() : []).flatMap(
    ({ symbol, assignment, fragment }) => {
      const asked = fragment.source === source ? askedValue(symbol, assignment) : undefined;
      const { value, isInDoubt, isWritten } = context.configuration.outcomeOf(symbol);
      if (asked === undefined || asked === value || isInDoubt) return [];
      return {
        span: assignment.span,
        text: `→ ${isWritten || symbol.isSwitch ? spellValue(symbol, value) : 'not set'}`,
      };
    },
  );
}

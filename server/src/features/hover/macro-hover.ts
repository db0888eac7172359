/** Shows a macro's definition, and what one use of it comes to. */
import { Expansion } from '../../preprocessor/expander';
import { Lexer, spell, type Token } from '../../preprocessor/lexer';
import type { Macro } from '../../preprocessor/macro';
import type { Span } from '../../text/source';
import { evaluate } from '../cells/macro-value';
import { shortened } from '../excerpts';
import { codeBlock, paragraphs } from '../markdown';
import type { View } from '../view';
import { numberAsMarkdown } from './cell-hover';
import { placeLink } from './node-hover';

const MOST_CHARACTERS = 600;

export function describeMacro(view: View, macro: Macro, use: Span): string {
  const isDefinition = use.source === macro.span.source && use.start === macro.span.start;
  const call = isDefinition && macro.definition.parameters ? [] : callAt(use, macro);
  const expansion = spell(new Expansion(view.snapshot.macros, []).expandAll(call));
  const value = evaluate(expansion);
  const isNews = call.length > 0 && expansion !== macro.replacement;
  return paragraphs(
    codeBlock(shortened(`#define ${macro.signature} ${macro.replacement}`, MOST_CHARACTERS)),
    value !== undefined
      ? `Value: ${numberAsMarkdown(value)}`
      : isNews && `Expands to:\n${codeBlock(shortened(expansion, MOST_CHARACTERS))}`,
    macro.span.source.path !== '' && `Defined in ${placeLink(view, macro.span)}`,
  );
}

/** Returns the macro's name and its arguments, or no tokens when the arguments are missing or unclosed. */
function callAt({ source, start }: Span, macro: Macro): Token[] {
  const lexer = new Lexer(source, start);
  const tokens: Token[] = [];
  let depth = 0;
  for (let token; (token = lexer.next());) {
    tokens.push(token);
    if (token.text === '(') depth++;
    if (!macro.definition.parameters || (token.text === ')' && --depth === 0)) return tokens;
    if (tokens.length > 1 && depth === 0) break;
  }
  return [];
}

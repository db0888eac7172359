/** Works out the number that a piece of text with macros comes to, as a cell would. */
import { CellReader } from '../../devicetree/parser/cells';
import { Abandoned, Scanner } from '../../devicetree/parser/scanner';
import { Expansion } from '../../preprocessor/expander';
import { Lexer, spell, type Token } from '../../preprocessor/lexer';
import type { MacroTable } from '../../preprocessor/macro';
import { MappedText } from '../../preprocessor/mapped-text';
import { Source } from '../../text/source';

/** Such a macro says where a field lies, and is no value of it. */
export const ABOUT_A_FIELD = /_(MASK|MSK|SHIFT|POS|MAX|CNT)$/;

export function expanded(macros: MacroTable, text: string): Token[] {
  const lexer = new Lexer(new Source('', text));
  const tokens: Token[] = [];
  for (let token; (token = lexer.next());) tokens.push(token);
  return new Expansion(macros, []).expandAll(tokens);
}

export function valueOfText(macros: MacroTable, text: string): bigint | undefined {
  return evaluate(spell(expanded(macros, text)));
}

/** The expression must have no macros left. */
export function evaluate(expression: string): bigint | undefined {
  const text = new MappedText();
  text.append(`(${expression})`, new Source('', expression).span(0, expression.length));
  const scanner = new Scanner(text);
  const reader = new CellReader(scanner);
  try {
    const value = reader.number();
    return scanner.isAtEnd && !reader.isBroken ? value : undefined;
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    throw error;
  }
}

/** Lists the names in a C file's code, each with the function that it stands in and how surely it is run. */
import type { Token } from '../preprocessor/lexer';
import { LIMITS } from '../text/limits';
import { ASKS_FIRST } from './uses';

export interface Mention {
  readonly token: Token;
  /** The code around it, and its index there. */
  readonly tokens: readonly Token[];
  readonly index: number;
  readonly isCall: boolean;
  /** The names before the parentheses that it stands in, the outermost first. Any of them may be a macro. */
  readonly callees: readonly string[];
  readonly owner: Owner;
  /** The function has tested the build before it, so the compiler may drop it. */
  readonly isGuarded: boolean;
  /** It is run whenever its function is, provided that the calls before it return. */
  readonly isAlwaysRun: boolean;
}

/** A function, or any other declaration outside one. */
export interface Owner {
  name?: string;
  /** The macro that writes the declaration, such as `K_THREAD_DEFINE`. */
  macro?: string;
  isFunction: boolean;
  isStatic: boolean;
  /** It has a loop or some code that we cannot see through, so it may never return. */
  mayHang: boolean;
  readonly mentions: Mention[];
}

/** What holds for a statement, and for the block that it opens. */
interface Flow {
  isConditional: boolean;
  /** What follows it may never be reached. */
  mayEndFlow: boolean;
}

export const KEYWORD =
  /^(if|else|for|while|do|switch|case|default|return|goto|break|continue|sizeof|(__)?typeof(__)?)$/;
const MAY_NOT_RETURN =
  /panic|oops|abort|exit|reboot|reset|poweroff|halt|unreachable|assert|longjmp|throw|user_mode_enter/i;
const PLAIN_MACRO = /^(LOG_\w+|K_\w+|DT_\w+|DEVICE_DT_\w+|ARG_UNUSED|ARRAY_SIZE|MIN|MAX|BIT)$/;
export const CAPITALS = /^[A-Z_][A-Z\d_]*$/;

export class Mentions {
  readonly owners: Owner[] = [];
  private owner = this.newOwner();
  private callees: string[] = [];
  /** The blocks that are open within the owner. */
  private readonly blocks: Flow[] = [];
  private statement: Flow = { isConditional: false, mayEndFlow: false };
  private isGuarded = false;
  private hasFlowEnded = false;
  private hasValue = false;

  get all(): Mention[] {
    return this.owners.flatMap(({ mentions }) => mentions);
  }

  /** Code that may not be compiled is followed for its brackets alone. */
  add(tokens: readonly Token[], isSure: boolean): void {
    if (!isSure && tokens.length > 0 && this.blocks.length > 0) this.hasFlowEnded = this.owner.mayHang = true;
    for (const [index, token] of tokens.entries()) {
      const before = tokens[index - 1];
      if (token.kind === 'symbol') this.follow(token.text, before);
      else if (token.kind !== 'name') continue;
      else if (KEYWORD.test(token.text)) this.followKeyword(tokens, index);
      else if (!/^(\.|>)$/.test(before?.text ?? '') || (before?.text === '>' && tokens[index - 2]?.text !== '-'))
        this.note(token, tokens, index, isSure);
    }
  }

  private note(token: Token, tokens: readonly Token[], index: number, isSure: boolean): void {
    const { owner, callees, blocks, isGuarded } = this;
    const { text } = token;
    const isCall = tokens[index + 1]?.text === '(';
    if (blocks.length === 0 && !this.hasValue && this.declares(text, isCall)) return;
    const isAlwaysRun =
      owner.isFunction && !this.hasFlowEnded && !this.statement.isConditional && !blocks.at(-1)?.isConditional;
    if (isSure) owner.mentions.push({ token, tokens, index, isCall, callees, owner, isGuarded, isAlwaysRun });
    const isTested = callees.some((each) => KEYWORD.test(each)) || /^(\?|&&|\|\|)$/.test(tokens[index + 1]?.text ?? '');
    if (ASKS_FIRST.test(text) && (isTested || !text.startsWith('CONFIG_'))) this.isGuarded = true;
    if (MAY_NOT_RETURN.test(text) || (isCall && CAPITALS.test(text) && !PLAIN_MACRO.test(text)))
      this.hasFlowEnded = owner.mayHang = true;
  }

  /** Learns the owner's name from the head of its declaration. Returns whether the word belongs to that head. */
  private declares(text: string, isCall: boolean): boolean {
    const { owner, callees } = this;
    if (text.startsWith('CONFIG_') || (CAPITALS.test(text) && !isCall)) return false;
    if (text === 'static') owner.isStatic = true;
    else if (callees.length > 0) {
      if (owner.macro === undefined) return true;
      owner.name ??= text;
      return false;
    } else if (isCall && CAPITALS.test(text)) {
      [owner.macro, owner.name] = [text, undefined];
      return false;
    } else if (!text.startsWith('__')) [owner.macro, owner.name] = [undefined, text];
    return true;
  }

  private followKeyword(tokens: readonly Token[], index: number): void {
    const { statement } = this;
    const words = tokens.slice(index, index + 5).map(({ text }) => text);
    const [keyword = ''] = words;
    const isLoop = /^(for|while|do|goto)$/.test(keyword);
    this.owner.mayHang ||= isLoop;
    statement.mayEndFlow ||= isLoop || /^(return|break|continue)$/.test(keyword);
    // The test of an `if` is always run, so its branch starts only at the closing parenthesis.
    statement.isConditional ||= !/^(if |return |do |while \( (1|true) \)|for \( ; ; \))/.test(`${words.join(' ')} `);
  }

  private follow(symbol: string, before: Token | undefined): void {
    const { owner, blocks, statement, callees } = this;
    if (callees.length > LIMITS.nesting) return;
    if (symbol === '(') this.callees = [...callees, before?.kind === 'name' ? before.text : ''];
    else if (symbol === ')') {
      statement.isConditional ||= callees.at(-1) === 'if';
      this.callees = callees.slice(0, -1);
    } else if (/^(\?|&&|\|\||\[)$/.test(symbol)) statement.isConditional = true;
    else if (callees.length > 0) return;
    else if (symbol === '=') this.hasValue = true;
    else if (symbol === '{') {
      if (blocks.length === 0) owner.isFunction = before?.text === ')' && !this.hasValue;
      // What stands in `extern "C"` is declared as if outside it.
      if (blocks.length === 0 && before?.kind === 'string') return this.endStatement();
      if (blocks.length === 0) this.hasFlowEnded = statement.isConditional = false;
      // A block after a call belongs to a macro, such as one for a loop.
      else if (before?.text === ')' && !statement.mayEndFlow) statement.isConditional = true;
      blocks.push({ ...statement, isConditional: statement.isConditional || blocks.at(-1)?.isConditional === true });
      this.statement = { isConditional: false, mayEndFlow: false };
    } else if (symbol === '}' || symbol === ';') {
      if (symbol === '}' && blocks.pop()?.mayEndFlow) this.hasFlowEnded = true;
      this.endStatement();
    }
  }

  private endStatement(): void {
    this.hasFlowEnded ||= this.statement.mayEndFlow;
    this.statement = { isConditional: false, mayEndFlow: false };
    if (this.blocks.length > 0) return;
    this.owner = this.newOwner();
    this.isGuarded = this.hasFlowEnded = this.hasValue = false;
  }

  private newOwner(): Owner {
    const owner: Owner = { isFunction: false, isStatic: false, mayHang: false, mentions: [] };
    this.owners.push(owner);
    return owner;
  }
}

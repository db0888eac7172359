/** Finds the devicetree macros of a C file that the compiler is sure to meet. */
import type { Token } from '../preprocessor/lexer';
import { callAt } from './calls';
import type { Evaluation, Evaluator } from './evaluator';
import { signatureOf } from './signatures';

/** Macros that are known to keep all of their arguments. Any other may drop some, as `COND_CODE_1` does. */
const TRANSPARENT = /^(LOG_(ERR|WRN|INF|DBG)|BUILD_ASSERT|K_\w+|INPUT_CALLBACK_DEFINE|MIN|MAX|BIT)$/;
export const ASKS_FIRST = /^(IS_ENABLED$|CONFIG_|DT_\w*(HAS_|EXISTS)|(FIXED_)?PARTITION_EXISTS$)/;

/** Collects the devicetree macros that the compiler is sure to meet, from code whose own macros have been expanded. */
export class Uses {
  readonly found: Evaluation[] = [];
  private braces = 0;
  /** The function or declaration has tested the build, and the compiler may drop what follows. */
  private isGuarded = false;
  private isInTest = false;

  constructor(private readonly evaluator: Evaluator) {}

  add(tokens: readonly Token[]): void {
    for (let index = 0, token; (token = tokens[index]); index++) {
      const { kind, text } = token;
      if (kind !== 'name') this.follow(text);
      else if (text === 'if') this.isInTest = true;
      else if (ASKS_FIRST.test(text) && (this.isInTest || !text.startsWith('CONFIG_'))) this.isGuarded = true;
      else if (/^[A-Z_][A-Z\d_]+$/.test(text) && !TRANSPARENT.test(text)) {
        const call = callAt(tokens, index);
        if (!call) continue;
        const evaluation = !this.isGuarded && call.closer && signatureOf(text) && this.evaluator.evaluate(call);
        if (evaluation && !evaluation.signature.isIdentifier) this.found.push(evaluation);
        this.isGuarded ||=
          this.isInTest && call.args.some((each) => each.tokens.some((it) => ASKS_FIRST.test(it.text)));
        index = call.next - 1;
      }
    }
  }

  private follow(symbol: string): void {
    if (symbol === '{') this.braces++;
    else if (symbol === '}') this.braces = Math.max(this.braces - 1, 0);
    else if (symbol !== ';') return;
    this.isInTest = false;
    if (this.braces === 0) this.isGuarded = false;
  }
}

/** Runs statements: conditions, loops, blocks, and the functions and macros that scripts define. */
import type { Entry, Exit } from './branches';
import { evaluate } from './condition';
import { expandAll, type Arguments, type Substitution } from './expansion';
import { CMAKE_LIMITS, Halt, misuse, pastLimit, refuse } from './halt';
import type { Interpreter } from './interpreter';
import { concatenate } from './lists';
import { turnsOf } from './loop-turns';
import type { Statement } from './parser';
import { folderOf, withSlashes } from './paths';
import { markerIn, type Truth } from './unknown';

type Jump = 'return' | 'break' | 'continue';

export interface Definition {
  readonly statement: Statement;
  readonly name: string;
  readonly parameters: readonly string[];
  /** That of the macro in which it was defined. */
  readonly substitute: Substitution | undefined;
  /** How many calls of it are running under doubt. */
  doubtfulCalls: number;
}

/** Where a jump lands, and what the loops and blocks that it leaves must still do. */
interface Target {
  readonly exit: Exit;
  readonly onTheWay: readonly (() => void)[];
}

/** What the statements being run stand within. */
interface Context extends Partial<Record<Jump, Target>> {
  readonly substitute?: Substitution;
}

/** A recursion that only an unknown could end is followed this far. */
const DOUBTFUL_RECURSION = 3;

export class Runner {
  readonly definitions = new Map<string, Definition>();
  current?: Statement;
  /** Set by return(), break() or continue() until the statements that it skips have been left. */
  private jump?: Jump;
  private returned: readonly string[] = [];
  private context: Context = {};
  private depth = 0;

  constructor(private readonly cmake: Interpreter) {}

  jumpTo(jump: Jump, returned: readonly string[] = []): void {
    this.returned = returned;
    if (this.context[jump]) this.jump = jump;
    else if (jump !== 'return' && !this.context.break) refuse(`has a ${jump}() outside a loop`);
  }

  /** Runs a file or a function's body, which return() leaves. */
  runWhole(statements: readonly Statement[], substitute?: Substitution): void {
    this.within({ substitute }, () => this.until('return', () => this.propagating([], statements)));
  }

  /** Says whether less is known afterwards. */
  fork(cause: string, ...paths: (() => void)[]): boolean {
    const { branches } = this.cmake;
    const ending = (path: () => void) => (): void => {
      path();
      if (this.jump) this.leave(this.jump);
    };
    return this.deeper(() => branches.fork(cause, paths.map(ending)));
  }

  /** Runs `body` where `truth` is false, and `otherwise` where it is true. */
  unless(truth: Truth, body: () => void, otherwise = (): void => undefined): void {
    if (typeof truth === 'string') this.fork(truth, body, otherwise);
    else (truth ? otherwise : body)();
  }

  deeper<Result>(body: () => Result): Result {
    const most = CMAKE_LIMITS.depth;
    if (this.depth >= most) pastLimit(`nests calls, includes and blocks more than ${most} levels deep`);
    this.depth++;
    try {
      return body();
    } finally {
      this.depth--;
    }
  }

  /** Says false when the call was not followed. */
  callDefinition(definition: Definition, { values, spread = Infinity }: Arguments): boolean {
    const { name, parameters, statement } = definition;
    const marker = markerIn(values[spread]);
    if (values.length < parameters.length && !marker) refuse(`calls ${name}() with too few arguments`);
    const valueAt = (index: number): string => (index < spread ? values[index] : marker) ?? '';
    const rest = spread < parameters.length ? marker : undefined;
    const count = marker ? Math.max(values.length, 10) : values.length;
    const bindings: [string, string][] = [
      ...parameters.map((parameter, index): [string, string] => [parameter, valueAt(index)]),
      ['ARGC', marker ?? String(values.length)],
      ['ARGN', rest ?? values.slice(parameters.length).join(';')],
      ['ARGV', values.join(';')],
      ...Array.from({ length: count }, (_, index): [string, string] => [`ARGV${index}`, valueAt(index)]),
    ];
    this.cmake.budget.step(bindings.length / 4);
    const doubtful = this.cmake.branches.doubt ? 1 : 0;
    if (definition.doubtfulCalls >= DOUBTFUL_RECURSION && markerIn(values)) return false;
    definition.doubtfulCalls += doubtful;
    try {
      if (statement.name === 'macro') this.runMacro(definition, bindings);
      else this.runFunction(definition, bindings);
    } finally {
      definition.doubtfulCalls -= doubtful;
    }
    return true;
  }

  private runMacro({ statement, substitute: outer }: Definition, bindings: readonly [string, string][]): void {
    const substitute = (written: string): string => {
      let text = outer ? outer(written) : written;
      for (const [name, value] of bindings) {
        if (!text.includes('${')) break;
        this.cmake.budget.handle(1 + text.length / 8);
        const parts = text.split(`\${${name}}`);
        if (parts.length === 1) continue;
        text = concatenate(parts.flatMap((part, index) => (index > 0 ? [value, part] : part)));
        this.cmake.budget.handle(text.length);
      }
      return text;
    };
    // A macro can break the loop that calls it, but CMake ignores its continue().
    this.within({ ...this.context, substitute, continue: undefined }, () => this.runAll(statement.body));
  }

  private runFunction({ name, statement, substitute }: Definition, bindings: readonly [string, string][]): void {
    const { cmake } = this;
    const file = withSlashes(statement.span.source.path);
    cmake.variables.inScope(() => {
      for (const [variable, value] of bindings) cmake.set(variable, value);
      cmake.set('CMAKE_CURRENT_FUNCTION', name);
      cmake.set('CMAKE_CURRENT_FUNCTION_LIST_FILE', file);
      cmake.set('CMAKE_CURRENT_FUNCTION_LIST_DIR', folderOf(file));
      this.runWhole(statement.body ?? [], substitute);
    });
  }

  private within(context: Context, body: () => void): void {
    const outer = this.context;
    this.context = context;
    try {
      body();
    } finally {
      this.context = outer;
    }
  }

  /** Runs `body`, at whose end a jump of this kind lands. */
  private until(jump: Jump, body: () => void): void {
    this.cmake.branches.until((exit) => {
      this.within({ ...this.context, [jump]: { exit, onTheWay: [] } }, body);
      if (this.jump === jump) this.jump = undefined;
      // The paths that wait here do not share a jump that goes further.
      else if (this.jump && exit.cause) this.leave(this.jump);
    });
  }

  private runAll(statements: readonly Statement[] = []): void {
    const outer = this.current;
    this.deeper(() => {
      try {
        for (const statement of statements) {
          this.current = statement;
          this.cmake.budget.step();
          this.runOne(statement);
          if (this.jump) return;
        }
      } catch (error) {
        if (error instanceof Halt) error.span ??= this.current?.span;
        throw error;
      } finally {
        this.current = outer;
      }
    });
  }

  private argumentsOf(statement: Statement): Arguments {
    this.current = statement;
    return expandAll(statement.arguments, this.cmake, this.context.substitute);
  }

  private runOne(statement: Statement): void {
    const { name, body } = statement;
    if (!body) this.cmake.invoke(statement.spelling, this.argumentsOf(statement));
    else if (name === 'if') this.runIf(statement);
    else if (name === 'while') this.runWhile(statement);
    else if (name === 'foreach') this.runForeach(statement);
    else if (name === 'block') this.runBlock(statement);
    else this.define(statement);
  }

  private define(statement: Statement): void {
    const [name = misuse(`${statement.name}()`), ...parameters] = this.argumentsOf(statement).values;
    const key = name.toLowerCase();
    const previous = this.definitions.get(key);
    if (previous) this.definitions.set(`_${key}`, previous);
    this.definitions.set(key, { statement, name, parameters, substitute: this.context.substitute, doubtfulCalls: 0 });
  }

  private runIf(first: Statement | undefined): void {
    for (let clause = first; clause; clause = clause.otherwise) {
      const { body, otherwise } = clause;
      this.cmake.budget.step(clause === first ? 0 : 1);
      const truth = clause.name === 'else' || evaluate(this.argumentsOf(clause), this.cmake);
      if (truth === false) continue;
      const take = (): void => this.runAll(body);
      if (truth === true) take();
      else this.fork(truth, take, () => this.runIf(otherwise));
      return;
    }
  }

  private runTurn({ body }: Statement): void {
    this.cmake.budget.step();
    this.until('continue', () => this.runAll(body));
  }

  /** For a turn that is taken any number of times. It is repeated until a further turn could make nothing else unknown. */
  private runDoubtfully(cause: string, turn: () => void): void {
    while (this.fork(cause, turn, () => undefined));
  }

  private runWhile(statement: Statement): void {
    const test = (): Truth => evaluate(this.argumentsOf(statement), this.cmake);
    this.until('break', () => {
      for (let truth = test(); truth !== false; truth = !this.jump && test()) {
        if (truth === true) this.runTurn(statement);
        else
          return this.runDoubtfully(truth, () => {
            this.runTurn(statement);
            if (!this.jump) test();
          });
      }
    });
  }

  private runForeach(statement: Statement): void {
    const { cmake } = this;
    const { names, turns } = turnsOf(this.argumentsOf(statement).values, cmake);
    const { scope } = cmake.variables;
    const before = names.map((name): Entry => {
      const entry = scope.entry(name) ?? { value: undefined };
      // Before policy CMP0124, a loop that has run leaves its variable set.
      return cmake.hasPoliciesOf('3.21') ? entry : { ...entry, value: cmake.peek(name) ?? '' };
    });
    const restore = (): void =>
      before.forEach((entry, index) => cmake.branches.write(scope, names[index] ?? '', entry));
    this.until('break', () => {
      for (const values of turns) {
        const marker = markerIn(values.join());
        const turn = (): void => {
          cmake.budget.step(names.length / 4);
          names.forEach((name, index) => cmake.set(name, marker ?? values[index]));
          this.finishing(restore, () => this.runTurn(statement));
        };
        if (marker) this.runDoubtfully(marker, turn);
        else turn();
        if (this.jump) return;
      }
    });
  }

  private runBlock(statement: Statement): void {
    const { values } = this.argumentsOf(statement);
    const { variables } = this.cmake;
    if (values.includes('SCOPE_FOR') && !values.includes('VARIABLES')) return this.runAll(statement.body);
    const names = values.includes('PROPAGATE') ? values.slice(values.indexOf('PROPAGATE') + 1) : [];
    variables.inScope(() => this.propagating(names, statement.body));
  }

  /** Runs statements, and then hands `names` and those of a return(PROPAGATE) to the parent scope. */
  private propagating(names: readonly string[], statements?: readonly Statement[]): void {
    const { variables } = this.cmake;
    const { scope } = variables;
    const propagate = (): void => {
      for (const name of this.jump === 'return' ? [...names, ...this.returned] : names)
        variables.setInParent(name, scope.entry(name), scope);
    };
    this.finishing(propagate, () => this.runAll(statements));
  }

  /** Runs `body` and then `finish`, also for the paths that jump out of `body` under doubt. */
  private finishing(finish: () => void, body: () => void): void {
    const { context } = this;
    const detour = (target?: Target): Target | undefined =>
      target && { exit: target.exit, onTheWay: [finish, ...target.onTheWay] };
    this.within(
      { ...context, return: detour(context.return), break: detour(context.break), continue: detour(context.continue) },
      body,
    );
    finish();
  }

  /** Ends a path that has jumped under doubt. */
  private leave(jump: Jump): void {
    const target = this.context[jump];
    for (const finish of target?.onTheWay ?? []) finish();
    this.jump = undefined;
    if (target) this.cmake.branches.leaveFor(target.exit);
  }
}

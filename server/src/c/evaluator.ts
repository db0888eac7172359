import { STATUS_VALUES } from '../bindings/implicit';
import { Node } from '../devicetree/node';
import type { Token } from '../preprocessor/lexer';
import { parseInteger } from '../preprocessor/literals';
import { LIMITS } from '../text/limits';
import { withOtherSeparators } from '../text/nearest-name';
import { callAt, joined, type Call } from './calls';
import { childrenOf, wordsOf, type Choices, type Named, type Names } from './names';
import { cellNamesOf, entryNamesOf, isGenerated, valueOf, type Referent, type Value } from './referent';
import { signatureOf, type Parameter, type Signature } from './signatures';

/** The macros that the C file defines by itself. */
export interface OwnMacros {
  expand(tokens: readonly Token[]): readonly Token[];
  /** What `DT_DRV_COMPAT` is. */
  readonly driverCompatible: string | undefined;
  /** Whether a name may be a macro whose definition we do not have. */
  mayHide(name: string): boolean;
}

/** One argument that names something. */
export interface Slot {
  /** Its place among the arguments. */
  readonly position: number;
  readonly choices: Choices;
  readonly named?: Named;
}

/** Something that a macro needs, and that the tree surely lacks. */
export interface Lack {
  readonly kind: 'alias' | 'label' | 'chosen' | 'child' | 'instance' | 'compatible' | 'property';
  readonly name: string;
  /** Where it is asked for. */
  readonly tokens: readonly Token[];
  /** The names that could stand there. */
  readonly choices?: Choices;
  /** The node that lacks it. */
  readonly owner?: Node;
}

export interface Evaluation {
  readonly call: Call;
  readonly signature: Signature;
  readonly slots: readonly Slot[];
  readonly referent: Readonly<Referent>;
  /** The instance number is not known, as in a driver's macro, so the first instance stands for all. */
  readonly isOfAnyInstance: boolean;
  readonly value?: Value;
  readonly lack?: Lack;
}

/** Works out what the calls of Zephyr's devicetree macros stand for in one tree. */
export class Evaluator {
  private depth = 0;

  /** `anyInstance` is the number to take for one that is not known. Without it, such a call has no value. */
  constructor(
    readonly names: Names,
    readonly macros: OwnMacros,
    readonly anyInstance?: number,
  ) {}

  evaluate(call: Call): Evaluation | undefined {
    const signature = signatureOf(call.name.text);
    if (!signature || this.depth > LIMITS.nesting) return undefined;
    if (signature.needs && !this.names.bound.follows(signature.needs)) return undefined;
    this.depth++;
    const evaluation = new CallReader(this, call, signature).read();
    this.depth--;
    return evaluation;
  }

  /** For tokens that come to one such call and nothing else. */
  evaluateAll(written: readonly Token[]): Evaluation | undefined {
    const tokens = this.macros.expand(written);
    const call = callAt(tokens, 0);
    return call?.next === tokens.length ? this.evaluate(call) : undefined;
  }
}

/** Narrows a referent down, one argument after another. */
class CallReader {
  private readonly referent: Referent;
  private readonly slots: Slot[] = [];
  private readonly names: Names;
  private lack?: Lack;
  private isOfAnyInstance = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly call: Call,
    private readonly signature: Signature,
  ) {
    const { property, cell, parameters, gives } = signature;
    const status = gives === 'has-status' && !parameters.includes('status') ? 'okay' : undefined;
    this.referent = { property, cell, status, index: 0 };
    this.names = evaluator.names;
  }

  read(): Evaluation {
    const { call, signature, referent, names } = this;
    const [first] = signature.parameters;
    if (first === 'path') referent.node = names.bound.tree.root;
    if (first === 'chosen') {
      // A comma, as in `zephyr,console`, splits the one name in two.
      this.take(first, 0, call.args.flatMap(({ opener, tokens }) => [opener, ...tokens]).slice(1));
    } else {
      for (const [position, { tokens }] of call.args.entries()) {
        const parameter = first === 'path' ? first : signature.parameters[position];
        if (parameter) this.take(parameter, position, tokens);
      }
    }
    if (signature.property !== undefined) this.requireOwn(signature.property);
    const value = valueOf(names, signature.gives, referent);
    const { compatible, index } = referent;
    if (value === undefined && compatible !== undefined) {
      const tokens = call.args.at(-1)?.tokens ?? [];
      if (signature.gives === 'first-enabled')
        this.lack = { kind: 'compatible', name: compatible, tokens, choices: names.compatible() };
      else if (signature.gives === 'instance' && index !== undefined)
        this.lack = { kind: 'instance', name: `${index} of ${compatible}`, tokens };
    }
    const { slots, lack, isOfAnyInstance } = this;
    return { call, signature, slots, referent, isOfAnyInstance, value, lack };
  }

  private take(parameter: Parameter, position: number, written: readonly Token[]): void {
    const { referent, evaluator } = this;
    if (parameter === 'node') return this.takeNode(written);
    const tokens = evaluator.macros.expand(written);
    const text = joined(tokens);
    if (parameter === 'index') return void (referent.index = numberIn(text));
    if (parameter === 'instance') return this.takeInstance(numberIn(text), tokens);

    const choices = this.choicesFor(parameter);
    const named = choices?.get(text);
    if (choices) this.slots.push({ position, choices, named });
    const isLiteral = named !== undefined || this.isLiteral(text, choices);
    const owner = referent.node;
    if (parameter === 'entry') referent.index = named?.kind === 'word' ? named.index : undefined;
    else if (parameter === 'cell' || parameter === 'status' || parameter === 'compatible')
      referent[parameter] = isLiteral ? text : undefined;
    else if (parameter === 'property') {
      referent.property = named?.name ?? (isLiteral ? text : undefined);
      const isThere = named?.kind === 'property' && owner && isGenerated(this.names.bound, owner, named.spec) !== false;
      if (owner && isLiteral && !isThere) this.lack ??= { kind: parameter, name: text, tokens, choices, owner };
    } else {
      referent.node = named?.kind === 'node' ? named.node : undefined;
      if (named || !choices || !isLiteral) return;
      referent.isAbsent = true;
      this.lack ??= { kind: parameter === 'path' ? 'child' : parameter, name: text, tokens, choices, owner };
    }
  }

  private takeNode(written: readonly Token[]): void {
    const { referent, evaluator } = this;
    const inner = evaluator.evaluateAll(written);
    if (!inner) {
      if (joined(evaluator.macros.expand(written)) === 'DT_ROOT') referent.node = this.names.bound.tree.root;
      return;
    }
    this.isOfAnyInstance = inner.isOfAnyInstance;
    if (inner.call.name.text === 'DT_DRV_INST') referent.compatible = inner.referent.compatible;
    if (inner.value instanceof Node) referent.node = inner.value;
    else if (inner.signature.isIdentifier && inner.lack) [this.lack, referent.isAbsent] = [inner.lack, true];
  }

  private takeInstance(number: number | undefined, tokens: readonly Token[]): void {
    const { referent, evaluator } = this;
    const compatible = (referent.compatible = evaluator.macros.driverCompatible);
    if (compatible === undefined) return;
    this.isOfAnyInstance = number === undefined;
    referent.node = this.names.instancesOf(compatible)[number ?? evaluator.anyInstance ?? -1];
    if (referent.node || number === undefined) return;
    [this.lack, referent.isAbsent] = [{ kind: 'instance', name: `${number} of ${compatible}`, tokens }, true];
  }

  /** Registers and interrupts need no binding, and can be written in more than one way. */
  private requireOwn(name: string): void {
    const { node: owner } = this.referent;
    if (owner && !owner.properties.has(name) && !owner.properties.has(`${name}-extended`))
      this.lack ??= { kind: 'property', name, tokens: [this.call.name], owner };
  }

  private choicesFor(parameter: Exclude<Parameter, 'node' | 'index' | 'instance'>): Choices | undefined {
    const { names, referent } = this;
    const { node, compatible } = referent;
    switch (parameter) {
      case 'path':
      case 'child':
        return node && childrenOf(node);
      case 'property':
        return (node ?? compatible) === undefined ? undefined : names.propertiesOf(node, compatible);
      case 'entry':
        return wordsOf(entryNamesOf(names.bound, referent));
      case 'cell':
        return wordsOf(cellNamesOf(names.bound, referent));
      case 'status':
        return wordsOf(STATUS_VALUES);
      default:
        return names[parameter]();
    }
  }

  /** Capitals mean a macro from some header, unless they only misspell a name that is there. */
  private isLiteral(text: string, choices: Choices | undefined): boolean {
    if (!/^[\w,.@+-]+$/.test(text) || this.evaluator.macros.mayHide(text)) return false;
    return !/[A-Z]/.test(text) || withOtherSeparators(text, choices?.keys() ?? []).length > 0;
  }
}

function numberIn(text: string): number | undefined {
  const value = parseInteger(text);
  return value === undefined ? undefined : Number(value);
}

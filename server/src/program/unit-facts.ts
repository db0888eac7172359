/** Reads a preprocessed source file for what the compiler and the linker would make of it. Only these facts are kept. */
import { placeOf, type Token } from '../preprocessor/lexer';
import { unescape } from '../preprocessor/literals';
import type { Span } from '../text/source';
import { Brackets, type Range } from './brackets';
import { constantIn } from './constant';
import { declarationsIn, eachName, isIntroducedAt, namesKept } from './declarations';
import type { PreprocessedUnit } from './preprocess-unit';
import { suppliedBy } from './supplied-macros';
import { ASSERTION, DEVICE_DEFINITION, START_FUNCTION, type UnitMacros } from './unit-macros';

/** A `BUILD_ASSERT` that fails, or an `#error` that is reached. */
export interface Refusal {
  readonly span: Span;
  readonly words: string;
  /** The supplied macros that it rests on, the most telling first. */
  readonly restsOn: readonly string[];
  /** Those that were asked for just before it, which tell the instance that it is about. */
  readonly near: readonly string[];
}

/** A name that the code uses and that nothing declares. */
export interface Undeclared {
  readonly name: string;
  readonly span: Span;
  /** The supplied macros that were asked for just before it, the last first. */
  readonly restsOn: readonly string[];
}

export interface DeviceUse {
  readonly ordinal: number;
  readonly span: Span;
  /** The linker is sure to look for the device. */
  readonly isKept: boolean;
}

/** When something is started at boot. */
export interface Start {
  readonly span: Span;
  readonly level: string;
  readonly priority: number | undefined;
  /** This is the option that gives the priority. */
  readonly option: string | undefined;
}

export interface DeviceDefinition extends Start {
  /** This is the node's identifier. */
  readonly node: string;
}

export interface UnitFacts {
  readonly refusals: readonly Refusal[];
  readonly undeclared: readonly Undeclared[];
  readonly uses: readonly DeviceUse[];
  readonly devices: readonly DeviceDefinition[];
  /** The functions that are called at boot, and are no device's. */
  readonly functions: readonly Start[];
  readonly readsHogs: boolean;
}

const DEVICE = /^__device_dts_ord_(\d+)$/;
/** A generated macro that does not exist stays in the code, by itself or pasted into another name. */
const LEFT_OVER = /DT_(N|CHOSEN)_/;
const NUMBERED = /^([A-Z][A-Z\d_]*?[A-Z_])\d+(_[A-Za-z]+)?$/;
/** The arguments of a device's definition that end up in the program in every configuration. */
const KEPT_ARGUMENTS = ['init_fn', 'data', 'data_ptr', 'config', 'cfg_ptr', 'api', 'api_ptr'];
const OWN_COMPATIBLE = 'DT_DRV_COMPAT';
const NOTHING: Range = [0, 0];
const LOOK_BACK = 40;
const MOST_NEAR = 200;

/** Returns undefined for a file that we must have misread. */
export function factsOf(unit: PreprocessedUnit, macros: UnitMacros): UnitFacts | undefined {
  const code = new Brackets(unit.tokens);
  const parameters = macros.written(DEVICE_DEFINITION)?.definition.parameters ?? [];
  return code.areBalanced ? new FactReader(unit, macros, code, parameters).read() : undefined;
}

class FactReader {
  private readonly declarations;

  constructor(
    private readonly unit: PreprocessedUnit,
    private readonly macros: UnitMacros,
    private readonly code: Brackets,
    private readonly parameters: readonly string[],
  ) {
    this.declarations = declarationsIn(code);
  }

  read(): UnitFacts | undefined {
    const { code, unit, parameters } = this;
    const refusals: Refusal[] = unit.errors.map(({ span, text, asked }) => ({
      span,
      words: text.replace(/^"(.*)"$/, '$1'),
      restsOn: asked,
      near: [],
    }));
    const devices: DeviceDefinition[] = [];
    const functions: Start[] = [];
    const roots: Range[] = [];
    const [used, suspects, introduced] = [[] as number[], new Map<string, number>(), new Set<string>()];
    let skipsTo = 0;
    const visit = (index: number): void => {
      const text = code.textAt(index);
      if (index < skipsTo) return;
      if (text === ASSERTION) refusals.push(...this.refusalAt(index));
      else if (text === START_FUNCTION) {
        const [name = NOTHING, level = NOTHING, priority = NOTHING] = code.itemsIn(index + 1);
        functions.push(this.startAt(index, level, priority));
        roots.push(name);
      } else if (text === DEVICE_DEFINITION) {
        const items = code.itemsIn(index + 1);
        const kept = items.filter((_, at) => KEPT_ARGUMENTS.includes(parameters[at] ?? ''));
        const [node, level, priority] = ['node_id', 'level', 'prio'].map((name) => items[parameters.indexOf(name)]);
        devices.push({
          ...this.startAt(index, level ?? NOTHING, priority ?? NOTHING),
          node: code.textAt(node?.[0] ?? -1),
        });
        roots.push(...kept);
        for (const range of kept) eachName(code, range, visit);
        skipsTo = code.closerOf(index + 1);
      } else if (DEVICE.test(text)) used.push(index);
      else if (!LEFT_OVER.test(text) && !this.isPastedNumber(index)) return;
      else if (isIntroducedAt(code, index)) introduced.add(text);
      else if (!suspects.has(text)) suspects.set(text, index);
    };
    eachName(code, [0, code.tokens.length], visit);
    // Code that declares a device by itself gets it from somewhere that we do not see.
    const own = new Set(used.filter((index) => isIntroducedAt(code, index)).map((index) => code.textAt(index)));
    const kept = used.length > 0 ? namesKept(code, this.declarations, roots) : undefined;
    const leftOver = [...suspects.keys()].filter((name) => !introduced.has(name) && LEFT_OVER.test(name));
    this.macros.unknown ??= leftOver.find((name) => this.macros.isUnknown(name));
    // A driver that forgets to name its compatible has a rule of its own, which says more than the linker does.
    const meansToDefine = devices.length === 0 && /DEVICE\w*_DEFINE/.test([...unit.sources][0]?.text ?? '');
    if (meansToDefine && this.macros.log.some((name) => name.includes(OWN_COMPATIBLE)))
      this.macros.unknown ??= OWN_COMPATIBLE;
    if (this.macros.unknown !== undefined || devices.some(({ level }) => level === '')) return undefined;
    return {
      refusals,
      devices,
      functions,
      readsHogs: this.macros.log.some((name) => name.includes('_GPIO_HOGS_')),
      undeclared: [...suspects].flatMap(([name, index]) =>
        introduced.has(name) || this.isInHeaders(name) ? [] : { name, ...this.about(index) },
      ),
      uses: used
        .filter((index) => !own.has(code.textAt(index)))
        .map((index) => ({
          ordinal: Number(DEVICE.exec(code.textAt(index))?.[1]),
          isKept: kept?.has(index) === true,
          span: this.placeAt(index),
        })),
    };
  }

  private about(index: number): { span: Span; restsOn: string[] } {
    const { logLengths } = this.unit;
    const length = logLengths[index] ?? 0;
    // A macro's arguments are expanded before its first token comes out, so the whole of that stretch counts.
    const from = Math.min(length - LOOK_BACK, logLengths[logLengths.indexOf(length) - 1] ?? 0);
    const names = new Set(this.macros.log.slice(Math.max(0, from), length).reverse());
    return { span: this.placeAt(index), restsOn: [...names].slice(0, MOST_NEAR) };
  }

  /** A driver's macro for its instances is called far below its lines, so the nearest word that the driver spells is taken. */
  private placeAt(index: number): Span {
    const { tokens } = this.code;
    const call = tokens[index]?.call;
    for (let at = index, token; call && at > index - LOOK_BACK && (token = tokens[at]) && token.call === call; at--)
      if (token.source === call.source && token.kind === 'name') return token.source.span(token.start, token.end);
    return placeOf(tokens[index] as Token);
  }

  /** As `LL_DIV_60` is, when a macro pastes a property's value onto `LL_DIV_` and only other numbers have a macro. */
  private isPastedNumber(index: number): boolean {
    const { text, start, end } = this.code.tokens[index] as Token;
    const [, stem, ending = ''] = (text.length === end - start ? undefined : NUMBERED.exec(text)) ?? [];
    const hasMacro = (number: number): boolean => this.macros.written(`${stem}${number}${ending}`) !== undefined;
    return stem !== undefined && [1, 2, 3, 4, 8, 16].filter(hasMacro).length > 1;
  }

  private isInHeaders(name: string): boolean {
    const word = new RegExp(`\\b${name}\\b`);
    return !LEFT_OVER.test(name) && [...this.unit.sources].some(({ text }) => text.includes(name) && word.test(text));
  }

  private refusalAt(index: number): Refusal[] {
    const { code, unit, macros } = this;
    const [condition, message] = code.itemsIn(index + 1);
    if (!condition || constantIn(code, condition, (name) => this.lengthOf(name, index)) !== 0n) return [];
    const spelt = code.tokens.slice(...condition).flatMap((token) => suppliedBy(token) ?? []);
    const asked = macros.log.slice(unit.logLengths[index], unit.logLengths[condition[1]]);
    const strings = code.tokens.slice(...(message ?? [0, 0])).filter(({ kind }) => kind === 'string');
    const { source, start, end } = code.tokens[index] as Token;
    const { span, restsOn } = this.about(index);
    return [
      {
        span: source === unit.tokens[index]?.call?.source || !unit.tokens[index]?.call ? source.span(start, end) : span,
        words: strings.map(({ text }) => unescape(text.slice(1, -1))).join(''),
        restsOn: [...spelt, ...asked],
        near: restsOn,
      },
    ];
  }

  /** Only for an array whose length its initialiser gives, one element after another. */
  private lengthOf(name: string, before: number): bigint | undefined {
    const { code } = this;
    const [from] = this.declarations.findLast((each) => each.name === name && each.body[0] < before)?.body ?? [];
    if (from === undefined || code.textAt(from) !== '{' || code.textAt(from - 3) + code.textAt(from - 2) !== '[]')
      return undefined;
    const items = code.textAt(from - 4) === name ? code.itemsIn(from) : undefined;
    return items?.every(([first]) => code.textAt(first) === '{') ? BigInt(items.length) : undefined;
  }

  private startAt(index: number, level: Range, priority: Range): Start {
    const { code } = this;
    const isOneToken = priority[1] === priority[0] + 1;
    const number = isOneToken ? constantIn(code, priority) : undefined;
    const option = suppliedBy(code.tokens[priority[0]] as Token);
    return {
      span: this.placeAt(index),
      level: level[1] === level[0] + 1 ? code.textAt(level[0]) : '',
      priority: number === undefined ? undefined : Number(number),
      option: option?.startsWith('CONFIG_') ? option : undefined,
    };
  }
}

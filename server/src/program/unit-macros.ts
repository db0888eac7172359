/** The macros of one source file, as they stand while it is preprocessed, and what it has asked of the supplied ones. */
import type { Macro } from '../preprocessor/macro';
import type { Flags } from '../project/configure/compilation';
import { LayeredMap } from '../text/layered-map';
import type { Directive } from './directives';
import type { Generated } from './generated/tree-macros';
import type { Headers, MacroPlace } from './headers';
import { COMPILER_DEFINES, isSupplied, MAY_BE_THE_TOOLCHAINS, type SuppliedMacros } from './supplied-macros';

export const ASSERTION = 'BUILD_ASSERT';
export const DEVICE_DEFINITION = 'Z_DEVICE_DEFINE';
export const START_FUNCTION = 'SYS_INIT';
export const ARRAY_LENGTH = 'ARRAY_SIZE';
/** Their expansions are huge, and in some configurations leave out their arguments. */
export const LOGGING = /^(Z_LOG(_HEXDUMP|_INSTANCE|_HEXDUMP_INSTANCE|_PRINTK)?|LOG_MODULE_(REGISTER|DECLARE)|assert)$/;

/** Calls of these are left as they are written, since that tells more than what they expand to. */
export const isLeftAlone = (name: string): boolean =>
  name === ASSERTION ||
  name === DEVICE_DEFINITION ||
  name === START_FUNCTION ||
  name === ARRAY_LENGTH ||
  LOGGING.test(name);

/** `IS_ENABLED` and `COND_CODE_0` test a macro by pasting it onto these. */
const TESTED = /^_[XZ]{4}DT_/;

export class UnitMacros extends LayeredMap<Macro> {
  /** The result holds for as long as the supplied macros have these texts. */
  readonly asked = new Map<string, Generated>();
  /** The supplied macros that were asked for, in order and with repeats. */
  readonly log: string[] = [];
  /** This is the first name on which the result rests and that we know nothing of. */
  unknown: string | undefined;
  /** A condition in the source file itself is being read, and not one of a header. */
  isDeciding = false;
  /** While this is set, it takes note of every name that is looked up. */
  lookedUp: Map<string, Macro | undefined> | undefined;
  private readonly known = new Map<string, Macro>();
  private readonly passed = new Map<Directive, number>();
  private readonly defined = new Map<string, { readonly macro: Macro | undefined; readonly time: number }>();
  private readonly doubtful: ReadonlySet<string>;
  private time = 0;

  constructor(
    private readonly headers: Headers,
    private readonly supplied: SuppliedMacros,
    { defines, doubtful }: Flags,
  ) {
    super();
    this.doubtful = new Set(doubtful);
    if (this.doubtful.has('')) this.unknown = "the compiler's flags";
    const order = supplied.textOf('CONFIG_BIG_ENDIAN') ? 'BIG' : 'LITTLE';
    const width = supplied.textOf('CONFIG_64BIT') ? 8 : 4;
    const ofTarget = [
      `__BYTE_ORDER__=__ORDER_${order}_ENDIAN__`,
      `__SIZEOF_POINTER__=${width}`,
      `__SIZEOF_LONG__=${width}`,
    ];
    for (const define of [...COMPILER_DEFINES, ...ofTarget, ...defines]) {
      const [, name = '', parameters = '', value = '1'] = /^(\w+)([^=]*)(?:=(.*))?/s.exec(define) ?? [];
      this.define(name, headers.macroFor(name, `${parameters} ${value}`));
    }
  }

  /** An undefined macro stands for an `#undef`. */
  define(name: string, macro: Macro | undefined): void {
    this.defined.set(name, { macro, time: ++this.time });
    this.known.delete(name);
  }

  /** Takes in a header's stretch of `#define` and `#undef` lines at once. */
  pass(stretch: Directive): void {
    this.passed.set(stretch, ++this.time);
    if (this.known.size > 0) this.known.clear();
  }

  override get(name: string): Macro | undefined {
    const macro = this.lookUp(name);
    this.lookedUp?.set(name, macro);
    return macro;
  }

  private lookUp(name: string): Macro | undefined {
    const known = this.known.get(name);
    if (known) return known;
    const macro = this.written(name);
    if (!macro && isSupplied(name)) return this.supply(name);
    if (this.doubtful.has(name)) this.unknown ??= name;
    else if (!macro && this.isDeciding && MAY_BE_THE_TOOLCHAINS.test(name)) this.unknown ??= name;
    if (!macro && name.startsWith('_') && TESTED.test(name) && this.isUnknown(name)) this.unknown ??= name;
    const result = isLeftAlone(name) && !this.isDeciding ? undefined : macro;
    // While the source file's own code is read, the same few thousand names are asked for again and again.
    if (result && !isLeftAlone(name)) this.known.set(name, result);
    return result;
  }

  /** Whether the name holds that of a tree's macro which a release may generate, and we do not. */
  isUnknown(name: string): boolean {
    return this.supplied.textOf(name.slice(name.indexOf('DT_'))) === null;
  }

  /** Returns the macro as the files and flags define it. */
  written(name: string): Macro | undefined {
    const own = this.defined.get(name);
    let latest: MacroPlace | undefined;
    let time = own?.time ?? 0;
    for (let place = this.headers.places.get(name); place; place = place.other) {
      const passed = this.passed.get(place.stretch) ?? 0;
      if (passed > time) [latest, time] = [place, passed];
    }
    return latest ? latest.macro : own?.macro;
  }

  private supply(name: string): Macro | undefined {
    const text = this.supplied.textOf(name);
    this.asked.set(name, text);
    this.log.push(name);
    // A tree's macro is pasted together in steps, and the names on the way are no macros. So those count only when tested.
    if ((text === null && name.startsWith('CONFIG_')) || this.doubtful.has(name)) this.unknown ??= name;
    return typeof text === 'string' ? this.headers.macroFor(name, text) : undefined;
  }
}

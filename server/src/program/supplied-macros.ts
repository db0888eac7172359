/** The macros that no file of the workspace defines: the options, the devicetree's, and the compiler's own. */
import type { Configuration } from '../kconfig/configuration';
import { memo } from '../text/memo';
import type { Source } from '../text/source';
import { isTreeMacro, type Generated, type TreeMacros } from './generated/tree-macros';

/** Zephyr's headers choose their macros by these. The rest of what a compiler defines is not known. */
export const COMPILER_DEFINES =
  `__GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __STDC__ __STDC_VERSION__=199901L __CHAR_BIT__=8
  __ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __has_builtin(x)=0 __has_attribute(x)=0 __has_extension(x)=0
  __has_feature(x)=0 true=1 false=0`.split(/\s+/);

/** These may come from the compiler or its C library, or from a header that the build generates. */
export const MAY_BE_THE_TOOLCHAINS =
  /^__(?!cplusplus)[a-z]|^_+(WIN|CYGWIN|APPLE|ELF|I?LP\d)|^__(ARM|XTENSA|ARC|SIZE|VFP|SOFTFP|U?INT|LONG|BYTE|OPTIMIZE|NEWLIB|PICOLIBC|GLIBC)|^(U?(INT|LONG|LLONG|CHAR|SHRT)\w*|S?SIZE|PATH|NAME)_(MAX|MIN|BIT)$|^(KERNEL|ZEPHYR|APP)_?(VERSION|PATCH)/;

export const isSupplied = (name: string): boolean => name.startsWith('CONFIG_') || isTreeMacro(name);

export class SuppliedMacros {
  private readonly texts = new Map<string, Generated>();

  constructor(
    readonly tree: TreeMacros,
    readonly configuration: Configuration,
  ) {}

  textOf(name: string): Generated {
    return memo(this.texts, name, () => (name.startsWith('CONFIG_') ? this.ofOption(name) : this.tree.get(name)));
  }

  /** As `autoconf.h` has it. */
  private ofOption(name: string): Generated {
    const { configuration } = this;
    const symbol = configuration.model.symbols.get(name.slice('CONFIG_'.length));
    if (!symbol?.type) return undefined;
    const { value, isInDoubt, isWritten } = configuration.outcomeOf(symbol);
    if (isInDoubt) return null;
    if (!isWritten || (symbol.isSwitch && value !== 'y')) return undefined;
    if (symbol.type === 'string') return ` ${JSON.stringify(value)}`;
    return ` ${symbol.isSwitch ? 1 : symbol.type === 'hex' ? value.replace(/^(0x)?/i, '0x') : value}`;
  }
}

/** Returns the supplied macro that a token was spelt in. */
export function suppliedBy({ source }: { readonly source: Source }): string | undefined {
  const name = source.path === '' ? /^\w+/.exec(source.text)?.[0] : undefined;
  return name !== undefined && isSupplied(name) ? name : undefined;
}

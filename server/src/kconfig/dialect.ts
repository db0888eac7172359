// Says how the kernel's own Kconfig differs from Kconfiglib, which Zephyr uses. The rest of this folder asks by name.
import type { SymbolType } from './model';

export interface Keyword {
  readonly word: string;
  /** A property is a line of an entry. Any other keyword ends the entry above it. */
  readonly isProperty: boolean;
  /** The type that it gives to a symbol. */
  readonly type: SymbolType | undefined;
}

export interface KconfigDialect {
  readonly keywords: ReadonlyMap<string, Keyword>;
  /**
   * The files probe the compiler, and use variables of a Makefile, so much is unknown. A variable that we lack is then
   * not taken to be empty, and a value is in doubt only if the unknown could change it.
   */
  readonly hasProbes: boolean;
  /** `$NAME` and `${NAME}` in a string stand for a variable of the environment. */
  readonly expandsBareVariables: boolean;
  readonly allowsSpaceAfterPrompt: boolean;
  /** An `imply` gives no more than the symbol's dependencies allow, and a symbol that y implies may still be m. */
  readonly hasWeakImply: boolean;
  /** An int or a hex with no default is zero. Otherwise it has no value. */
  readonly numbersDefaultToZero: boolean;
  /** A dependency that is m is enough for a bool that is selected. */
  readonly boolMayDependOnModule: boolean;
  /** Releases differ on the members of a choice whose prompt alone is hidden, so those are in doubt. */
  readonly doubtsHiddenChoices: boolean;
}

const TYPES = 'bool boolean tristate int hex string';
const OTHER_PROPERTIES = 'prompt default depends select imply range visible option optional help ---help---';
const STRUCTURE = 'choice endchoice menu endmenu if endif comment mainmenu';

function keywordsOf(properties: string, statements: string): ReadonlyMap<string, Keyword> {
  const described = (words: string, isProperty: boolean): [string, Keyword][] =>
    words.split(' ').map((word) => {
      const type = /^(?:def_)?(bool|tristate|int|hex|string)/.exec(word)?.[1] as SymbolType | undefined;
      return [word, { word, isProperty, type }];
    });
  return new Map([...described(properties, true), ...described(statements, false)]);
}

export const KCONFIGLIB: KconfigDialect = {
  keywords: keywordsOf(
    `${TYPES} def_bool def_tristate def_int def_hex def_string ${OTHER_PROPERTIES}`,
    `config menuconfig configdefault ${STRUCTURE} source rsource osource orsource`,
  ),
  hasProbes: false,
  expandsBareVariables: true,
  allowsSpaceAfterPrompt: false,
  hasWeakImply: false,
  numbersDefaultToZero: false,
  boolMayDependOnModule: false,
  doubtsHiddenChoices: false,
};

export const KERNEL_KCONFIG: KconfigDialect = {
  keywords: keywordsOf(
    `${TYPES} def_bool def_tristate ${OTHER_PROPERTIES} modules transitional`,
    `config menuconfig ${STRUCTURE} source`,
  ),
  hasProbes: true,
  expandsBareVariables: false,
  allowsSpaceAfterPrompt: true,
  hasWeakImply: true,
  numbersDefaultToZero: true,
  boolMayDependOnModule: true,
  doubtsHiddenChoices: true,
};

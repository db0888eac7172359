/** Kconfig's options on their way into CMake and out of it. */
import type { Interpreter } from '../../cmake/interpreter';
import type { Span } from '../../text/source';

/** This is an option's value as CMake has it: undefined when it is off, and null when it is not known. */
export type OptionValue = (name: string) => string | undefined | null;

/** This is an assignment that CMake's cache hands to Kconfig, after every fragment. */
export interface CachedOption {
  /** The line is spelt as a fragment would have it. */
  readonly line: string;
  /** An option that the command line gave has no origin. */
  readonly origin: Span | undefined;
}

/** Returns the name in an assignment, with its `CONFIG_`. */
export const optionIn = (line: string): string => line.replace(/=.*/s, '');

/** Zephyr sets these in steps that we do not follow. */
const SET_BY_ZEPHYR = /^(ARCH|SOC_\w+|COMPILER|LINKER|ZEPHYR_TOOLCHAIN_VARIANT|CMAKE_(C|CXX|SYSTEM)_\w+)$/;

export function variablesFrom(valueOf: OptionValue): (name: string, cmake: Interpreter) => string | undefined {
  return (name, cmake) => {
    const value = name.startsWith('CONFIG_') ? valueOf(name) : SET_BY_ZEPHYR.test(name) ? null : undefined;
    return value === null ? cmake.unknown(name) : value;
  };
}

/**
 * The few facts about Zephyr's options that cannot be read from its tree, as of Zephyr 3.4 to 4.3. Each decides nothing
 * in a tree that lacks the options that it names.
 */
import type { Configuration } from '../kconfig/configuration';
import { parseInteger } from '../preprocessor/literals';

const HEAP_MACRO = 'K_HEAP_MEM_POOL_SIZE';
const HEAP_OPTION = 'HEAP_MEM_POOL_SIZE';

/** A fix starts a heap with this many bytes. */
export const FIRST_SIZES: ReadonlyMap<string, string> = new Map([[HEAP_OPTION, '4096']]);

/** CMake tests the first option, and people set one of the others. From `subsys/random/Kconfig` and `subsys/fs/Kconfig`. */
export const USUAL_WAYS: ReadonlyMap<string, readonly string[]> = new Map([
  ['ENTROPY_DEVICE_RANDOM_GENERATOR', ['ENTROPY_GENERATOR', 'TEST_RANDOM_GENERATOR']],
  ['FILE_SYSTEM_LIB_LINK', ['FILE_SYSTEM']],
]);

/** `kernel/CMakeLists.txt` takes the heap's size from `.config`, with what each subsystem asks for. Only 0 is told apart. */
export function computedMacros(configuration: Configuration): Map<string, bigint | undefined> {
  const sizes = configuration.model.defined.filter(
    ({ name }) => name === HEAP_OPTION || name.startsWith('HEAP_MEM_POOL_ADD_SIZE_'),
  );
  const isEmpty = sizes
    .map((each) => configuration.outcomeOf(each))
    .every(({ value, isInDoubt }) => !isInDoubt && !parseInteger(value || '0'));
  return new Map([[HEAP_MACRO, sizes.length > 0 && isEmpty ? 0n : undefined]]);
}

/** Returns the options that a name in a condition stands for. */
export function optionsBehind(name: string): string[] {
  return name === HEAP_MACRO ? [`CONFIG_${HEAP_OPTION}`] : name.startsWith('CONFIG_') ? [name] : [];
}

/** Each row has the functions that take a format, the option without which they print nothing, and whose they are. */
const PRINTERS: readonly (readonly [RegExp, string | undefined, 'zephyr' | 'libc'])[] = [
  [/^printk$/, 'PRINTK', 'zephyr'],
  [/^LOG_(ERR|WRN|INF)$/, 'LOG', 'zephyr'],
  [/^shell_(print|info|warn|error|fprintf)$/, 'SHELL', 'zephyr'],
  [/^snprintk$/, undefined, 'zephyr'],
  [/^(f|s|sn)?printf$/, undefined, 'libc'],
];

export const isPrinter = (name: string): boolean => PRINTERS.some(([names]) => names.test(name));

/**
 * Returns the option to set where a function cannot format floating point. Picolibc formats for Zephyr's functions too,
 * and the minimal C library uses Zephyr's cbprintf. From `lib/os/printk.c`, `lib/libc` and their Kconfig files.
 */
export function floatOptionFor(printer: string, configuration: Configuration): string | undefined {
  const is = (value: string, name: string): boolean => {
    const symbol = configuration.model.find(name);
    const outcome = symbol && configuration.outcomeOf(symbol);
    return outcome?.value === value && !outcome.isInDoubt;
  };
  const ifOff = (name: string): string | undefined => (is('n', name) ? name : undefined);
  const [, needed, owner] = PRINTERS.find(([names]) => names.test(printer)) ?? [];
  if (!owner || (needed !== undefined && !is('y', needed))) return undefined;
  // These logs are formatted on the host.
  if (needed === 'LOG' && ['LOG_DICTIONARY_SUPPORT', 'LOG_MIPI_SYST_ENABLE', 'LOG_FRONTEND'].some((it) => is('y', it)))
    return undefined;
  if (is('y', 'PICOLIBC'))
    return (
      ifOff('PICOLIBC_IO_FLOAT') &&
      ((is('y', 'CBPRINTF_COMPLETE') && ifOff('CBPRINTF_FP_SUPPORT')) || 'PICOLIBC_IO_FLOAT')
    );
  if (configuration.model.find('PICOLIBC') && !is('n', 'PICOLIBC')) return undefined;
  if (owner === 'zephyr' || is('y', 'MINIMAL_LIBC')) return ifOff('CBPRINTF_FP_SUPPORT');
  return is('y', 'NEWLIB_LIBC_NANO') ? ifOff('NEWLIB_LIBC_FLOAT_PRINTF') : undefined;
}

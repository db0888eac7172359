/** Bounds on what reading one build's Kconfig may cost, beside those of `text/limits.ts`. */
export const KCONFIG_LIMITS = {
  /** Lines and operands, in all files together. The same again for calls of macros. */
  parts: 1_500_000,
  symbols: 250_000,
  /** Of the files, each time that they are read. The same again for what macros expand to. */
  characters: 64 * 2 ** 20,
  macroText: 2 ** 20,
  callsPerMacro: 100_000,
  operandsPerLine: 2000,
  badLinesPerFile: 100,
  /** Symbols that each need the next. The longest in Zephyr and Linux has under 100. */
  chain: 300,
} as const;

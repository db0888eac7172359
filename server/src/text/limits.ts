/** These limits bound what one input may cost. docs/reference/limits.md compares them with real files. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  includeDepth: 200,
  includesPerInput: 20_000,
  /** Of an input and all that it includes, each time that it does. */
  includedCharacters: 16_000_000,
  /** Of what the preprocessor and `/include/` leave for the parser. */
  preprocessedCharacters: 4_000_000,
  binaryBytes: 8 * 1024 * 1024,
  statements: 100_000,
  cells: 500_000,
  syntaxErrors: 1000,
  numberBits: 1024,
  /** Of nodes, macro arguments and YAML collections. */
  nesting: 200,
  expressionNesting: 1000,
  expandedTokens: 2_000_000,
  /** Of one C file, whose macros go through many rounds. */
  compiledTokens: 20_000_000,
  yamlValues: 200_000,
} as const;

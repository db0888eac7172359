/** Bounds on what one input may cost. Each is far above anything in Zephyr's tree. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  includeDepth: 200,
  includesPerInput: 20_000,
  /** Of nodes, parentheses, macro arguments and YAML collections. */
  nesting: 200,
  expandedTokens: 5_000_000,
  yamlValues: 200_000,
} as const;

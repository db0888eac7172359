import type { Rule } from '../../../rule';

export const PIN_RULES: readonly Rule[] = [];

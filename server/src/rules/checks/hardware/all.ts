import type { Rule } from '../../rule';
import { PIN_RULES } from './pins/all';

export const HARDWARE_RULES: readonly Rule[] = [...PIN_RULES];

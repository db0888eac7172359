import type { Rule } from '../../../rule';
import { pinConflict } from './pin-conflict';
import { pinRange } from './pin-range';

export const PIN_RULES: readonly Rule[] = [pinConflict, pinRange];

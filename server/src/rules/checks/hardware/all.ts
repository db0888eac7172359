import type { Rule } from '../../rule';
import { afterSchemas, orBySchemas } from '../schema/all';
import { addressConflict } from './address-conflict';
import { busAddress } from './bus-address';
import { canConfig } from './can-config';
import { chipSelect } from './chip-select';
import { keymapLayout } from './keymap-layout';
import { partitionLayout } from './partition-layout';
import { PIN_RULES } from './pins/all';

export const HARDWARE_RULES: readonly Rule[] = [
  ...[addressConflict, busAddress].map(afterSchemas),
  ...[chipSelect, ...PIN_RULES, partitionLayout].map(orBySchemas),
  afterSchemas(canConfig),
  keymapLayout,
];

/** Lists the SDKs that have code of their own here. */
import { nordic } from './nordic/nordic';
import type { Sdk } from './sdk';
import { zmk } from './zmk/zmk';

export const SDKS: readonly Sdk[] = [nordic, zmk];

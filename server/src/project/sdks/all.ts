import { nordic } from './nordic/nordic';
import type { Sdk } from './sdk';

export const SDKS: readonly Sdk[] = [nordic];

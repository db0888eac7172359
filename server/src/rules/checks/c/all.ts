import type { CRule } from './context';
import { errorDirective } from './error-directive';
import { missingDriver } from './missing-driver';
import { missingProperty } from './missing-property';
import { nodeDisabled } from './node-disabled';
import { undefinedLabel } from './undefined-label';

export const C_RULES: readonly CRule[] = [undefinedLabel, missingProperty, nodeDisabled, missingDriver, errorDirective];

import { cellCount } from './cell-count';
import { dependencyLoop } from './dependency-loop';
import { deprecatedProperty } from './deprecated-property';
import { duplicateLabel } from './duplicate-label';
import { includeNotFound } from './include-not-found';
import { invalidBinding } from './invalid-binding';
import { invalidName } from './invalid-name';
import { invalidValue } from './invalid-value';
import { missingProperty } from './missing-property';
import { nodeDisabled } from './node-disabled';
import { parentDisabled } from './parent-disabled';
import { referenceDisabled } from './reference-disabled';
import { syntaxError } from './syntax-error';
import { undefinedLabel } from './undefined-label';
import { undefinedMacro } from './undefined-macro';
import { unitAddress } from './unit-address';
import { unknownCompatible } from './unknown-compatible';
import { unknownProperty } from './unknown-property';
import { wrongBus } from './wrong-bus';
import { wrongType } from './wrong-type';
import type { Rule } from '../../rule';
import { HARDWARE_RULES } from '../hardware/all';
import { evenWithNoBase } from '../no-base/all';
import { andBySchemas, orBySchemas, schemaViolation } from '../schema/all';

export const RULES_BY_AREA: Readonly<Record<string, readonly Rule[]>> = {
  Source: [
    syntaxError,
    andBySchemas(includeNotFound),
    undefinedMacro,
    undefinedLabel,
    duplicateLabel,
    andBySchemas(invalidName),
  ],
  Bindings: [
    ...[missingProperty, deprecatedProperty, unknownProperty, wrongType, invalidValue, cellCount].map(orBySchemas),
    unitAddress,
    ...[unknownCompatible, wrongBus, invalidBinding, dependencyLoop].map(orBySchemas),
    schemaViolation,
  ],
  Status: [nodeDisabled, parentDisabled, referenceDisabled].map(orBySchemas),
  Hardware: HARDWARE_RULES,
};

export const DEVICETREE_RULES: readonly Rule[] = Object.values(RULES_BY_AREA).flat().map(evenWithNoBase);

import { cellCount } from './checks/cell-count';
import { dependencyLoop } from './checks/dependency-loop';
import { deprecatedProperty } from './checks/deprecated-property';
import { duplicateLabel } from './checks/duplicate-label';
import { includeNotFound } from './checks/include-not-found';
import { invalidBinding } from './checks/invalid-binding';
import { invalidName } from './checks/invalid-name';
import { invalidValue } from './checks/invalid-value';
import { missingProperty } from './checks/missing-property';
import { nodeDisabled } from './checks/node-disabled';
import { parentDisabled } from './checks/parent-disabled';
import { referenceDisabled } from './checks/reference-disabled';
import { syntaxError } from './checks/syntax-error';
import { undefinedLabel } from './checks/undefined-label';
import { undefinedMacro } from './checks/undefined-macro';
import { unitAddress } from './checks/unit-address';
import { unknownCompatible } from './checks/unknown-compatible';
import { unknownProperty } from './checks/unknown-property';
import { wrongBus } from './checks/wrong-bus';
import { wrongType } from './checks/wrong-type';
import type { Rule } from './rule';

export const RULES_BY_AREA: Readonly<Record<string, readonly Rule[]>> = {
  Source: [syntaxError, includeNotFound, undefinedMacro, undefinedLabel, duplicateLabel, invalidName],
  Bindings: [
    missingProperty,
    deprecatedProperty,
    unknownProperty,
    wrongType,
    invalidValue,
    cellCount,
    unitAddress,
    unknownCompatible,
    wrongBus,
    invalidBinding,
    dependencyLoop,
  ],
  Status: [nodeDisabled, parentDisabled, referenceDisabled],
};

export const ALL_RULES: readonly Rule[] = Object.values(RULES_BY_AREA).flat();

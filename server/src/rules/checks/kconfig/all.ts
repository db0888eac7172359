import type { KconfigRule } from '../../rule';
import { dependencyLoop } from './dependency-loop';
import { deprecatedSymbol } from './deprecated-symbol';
import { forcedValue } from './forced-value';
import { includeNotFound } from './include-not-found';
import { invalidDefinition } from './invalid-definition';
import { invalidValue } from './invalid-value';
import { missingDriver } from './missing-driver';
import { overriddenAssignment } from './overridden-assignment';
import { promptlessSymbol } from './promptless-symbol';
import { syntaxError } from './syntax-error';
import { undefinedSymbol } from './undefined-symbol';
import { unmetDependency } from './unmet-dependency';

export const KCONFIG_RULES: readonly KconfigRule[] = [
  syntaxError,
  includeNotFound,
  undefinedSymbol,
  invalidValue,
  promptlessSymbol,
  unmetDependency,
  forcedValue,
  overriddenAssignment,
  deprecatedSymbol,
  dependencyLoop,
  invalidDefinition,
  missingDriver,
];

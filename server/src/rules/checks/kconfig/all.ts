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

/** Linux's Kconfig complains of these at most, and goes on. */
function onlyWarningInLinux(rule: KconfigRule): KconfigRule {
  return {
    ...rule,
    explanation: `${rule.explanation} In Linux's files it is never an error.`,
    *check(context) {
      for (const finding of rule.check(context))
        yield context.isLinux && finding.severity === 'error' ? { ...finding, severity: 'warning' } : finding;
    },
  };
}

export const KCONFIG_RULES: readonly KconfigRule[] = [
  syntaxError,
  includeNotFound,
  ...[undefinedSymbol, invalidValue, promptlessSymbol, unmetDependency].map(onlyWarningInLinux),
  forcedValue,
  overriddenAssignment,
  deprecatedSymbol,
  dependencyLoop,
  onlyWarningInLinux(invalidDefinition),
  missingDriver,
];

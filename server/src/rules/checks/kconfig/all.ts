import type { Configuration } from '../../../kconfig/configuration';
import { memo } from '../../../text/memo';
import type { Finding, KconfigRule } from '../../rule';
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

/** Most edits to an overlay leave the configuration as it is, and so the findings of a rule that looks at no node. */
function oncePerConfiguration(rule: KconfigRule): KconfigRule {
  const known = new WeakMap<Configuration, Finding[]>();
  return { ...rule, check: (context) => memo(known, context.configuration, () => [...rule.check(context)]) };
}

export const KCONFIG_RULES: readonly KconfigRule[] = [
  oncePerConfiguration(syntaxError),
  oncePerConfiguration(includeNotFound),
  ...[undefinedSymbol, invalidValue, promptlessSymbol].map(onlyWarningInLinux).map(oncePerConfiguration),
  onlyWarningInLinux(unmetDependency),
  forcedValue,
  oncePerConfiguration(overriddenAssignment),
  oncePerConfiguration(deprecatedSymbol),
  oncePerConfiguration(dependencyLoop),
  oncePerConfiguration(onlyWarningInLinux(invalidDefinition)),
  missingDriver,
];

/** Runs a list of rules, as each declares. */
import type { Dialect } from '../project/plan';
import type { Declaration, Finding, Found } from './rule';

/** When it is given, a rule that throws is reported there, and costs only its own findings. */
export type OnFault = ((error: unknown) => void) | undefined;

export function run<Each extends Declaration>(
  rules: readonly Each[],
  dialect: Dialect,
  onFault: OnFault,
  check: (rule: Each) => Iterable<Finding, void, void>,
): Found[] {
  const found: Found[] = [];
  for (const rule of rules) {
    if (rule.dialects?.includes(dialect) === false) continue;
    const { code, curedBy, onlyWarnsIn, givesWayTo } = rule;
    try {
      const own = Array.from(check(rule), (finding): Found => {
        const severity = finding.severity === 'error' && dialect === onlyWarnsIn ? 'warning' : finding.severity;
        return { code, curedBy, ...finding, severity, rule };
      });
      const isTold = (each: Found): boolean => found.some((other) => givesWayTo?.(other, each) && covers(other, each));
      for (const each of givesWayTo ? own.filter((finding) => !isTold(finding)) : own) found.push(each);
    } catch (error) {
      if (!onFault) throw error;
      onFault(error);
    }
  }
  return found;
}

/** Whether the first finding is more than a note, and stands on some of the same text as the second. */
export function covers({ severity, places: [a] }: Finding, { places: [b] }: Finding): boolean {
  return severity !== 'info' && !!a && a.source === b?.source && a.start < b.end && b.start < a.end;
}

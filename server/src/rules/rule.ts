import type { Node } from '../devicetree/node';
import type { Fix } from '../text/edit';
import type { Span } from '../text/source';
import type { Context } from './context';
import type { KconfigContext } from './kconfig/context';

export const SEVERITIES = ['error', 'warning', 'info', 'hint'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Related {
  readonly span: Span;
  readonly message: string;
  /** The path of the node that is the other party to a conflict. */
  readonly party?: string;
}

export interface Finding {
  /** `error` only where the real build stops. */
  readonly severity: Severity;
  readonly message: string;
  /** Every place that has a part in it, the most telling first. It is reported at the first that is the user's. */
  readonly places: readonly (Span | undefined)[];
  readonly node?: Node;
  /** The file of the binding that was broken. */
  readonly binding?: string;
  readonly related?: readonly Related[];
  /** The module whose absence is the cause. */
  readonly lacksModule?: string;
  /** Worked out only when someone asks. */
  readonly fixes?: () => readonly (Fix | undefined)[];
}

export interface Rule<Subject = Context> {
  readonly code: string;
  /** For the manual. */
  readonly explanation: string;
  check(context: Subject): Iterable<Finding, void, void>;
}

export type KconfigRule = Rule<KconfigContext>;

export interface Coded {
  readonly code: string;
  readonly finding: Finding;
}

/** With `onFault`, a rule that throws is reported there and costs only its own findings. */
export function findingsOf<Subject>(
  rules: readonly Rule<Subject>[],
  subject: Subject,
  onFault: ((error: unknown) => void) | undefined,
): Coded[] {
  return rules.flatMap((rule) => {
    try {
      return Array.from(rule.check(subject), (finding) => ({ code: rule.code, finding }));
    } catch (error) {
      if (!onFault) throw error;
      onFault(error);
      return [];
    }
  });
}

export function related(span: Span | undefined, message: string, party?: Node): Related[] {
  return span ? [{ span, message, party: party?.path }] : [];
}

/** What a rule is: what it declares about itself, and what it finds. */
import type { Node } from '../devicetree/node';
import type { Dialect } from '../project/plan';
import type { Fix } from '../text/edit';
import type { Span } from '../text/source';
import type { Context } from './context';
import type { KconfigContext } from './kconfig/context';
import type { NodesToCheck } from './nodes-to-check';

export const SEVERITIES = ['error', 'warning', 'info', 'hint'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a file or a line that we could not follow might bring: more devicetree, more Kconfig symbols, or other values. */
export type Cure = 'devicetree' | 'symbols' | 'values';

export interface Related {
  readonly span: Span;
  readonly message: string;
  /** The path of the node that is the other party to a conflict. */
  readonly party?: string;
}

export interface Finding {
  /** It is `error` only where the real build stops. */
  readonly severity: Severity;
  readonly message: string;
  /** Every place that is involved, the most telling first. It is reported at the first that is the user's. */
  readonly places: readonly (Span | undefined)[];
  readonly node?: Node;
  /** The file of the binding that was broken. */
  readonly binding?: string;
  readonly related?: readonly Related[];
  /** The module whose absence is the cause. */
  readonly lacksModule?: string;
  /** These two are given only where they differ from the rule's. */
  readonly code?: string;
  readonly curedBy?: Cure;
  /** Findings that share a code and this text are reported once. Without it, those that share a code and a place are. */
  readonly mistake?: string;
  /** Fixes are worked out only when someone asks for them. */
  readonly fixes?: () => readonly (Fix | undefined)[];
}

export interface CodedFinding extends Finding {
  readonly code: string;
}

/** What any rule may declare. Whatever it leaves out has the safe meaning. */
export interface Declaration {
  readonly code: string;
  /** The manual shows this. A rule without one only adds findings to the codes of other rules. */
  readonly explanation?: string;
  /** The rule runs for these dialects only. Without them, it runs for all. */
  readonly dialects?: readonly Dialect[];
  /** The tools of this dialect complain at most and go on, so there the rule's errors are warnings. */
  readonly onlyWarnsIn?: Dialect;
  /** When the build has something unread that might bring this, the rule's errors are warnings that say so. */
  readonly curedBy?: Cure;
  /** The rule is about the form of the user's own lines, so it is trusted even where the stock board comes out wrong. */
  readonly holdsInAnySdk?: boolean;
  /** The rule is about how a whole file is saved, so it reports in that file, whoever owns it. */
  readonly isAboutFiles?: boolean;
  /** A finding is dropped where one that an earlier rule found, and that passes this test, already stands. */
  readonly givesWayTo?: (earlier: Found, own: Found) => boolean;
}

export interface Rule<Subject> extends Declaration {
  check(subject: Subject): Iterable<Finding, void, void>;
}

export interface DevicetreeRule extends Declaration {
  /**
   * Without a scope, the rule is given every node after every edit. With `surroundings` it promises to judge a node only
   * by its ancestors, its children and what it refers to, and is given just the nodes for which those have changed.
   */
  readonly scope?: 'surroundings';
  check(context: Context, nodes: NodesToCheck): Iterable<Finding, void, void>;
}

export interface KconfigRule extends Rule<KconfigContext> {
  /** Without a scope, the rule runs after every edit. With `options` it looks at no node, and runs when a value may change. */
  readonly scope?: 'options';
}

/** A finding, with the rule that found it. */
export interface Found extends CodedFinding {
  readonly rule: Declaration;
}

export function related(span: Span | undefined, message: string, party?: Node): Related[] {
  return span ? [{ span, message, party: party?.path }] : [];
}

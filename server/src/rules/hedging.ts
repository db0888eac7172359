import type { Unread } from '../project/unread';
import type { Finding } from './rule';

/** The rules that miss a node, a property, a header, a binding or a file, which another input or root could bring. */
export const CURABLE_BY_INPUTS: ReadonlySet<string> = new Set([
  'include-not-found',
  'undefined-macro',
  'undefined-label',
  'missing-property',
  'unknown-compatible',
  'file-not-applied',
]);

/** A finding that something unread may cure is no error, says why, and has no sure fix. */
export function hedged(finding: Finding, unread: Unread | undefined): Finding {
  if (!unread) return finding;
  return {
    ...finding,
    severity: finding.severity === 'error' ? 'warning' : finding.severity,
    message: `${finding.message} This leaves out ${unread.what}, which may change that.`,
    fixes: () => finding.fixes?.().map((fix) => fix && { ...fix, isPreferred: false }) ?? [],
  };
}

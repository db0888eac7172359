/** Lets a diagnostic be kept after its build is gone. */
import type { Diagnostic } from './diagnose';

/** A diagnostic's lazy fixes would keep its whole build in memory. */
export function detached(diagnostic: Diagnostic): Diagnostic {
  const fixes = diagnostic.fixes();
  return { ...diagnostic, fixes: () => fixes };
}

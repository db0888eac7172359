import type { Choice } from '../../build/choice';
import { unitOf } from '../../c/units';
import type { DiagnoseOptions, Diagnostic } from '../../rules/diagnose';
import { diagnoseC } from '../../rules/diagnose-c';
import { asConfigured } from '../companions';

/** A C file's findings in a build of the caller's choosing. */
export function checkCFile(choice: Choice, file: string, { severities }: DiagnoseOptions): Diagnostic[] {
  const source = choice.build.current().files.read(file);
  if (!source || choice.build.plan.board === undefined) return [];
  return asConfigured(diagnoseC(choice, unitOf(choice.build, source)), severities);
}

import type { Failure } from '../../../bindings/dt-schema/evaluator';
import { wordsOf } from './string-lists';

type NoBranch = Extract<Failure, { kind: 'no-branch' }>;

/** A failed `oneOf` is told by one failure of the branch that its author most likely meant. */
export function nearestFailure(failure: Failure): Failure {
  if (failure.kind !== 'no-branch' || missingAlternatives(failure)) return failure;
  const best = Math.min(...failure.branches.map(distanceOf));
  const failures = failure.branches
    .filter((branch) => distanceOf(branch) === best)
    .flatMap((branch) => branch.find(({ kind }) => kind !== 'echo') ?? []);
  const [first] = failures;
  if (!first) return failure;
  const merged = withAllChoices(first, failures);
  return nearestFailure({ ...merged, path: [...failure.path, ...merged.path] });
}

/** Where each branch lacks only properties, what would satisfy each. */
export function missingAlternatives({ branches }: NoBranch): string[][] | undefined {
  const missing = branches.map((branch) => {
    const [only] = branch;
    if (branch.length === 1 && only?.kind === 'no-branch' && only.path.length === 0) return missingAlternatives(only);
    const names = branch.flatMap((each) => (each.kind === 'required' && each.path.length === 0 ? each.name : []));
    return names.length === branch.length ? [names] : undefined;
  });
  return missing.length > 0 && missing.every((each) => each !== undefined) ? missing.flat() : undefined;
}

function distanceOf(branch: readonly Failure[]): number {
  return branch.reduce((sum, failure) => sum + weightOf(failure), 0);
}

/** A branch for another kind of value, or for another device, is far off however little else is wrong with it. */
function weightOf(failure: Failure): number {
  if (failure.kind === 'echo') return 0;
  if (failure.kind === 'no-branch') return Math.min(...failure.branches.map(distanceOf));
  if (failure.kind === 'not-a-node' || failure.path[0] === 'compatible') return 100;
  if (failure.kind !== 'value') return 1;
  const { keyword, indexes, found } = failure.mismatch;
  if (indexes.length === 0 && failure.path.length === 0 && (keyword === 'type' || typeof found === 'object'))
    return keyword.endsWith('Items') ? 1 : 100;
  // A string that is only in the wrong place speaks for its branch.
  if (typeof found === 'string' && failure.schema.tuple?.some((item) => wordsOf(item).includes(found))) return 0.3;
  return indexes[0] === 0 && typeof found === 'string' ? 5 : 2;
}

/** Branches that are equally near, and differ in the values for one place, offer all of those values. */
function withAllChoices(first: Failure, failures: readonly Failure[]): Failure {
  const placeOf = (failure: Failure): string | undefined =>
    failure.kind === 'value' && /^(enum|const)$/.test(failure.mismatch.keyword)
      ? [...failure.path, ...failure.mismatch.indexes].join()
      : undefined;
  if (first.kind !== 'value' || placeOf(first) === undefined) return first;
  const wanted = failures.flatMap((each) =>
    each.kind === 'value' && placeOf(each) === placeOf(first) ? each.mismatch.wanted : [],
  );
  return { ...first, mismatch: { ...first.mismatch, keyword: 'enum', wanted: [...new Set(wanted)] } };
}

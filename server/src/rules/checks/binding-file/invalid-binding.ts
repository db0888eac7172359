/** What is wrong with a binding that is open, whether or not any build loads it. */
import { problemsUnder } from '../../../bindings/binding';
import type { Conventions } from '../../../bindings/conventions';
import type { BindingLibrary } from '../../../bindings/library';
import type { Source } from '../../../text/source';
import type { Rule } from '../../rule';

export interface BindingFile {
  readonly source: Source;
  readonly library: BindingLibrary;
  readonly conventions: Conventions;
  readonly isVendors: boolean;
}

export const invalidBindingFile: Rule<BindingFile> = {
  code: 'invalid-binding',
  *check({ source, library, conventions, isVendors }) {
    if (source.text.trim() === '') return;
    const binding = library.read(source.path);
    for (const { message, span, fix, isFatal, isOfWholeBinding } of problemsUnder(conventions, binding)) {
      // In a vendor's binding, what we do not understand is taken to be newer than we are.
      if (span.source.path !== source.path || (isVendors && !isFatal)) continue;
      // A file with no compatible is only there to be included, so it need not be whole.
      if (binding.compatible === undefined && isOfWholeBinding) continue;
      yield {
        severity: 'error',
        message,
        places: [span],
        binding: source.path,
        fixes: () => [fix],
        mistake: `${span.start} ${message}`,
      };
    }
  },
};

/** A driver's own checks, in its own words. */
import { related } from '../../rule';
import type { ProgramRule } from './context';

export const driverAssertion: ProgramRule = {
  code: 'driver-assertion',
  explanation:
    'A `BUILD_ASSERT` or an `#error` in a source file that this build compiles fails for a node or an option of yours.',
  *check(context) {
    for (const file of context.files) {
      for (const { span, words, restsOn, near } of file.facts.refusals) {
        const [nodes, nearby] = [context.nodesBehind(restsOn), context.nodesBehind(near)];
        const [node = nearby.find((each) => context.linesMaking(each).length > 0)] = nodes;
        const places = context.usersAmong(
          span,
          context.linesBehind(restsOn),
          nodes.flatMap((each) => context.linesMaking(each)),
          context.linesBehind(restsOn.length > 0 ? [] : near),
          (restsOn.length > 0 ? [] : nearby).flatMap((each) => context.linesMaking(each)),
          context.linesSetting(file.compiled.options),
        );
        const subject = node ? ` for ${node.displayName}` : '';
        yield {
          severity: 'error',
          message: `${context.nameOf(file)} refuses to compile${subject}${words ? `: "${words}"` : '. One of its assertions fails.'}`,
          places,
          node,
          related: related(span, 'The check is here'),
        };
      }
    }
  },
};

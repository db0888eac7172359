import type { Evaluation } from '../../../c/evaluator';
import type { Node } from '../../../devicetree/node';
import { listOf } from '../../../text/phrases';
import { describeLack, type CRule } from './context';
import { enablingWithBus } from './node-disabled';
import { respellingOf } from './respelling';

export const errorDirective: CRule = {
  code: 'error-directive',
  explanation: 'An `#error` is reached, because the devicetree fails the test in the `#if` around it.',
  *check(context) {
    const { unit, devicetree, board } = context;
    const { stop } = unit;
    if (stop?.span.source !== unit.source || stop.questions.length === 0) return;
    const lacks = stop.questions.flatMap(({ lack }) => lack ?? []);
    const disabled = stop.questions.flatMap(disabledIn);
    const reasons = new Set([
      ...lacks.map((lack) => describeLack(lack, board)),
      ...disabled.map((node) => `${node.displayName} is ${node.status}`),
    ]);
    const [lack] = reasons.size === 1 ? lacks : [];
    const respelling = lack && respellingOf(lack, context.spelled(lack.tokens));
    const why = reasons.size > 0 ? `: ${listOf([...reasons], 'and', 3)}` : ` on ${board}`;
    yield {
      severity: 'warning',
      message: `The build stops at this #error${why}.${respelling?.advice ?? ''}`,
      places: [stop.span],
      fixes: () => respelling?.fixes ?? disabled.map((node) => enablingWithBus(devicetree, node)),
    };
  },
};

function disabledIn({ referent: { node, status }, value }: Evaluation): Node[] {
  return node && !node.isEnabled && status === 'okay' && value === 0n ? [node] : [];
}

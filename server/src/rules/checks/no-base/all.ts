// What can be said of a file that has no base tree under it. Each finding takes the code that it would have in a whole tree.
import { memo } from '../../../text/memo';
import type { Context } from '../../context';
import type { Rule } from '../../rule';
import { untold } from '../schema/all';
import type { CodedFinding } from '../schema/breach-findings';
import { busFindings, registerFindings } from './addresses';
import { fragmentFindings, isLoaderData } from './fragments';
import { propertyFindings } from './properties';

const found = new WeakMap<Context, CodedFinding[]>();

function findingsIn(context: Context): CodedFinding[] {
  return memo(found, context, () => {
    const nodes = context.allNodes().filter((node) => !isLoaderData(node));
    const checks = [propertyFindings, registerFindings, busFindings];
    return [
      ...nodes.flatMap((node) => checks.flatMap((check) => [...check(context, node)])),
      ...fragmentFindings(context),
    ];
  });
}

/** The rule speaks first, since a binding or a schema may know more. */
export function evenWithNoBase(rule: Rule): Rule {
  return {
    ...rule,
    check(context) {
      if (!context.lacksBase) return rule.check(context);
      const told = [...rule.check(context)];
      const own = findingsIn(context).filter(({ code }) => code === rule.code);
      return [...told, ...untold(own, told)];
    },
  };
}

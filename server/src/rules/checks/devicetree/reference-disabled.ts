import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import { isFirmwares } from '../../../project/plan';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { enabling } from '../../fixes/authored';
import { setStatus } from '../../fixes/node-edits';
import { related, type DevicetreeRule } from '../../rule';
import { idleBlock, isDisabled, canCheckStatus, ownStatus } from '../../status';

interface Use {
  readonly property: Property;
  readonly target: Node;
  readonly span: Span;
}

/** A board's other choices, and its aliases, matter only to code that asks for them. */
const ALWAYS_NEEDED = ['zephyr,console'];

export const referenceDisabled: DevicetreeRule = {
  code: 'reference-disabled',
  explanation:
    'An enabled node, an alias or a `chosen` entry refers to a disabled node, for which there will be no device.',
  dialects: ['zephyr'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const node of nodes.all.filter((each) => canCheckStatus(context, each))) {
      if (![node, ...node.ancestors].every((each) => each.isEnabled)) continue;
      if (
        isFirmwares(
          context.snapshot.plan,
          [node, ...node.ancestors].flatMap((each) => each.compatibles),
        )
      )
        continue;
      const isList = node.path === '/chosen' || node.path === '/aliases';
      for (const { property, target, span } of usesIn(context, node)) {
        if (!isDisabled(target) || !canCheckStatus(context, target) || idleBlock(context, target)) continue;
        const isUsersReference = ALWAYS_NEEDED.includes(property.name)
          ? context.isUsers(span)
          : context.isInOverlay(span);
        const disabledAt = ownStatus(context, target);
        if (!isUsersReference && (!disabledAt || (isList && !ALWAYS_NEEDED.includes(property.name)))) continue;
        const user = isList ? property.name : `${property.name} of ${node.displayName}`;
        yield {
          severity: 'warning',
          message: isUsersReference
            ? `${target.displayName} is disabled, so ${user} has no device behind it.`
            : `${target.displayName} is disabled, but ${user} needs it.`,
          places: [isUsersReference ? span : disabledAt],
          node,
          related: isUsersReference
            ? related(target.properties.get('status')?.assignment.span, 'It is disabled here')
            : related(span, 'It is used here'),
          // Where the user disabled it, we cannot tell which of the two lines is the mistake.
          fixes: () => [
            enabling(context, [target], !disabledAt),
            isList || isUsersReference ? undefined : setStatus(context, [node], 'disabled', false),
          ],
        };
      }
    }
  },
};

function usesIn({ tree, bound }: Context, node: Node): Use[] {
  const uses: Use[] = [];
  for (const property of node.properties.values()) {
    const type = property.references.length > 0 ? bound.specsOf(node).get(property.name)?.type : 'compound';
    if (property.isBroken || !(property.shape === 'path' || type === 'phandle' || type === 'phandles')) continue;
    for (const reference of property.references) {
      const target = tree.resolve(reference);
      if (target) uses.push({ property, target, span: reference.span });
    }
  }
  for (const { property, entries } of bound.specifierListsOf(node)) {
    for (const entry of entries)
      if (entry?.target) uses.push({ property, target: entry.target.controller, span: entry.span });
  }
  return uses;
}

import type { PropertySpec } from '../../../bindings/binding';
import { hasType } from '../../../bindings/bound-tree';
import type { Property } from '../../../devicetree/property';
import { possibleFix, remove } from '../../../text/edit';
import type { Context } from '../../context';
import type { Declared } from '../../nodes-to-check';
import { related, type Finding, type DevicetreeRule } from '../../rule';

export const deprecatedProperty: DevicetreeRule = {
  code: 'deprecated-property',
  explanation:
    'The binding marks this property as deprecated. Where its description names a successor, the fix renames it.',
  dialects: ['zephyr', 'unknown'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const each of nodes.declared()) if (each.spec.isDeprecated) yield deprecation(context, each);
  },
};

export function deprecation(context: Context, { node, property, spec }: Declared): Finding {
  const successor = successorOf(spec, context.bound.specsOf(node));
  const rename = successor &&
    !node.properties.has(successor.name) &&
    (context.dialect === 'linux' || suits(property, successor)) && {
      title: `Replace with ${successor.name}`,
      edits: [{ span: property.nameSpan, text: successor.name }],
      isPreferred: successor.type === spec.type && String(successor.enum) === String(spec.enum),
    };
  return {
    severity: 'warning',
    message: `${spec.name} is deprecated.${successor ? ` Use ${successor.name}.` : ''}`,
    places: [property.nameSpan],
    node,
    binding: context.bound.bindingOf(node)?.file,
    related: related(spec.declaredAt, 'The binding deprecates it here'),
    fixes: () => [rename || undefined, possibleFix(`Remove ${spec.name}`, remove(property.assignment.span))],
  };
}

function suits(property: Property, spec: PropertySpec): boolean {
  const values = property.strings ?? property.numbers ?? [];
  return hasType(property, spec) && values.every((value) => spec.enum?.includes(value) !== false);
}

/** Bindings say it in prose: "renamed to bitrate", "use `x` instead", "in favor of x". */
function successorOf(spec: PropertySpec, siblings: ReadonlyMap<string, PropertySpec>): PropertySpec | undefined {
  const pattern =
    /\b(?:renamed\s+to|replaced\s+(?:by|with)|superseded\s+by|in\s+favou?r\s+of|use)\s+(?:the\s+)?(?:property\s+)?[`'"]*([\w,#-]*\w)/gi;
  const mentioned = Array.from(spec.description?.matchAll(pattern) ?? [], ([, name = '']) => siblings.get(name));
  return mentioned.find((each) => each && !each.isDeprecated);
}

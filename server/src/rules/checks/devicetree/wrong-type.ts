import type { PropertySpec, PropertyType } from '../../../bindings/binding';
import { hasType } from '../../../bindings/bound-tree';
import { TYPE_PHRASES } from '../../../bindings/value-text';
import type { Node } from '../../../devicetree/node';
import type { Property, Shape } from '../../../devicetree/property';
import { spellReference } from '../../../devicetree/statements';
import { insertBefore, possibleFix, remove, sureFix, type Fix } from '../../../text/edit';
import { textOf } from '../../../text/source';
import type { Context } from '../../context';
import { canLoseProperty } from '../../fixes/deleting';
import { related, type Finding, type DevicetreeRule, type Severity } from '../../rule';
import { miscountedBindings } from '../hardware/keymap-layout';

const SHAPE_PHRASES: Record<Shape, string> = {
  empty: 'no value',
  bytes: 'bytes',
  number: 'a number',
  numbers: 'a list of numbers',
  string: 'a string',
  strings: 'several strings',
  path: 'a reference without angle brackets',
  phandle: 'a reference in angle brackets',
  phandles: 'several references',
  'phandles-and-numbers': 'references mixed with numbers',
  compound: 'a mixture of types',
};

export const wrongType: DevicetreeRule = {
  code: 'wrong-type',
  explanation: 'A value is not written as its type demands, such as a string where the binding wants a number.',
  dialects: ['zephyr', 'unknown'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const { node, property, spec } of nodes.declared()) {
      if (hasType(property, spec)) continue;
      const inKeymap = miscountedBindings(context, node, property);
      yield* inKeymap.length > 0 ? inKeymap : [mismatch(context, node, property, spec)];
    }
    if (context.dialect !== 'zephyr' || context.isGarbled) return;
    for (const node of nodes.all) {
      for (const property of node.properties.values()) if (!property.isBroken) yield* builtIn(context, node, property);
    }
  },
};

/** Types that hold whatever the binding says. */
function* builtIn(context: Context, node: Node, property: Property): Generator<Finding, void> {
  const { name, shape } = property;
  if (property.keepsEarlierValue && context.isUsers(property.nameSpan)) {
    const message = `${name}; does not clear ${name}: Zephyr keeps its earlier value. To remove it, write /delete-property/ ${name};`;
    const fix = possibleFix(
      `Change to /delete-property/ ${name};`,
      insertBefore(property.nameSpan, '/delete-property/ '),
    );
    yield {
      severity: 'warning',
      message,
      places: [property.nameSpan],
      node,
      fixes: () => (canLoseProperty(context, node, name) ? [fix] : []),
    };
  }
  const type = builtInType(node, name);
  if (type && !hasType(property, { name, type })) yield mismatch(context, node, property, { name, type });
  if (name === 'ranges' && shape !== 'empty' && shape !== 'numbers' && !property.cells) {
    yield mismatch(context, node, property, { name, type: 'array' });
  }
  if (node.path === '/chosen' && shape === 'phandle')
    yield mismatch(context, node, property, { name, type: 'path' }, 'warning');
  if (node.path !== '/zephyr,user') return;
  const places = [property.valueSpan];
  if (name === 'compatible') {
    yield {
      severity: 'error',
      message: 'zephyr,user cannot have a compatible: its binding is inferred from its properties.',
      places,
      node,
    };
  } else if (shape === 'compound') {
    yield {
      severity: 'error',
      message: `Zephyr cannot infer a type for ${name}. Use only strings, only bytes, or only 32-bit cells.`,
      places,
      node,
    };
  } else if (shape === 'phandles-and-numbers' && !name.endsWith('s')) {
    yield {
      severity: 'error',
      message: `${name} holds references and cells, so its name must end in "s", as in gpios or pwms.`,
      places,
      node,
    };
  }
}

function builtInType(node: Node, name: string): PropertyType | undefined {
  if (node.path === '/aliases') return 'path';
  if (name === 'compatible') return 'string-array';
  if (name === 'status') return 'string';
  if (name === 'interrupt-parent') return node.properties.has('interrupts') ? 'phandle' : undefined;
  if (name === '#address-cells' || name === '#size-cells')
    return node.children.some((child) => child.properties.has('reg')) ? 'int' : undefined;
  return /^pinctrl-\d+$/.test(name) ? 'phandles' : undefined;
}

export function mismatch(
  context: Context,
  node: Node,
  property: Property,
  spec: PropertySpec,
  severity: Severity = 'error',
): Finding {
  const message =
    spec.type === 'boolean'
      ? `${spec.name} is a boolean and takes no value. Write ${spec.name}; for true, and leave it out for false.`
      : `${spec.name} takes ${TYPE_PHRASES[spec.type]}, but has ${SHAPE_PHRASES[property.shape]}.`;
  return {
    severity,
    message: severity === 'error' ? message : `${message} The build ignores it.`,
    places: [property.valueSpan, node.properties.get('compatible')?.valueSpan],
    node,
    binding: spec.declaredAt && context.bound.bindingOf(node)?.file,
    related: related(spec.declaredAt, `${spec.name} has the type ${spec.type}`),
    fixes: () => [spec.type === 'boolean' ? asBoolean(context, node, property) : converted(context, property, spec)],
  };
}

function asBoolean(context: Context, node: Node, property: Property): Fix | undefined {
  const { name, nameSpan, valueSpan, number, string, overrides, assignment } = property;
  const value = String(number ?? string).toLowerCase();
  if (['1', 'true', 'yes', 'on', 'y'].includes(value)) {
    return sureFix(`Change to ${name};`, { span: { ...valueSpan, start: nameSpan.end }, text: '' });
  }
  if (!['0', 'false', 'no', 'off', 'n'].includes(value) || !canLoseProperty(context, node, name)) return undefined;
  const deletion = `/delete-property/ ${name};`;
  return overrides
    ? sureFix(`Change to ${deletion}`, { span: assignment.span, text: deletion })
    : sureFix(`Remove ${name}`, remove(assignment.span));
}

function converted(
  { tree }: Context,
  property: Property,
  { name, type, enum: choices }: PropertySpec,
): Fix | undefined {
  const { shape, string, number, numbers, references, valueSpan } = property;
  const spelled = references.map(spellReference);
  const isAllPaths = references.length > 0 && property.parts.every((part) => part.kind === 'path');
  let text: string | undefined;
  if ((type === 'int' || type === 'array') && /^(0x[\da-f]+|[1-9]\d*|0)$/i.test(string ?? '')) text = `<${string}>`;
  else if (type === 'string' && number !== undefined && (choices?.includes(String(number)) ?? name !== 'status'))
    text = `"${number}"`;
  else if (type === 'path' && shape === 'phandle') text = spelled[0];
  else if (type.startsWith('phandle') && isAllPaths) text = `<${spelled.join(' ')}>`;
  else if (type.startsWith('phandle') && tree.withLabel(string?.replace(/^&/, '') ?? ''))
    text = `<&${string?.replace(/^&/, '')}>`;
  else if (type === 'uint8-array' && property.parts.length === 1 && numbers?.every((each) => each < 256n))
    text = `/bits/ 8 ${textOf(valueSpan)}`;
  return text === undefined ? undefined : sureFix(`Change to ${text}`, { span: valueSpan, text });
}

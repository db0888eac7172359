import { COMBINATIONS, type Schema, type Schemas } from './schema';

/** What surrounds a schema, as far as that changes what its shorthand means. */
interface Setting {
  /** The nearest name under `properties` or `$defs`. */
  readonly name?: string;
  readonly isInReg?: boolean;
  /** Below `then` or `else`, one bound on a count does not imply the other. */
  readonly isConditional?: boolean;
}

const IMPLIED: Schema = { literal: true };
const ON_EVERY_NODE = [
  ...['$nodename', 'phandle', 'status', 'secure-status'],
  ...['pre-sram', 'verify', 'pre-ram', 'some-ram', 'all'].map((phase) => `bootph-${phase}`),
];
const WITH_CLOCKS = ['assigned-clocks', 'assigned-clock-parents', 'assigned-clock-rates', 'assigned-clock-rates-u64'];
/** Their rows differ in length from one SoC to the next, so only their type counts. */
export const RAGGED = ['fsl,pins', 'qcom,board-id'];

const LIST_UNITS = new Set(
  `kBps bits percent bp mhz sec ms us ns ps mm nanoamp ohms microamp microwatt milliwatt femtofarads picofarads
   celsius millicelsius kelvin pascal kpascal`.split(/\s+/),
);
const isListUnit = (name: string): boolean =>
  LIST_UNITS.has(/-(\w+)$/.exec(name.replace(/(-micro(?:amp|watt))-hours$/, '$1'))?.[1] ?? '');
export const TABLE_UNIT = /-(hz|microvolt)$/;

/** Bindings are written in a shorthand. This spells out what dt-validate takes a file to mean. */
export function expandFile(schema: Schema): Schema {
  const name = schema.properties?.get('$nodename');
  const isChosenByName = !schema.select && name && name.literal !== true && !schema.properties?.has('compatible');
  const select = isChosenByName ? { properties: new Map([['$nodename', name]]) } : schema.select;
  return expandNode({ ...schema, select }, {});
}

function expandNode(written: Schema, setting: Setting, isAlternative = false): Schema {
  if (written.literal !== undefined) return written;
  const schema = { ...written };
  allowExtendedInterrupts(schema, isAlternative);
  allowCommonProperties(schema);
  if (schema.additionalProperties?.literal) schema.additionalProperties = undefined;

  for (const key of ['select', 'if', 'not', 'additionalProperties', 'then', 'else'] as const) {
    const inner = schema[key];
    if (inner) schema[key] = expandNode(inner, key === 'then' || key === 'else' ? conditional(setting) : setting);
  }
  for (const key of COMBINATIONS) {
    if (schema[key]) schema[key] = schema[key].map((each) => expandNode(each, setting, key === 'oneOf'));
  }
  for (const key of ['properties', '$defs', 'patternProperties', 'dependentSchemas'] as const) {
    const isNamed = key === 'properties' || key === '$defs';
    if (!schema[key]) continue;
    schema[key] = new Map(
      Array.from(schema[key], ([name, member]) => {
        const { $ref, place, description, literal } = member;
        if (literal !== undefined) return [name, member];
        if (RAGGED.includes(name)) return [name, { $ref, place, description }];
        const inner = { ...setting, name: isNamed ? name : setting.name, isInReg: setting.isInReg || name === 'reg' };
        return [name, expandNode(expandValue(member, inner), inner)];
      }),
    );
  }
  return schema;
}

function conditional(setting: Setting): Setting {
  return { ...setting, isConditional: true };
}

function including(schemas: Schemas | undefined, names: readonly string[], schema = IMPLIED): Schemas {
  const all = new Map(schemas);
  for (const name of names) if (!all.has(name)) all.set(name, schema);
  return all;
}

function allowExtendedInterrupts(schema: Schema, isAlternative: boolean): void {
  const { properties, required } = schema;
  if (properties) {
    const interrupts = properties.get('interrupts');
    if (interrupts ?? properties.has('interrupt-controller'))
      schema.properties = including(properties, ['interrupt-parent']);
    if (!interrupts || properties.has('interrupts-extended')) return;
    schema.properties = including(schema.properties, ['interrupts-extended'], interrupts);
  }
  if (isAlternative || !required?.includes('interrupts')) return;
  const oneOf = ['interrupts', 'interrupts-extended'].map((name) => ({ required: [name], place: schema.place }));
  schema.required = required.filter((name) => name !== 'interrupts');
  if (schema.oneOf) schema.allOf = [...(schema.allOf ?? []), { oneOf, place: schema.place }];
  else schema.oneOf = oneOf;
}

function allowCommonProperties(schema: Schema): void {
  const limits = [schema.additionalProperties, schema.unevaluatedProperties];
  if (!limits.some(Boolean) || limits.some((each) => each?.literal)) return;
  const declared = [...(schema.properties?.keys() ?? []), ...(schema.patternProperties?.keys() ?? [])];
  const hasPinStates = declared.some((name) => /^pinctrl-\d/.test(name));
  schema.properties = including(schema.properties, [
    ...ON_EVERY_NODE,
    ...(schema.properties?.has('ranges') ? ['dma-ranges'] : []),
    ...(hasPinStates ? [] : ['pinctrl-names']),
    ...(declared.includes('clocks') && !declared.includes('assigned-clocks') ? WITH_CLOCKS : []),
  ]);
  if (!hasPinStates) schema.patternProperties = including(schema.patternProperties, ['pinctrl-[0-9]+']);
}

/** A property's schema speaks of one value where the data is a list or a table. */
export function expandValue(written: Schema, setting: Setting): Schema {
  if (written.literal !== undefined) return written;
  let schema = constantsAsEnum(written);
  for (const key of COMBINATIONS) {
    if (schema[key]) schema[key] = schema[key].map((each) => expandValue(each, setting));
  }
  if (schema.then) schema.then = expandValue(schema.then, conditional(setting));

  const first = schema.tuple?.[0] ?? schema.items;
  if (setting.isInReg && limitsA('number', first ?? schema)) {
    schema = first ? { ...schema, items: undefined, tuple: [{ tuple: [split(first)[0]] }] } : nested(schema, 2);
  }
  schema = descriptionsAsCount(schema);
  const { name = '' } = setting;
  if (isListUnit(name) && limitsA('number', schema)) schema = nested(schema, 1);
  else if (TABLE_UNIT.test(name) && !(schema.tuple ?? (schema.items ? [schema.items] : [])).some(isList)) {
    if (isList(schema))
      schema = { ...schema, items: undefined, tuple: [schema], minItems: undefined, maxItems: undefined };
    else if (limitsA('number', schema)) schema = nested(schema, 2);
  }
  return withCounts(limitsA('string', schema) ? nested(schema, 1) : schema, setting);
}

function constantsAsEnum(schema: Schema): Schema {
  const choices = schema.anyOf ?? schema.oneOf;
  if (!choices) return { ...schema, items: schema.items && constantsAsEnum(schema.items) };
  const constants = choices.flatMap((each) => (each.const === undefined ? [] : [each.const]));
  if (constants.length < Math.max(choices.length, 1)) return { ...schema };
  return { ...schema, anyOf: undefined, oneOf: undefined, enum: constants };
}

function limitsA(kind: 'number' | 'string', schema: Schema): boolean {
  const samples = [schema.const, schema.enum?.[0], schema.pattern, schema.minimum, schema.maximum];
  return samples.some((sample) => typeof (Array.isArray(sample) ? sample[0] : sample) === kind);
}

function isList({ tuple, items, minItems, maxItems }: Schema): boolean {
  return (tuple ?? items ?? minItems ?? maxItems) !== undefined;
}

/** The limits on a single value, and all the rest. */
function split({
  const: only,
  enum: choices,
  pattern,
  minimum,
  maximum,
  multipleOf,
  ...rest
}: Schema): [Schema, Schema] {
  return [{ const: only, enum: choices, pattern, minimum, maximum, multipleOf, place: rest.place }, rest];
}

function nested(schema: Schema, depth: 1 | 2): Schema {
  const [single, rest] = split(schema);
  return { ...rest, items: undefined, tuple: [depth === 1 ? single : { tuple: [single] }] };
}

function descriptionsAsCount(schema: Schema): Schema {
  if (schema.items) return { ...schema, items: descriptionsAsCount(schema.items) };
  const tuple = schema.tuple?.map(descriptionsAsCount);
  if (!tuple) return schema;
  const saysNothing = (item: Schema): boolean =>
    Object.entries(item).every(([key, value]) => value === undefined || /^(place|description|literal)$/.test(key));
  if (!tuple.every(saysNothing)) return { ...schema, tuple };
  const { type = ['array'], minItems = tuple.length, maxItems = tuple.length } = schema;
  return { ...schema, type, minItems, maxItems, tuple: undefined, describedItems: tuple };
}

function withCounts(schema: Schema, setting: Setting): Schema {
  const { tuple, items, minItems, maxItems } = schema;
  if (items) return { ...schema, type: ['array'], items: withCounts(items, setting) };
  if (tuple) {
    return {
      ...schema,
      type: ['array'],
      tuple: tuple.map((each) => withCounts(each, setting)),
      minItems: minItems ?? tuple.length,
      maxItems: maxItems ?? tuple.length,
    };
  }
  return setting.isConditional ? schema : { ...schema, minItems: minItems ?? maxItems, maxItems: maxItems ?? minItems };
}

import type Ajv from 'ajv';
import type { ErrorObject, ValidateFunction } from 'ajv';
import { lazy, memo } from '../../text/memo';
import { asJavaScript, isReadable } from './patterns';
import { COMBINATIONS, NUMERIC_KEYWORDS, type Schema } from './schema';
import type { SchemaSet } from './schema-set';
import type { Value } from './values';

/** A keyword that a value, or one entry of it, does not meet. */
export interface Mismatch {
  readonly keyword: string;
  /** The row, then the position in it, as far as it goes. */
  readonly indexes: readonly number[];
  /** What the keyword says. */
  readonly wanted: unknown;
  readonly found: unknown;
}

const LIMITING = [...NUMERIC_KEYWORDS, 'const', 'enum', 'uniqueItems'] as const;
const LIMITS_POINTER = '/limits/';
const MOST_DEPTH = 6;

/** Loaded on first use, so that a Zephyr build never pays for it. It is handed no reference and no loader. */
const ajv = lazy((): Ajv => {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const Validator = (require('ajv') as { default: typeof Ajv }).default;
  return new Validator({
    $data: true,
    allErrors: true,
    verbose: true,
    messages: false,
    strict: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    unicodeRegExp: false,
    passContext: true,
    logger: false,
    code: { optimize: false },
  }).addKeyword({
    keyword: 'typeSize',
    $data: true,
    errors: false,
    validate(this: Value, size: number, data: unknown) {
      return size === (typeof data === 'number' ? this.bits : 32);
    },
  });
});

/** Compiling is the costly part, so limits are passed in as data, and all schemas of one shape share a validator. */
const compiled = new Map<string, ValidateFunction | undefined>();

interface Check {
  readonly validate: ValidateFunction | undefined;
  readonly limits: readonly unknown[];
}

/** Holds property values against schemas, with ajv. Each validator is compiled when a value first needs it. */
export class ValueCheck {
  private readonly checks = new WeakMap<Schema, Check>();

  constructor(private readonly schemas: SchemaSet) {}

  /** Only by the schema's own keywords: the caller follows its reference and its combinations. */
  mismatches(schema: Schema, value: Value): Mismatch[] {
    const { validate, limits } = memo(this.checks, schema, () => {
      const limits: unknown[] = [];
      const shape = this.ownKeywords(schema, limits, 0);
      const text = JSON.stringify(shape);
      return { limits, validate: text === '{}' ? undefined : memo(compiled, text, () => compile(shape)) };
    });
    if (!validate || validate.call(value, { value: value.data, limits })) return [];
    return (validate.errors ?? [])
      .filter(({ keyword, schemaPath }) => keyword !== 'if' && !/\/(contains|oneOf|anyOf)\//.test(schemaPath))
      .map((error) => mismatchOf(error, limits));
  }

  private ownKeywords(schema: Schema, limits: unknown[], depth: number): Record<string, unknown> {
    const shape: Record<string, unknown> = {};
    const pass = (limit: unknown): object => ({ $data: `${LIMITS_POINTER}${limits.push(limit) - 1}` });
    const { type, pattern, tuple } = schema;
    if (type) shape.type = type;
    for (const key of LIMITING) if (schema[key] !== undefined) shape[key] = pass(schema[key]);
    if (pattern !== undefined && isReadable(pattern)) shape.pattern = pass(asJavaScript(pattern));
    for (const key of ['items', 'additionalItems', 'contains'] as const)
      if (schema[key]) shape[key] = this.whole(schema[key], limits, depth);
    if (tuple) shape.items = tuple.map((each) => this.whole(each, limits, depth));
    return shape;
  }

  private whole(schema: Schema, limits: unknown[], depth: number): unknown {
    if (schema.literal !== undefined || depth > MOST_DEPTH) return schema.literal ?? true;
    const shape = this.ownKeywords(schema, limits, depth + 1);
    const target = schema.$ref === undefined ? undefined : this.schemas.resolve(schema.$ref);
    for (const key of ['not', 'if', 'then', 'else'] as const)
      if (schema[key]) shape[key] = this.whole(schema[key], limits, depth + 1);
    for (const key of COMBINATIONS) {
      const list = key === 'allOf' && target ? [target, ...(schema.allOf ?? [])] : schema[key];
      if (list) shape[key] = list.map((each) => this.whole(each, limits, depth + 1));
    }
    return shape;
  }
}

/** A schema that ajv refuses, such as for a type that does not exist, checks nothing. */
function compile(shape: object): ValidateFunction | undefined {
  try {
    return ajv().compile({ properties: { value: shape } });
  } catch {
    return undefined;
  }
}

function mismatchOf(
  { keyword, instancePath, parentSchema, data, params }: ErrorObject,
  limits: readonly unknown[],
): Mismatch {
  const indexes = instancePath.split('/').slice(2).map(Number);
  if (keyword === 'additionalItems') return { keyword: 'maxItems', indexes, wanted: params.limit, found: data };
  return { keyword, indexes, wanted: withLimits(parentSchema?.[keyword] ?? null, limits), found: data };
}

/** A part of a shape, with the limits in place of the pointers to them. */
function withLimits(shape: unknown, limits: readonly unknown[]): unknown {
  if (typeof shape !== 'object' || shape === null) return shape;
  if (Array.isArray(shape)) return shape.map((each) => withLimits(each, limits));
  if ('$data' in shape) return limits[Number(String(shape.$data).slice(LIMITS_POINTER.length))];
  return Object.fromEntries(Object.entries(shape).map(([key, each]) => [key, withLimits(each, limits)]));
}

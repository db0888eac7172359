import type { Evaluator } from './evaluator';
import type { NodeData } from './node-data';
import type { Schema } from './schema';
import type { Validator } from './validator';

/** One of the schemas that speak for a node, once references and conditions are followed. */
export interface Facet {
  readonly schema: Schema;
  /** False for one of several alternatives: it offers properties, and demands nothing. */
  readonly isCertain: boolean;
}

/** The nearer a schema is to the start, the earlier it comes. With no data, conditions are left open. */
export function facetsOf(start: readonly Facet[], data: NodeData | undefined, validator: Validator): Facet[] {
  const facets: Facet[] = [];
  const seen = new Set<Schema>();
  const add = (schema: Schema | undefined, isCertain: boolean): void => {
    if (!schema || seen.has(schema)) return;
    seen.add(schema);
    facets.push({ schema, isCertain });
  };
  for (const { schema, isCertain } of start) add(schema, isCertain);
  for (const { schema, isCertain } of facets) {
    if (schema.if && data) add(validator.evaluator.holds(schema.if, data) ? schema.then : schema.else, isCertain);
    for (const part of schema.allOf ?? []) add(part, isCertain);
    if (schema.$ref !== undefined) add(validator.schemas.resolve(schema.$ref), isCertain);
    for (const [name, part] of schema.dependentSchemas ?? []) if (data?.members.has(name)) add(part, isCertain);
    for (const part of [...(schema.oneOf ?? []), ...(schema.anyOf ?? [])]) add(part, false);
  }
  return facets;
}

/** What the facets of a node say of one of its properties or children. */
export function facetsOfMember(facets: readonly Facet[], name: string, evaluator: Evaluator): Facet[] {
  return facets.flatMap(({ schema, isCertain }) => {
    const declared = evaluator.declaring(schema, name);
    const others = schema.additionalProperties;
    const parts = declared.length === 0 && others && others.literal === undefined ? [others] : declared;
    return parts.map((part) => ({ schema: part, isCertain }));
  });
}

export function describesNode({ type, properties, patternProperties, additionalProperties }: Schema): boolean {
  return type?.join() === 'object' || (properties ?? patternProperties ?? additionalProperties) !== undefined;
}

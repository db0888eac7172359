import type { SyntaxProblem } from '../../syntax/problem';
import type { Yaml } from '../../syntax/yaml';
import { COMBINATIONS, NAMED_SCHEMAS, SINGLE_SCHEMAS } from './schema';

const HOLDS_NAMES = new Set<string>(NAMED_SCHEMAS);
const HOLDS_SCHEMAS = new Set<string>([...COMBINATIONS, ...SINGLE_SCHEMAS, 'items']);
const TAKES_LIST = new Set<string>([...COMBINATIONS, 'required', 'enum']);

/** The first keyword whose value is of the wrong kind. To leave that out would make a schema refuse what it is meant to allow. */
export function malformedKeywordIn(schema: Yaml): SyntaxProblem | undefined {
  if (schema.kind === 'list') return firstIn(schema.items);
  if (schema.kind !== 'map') return undefined;
  for (const [keyword, { key: span, value }] of schema.entries) {
    let found: SyntaxProblem | undefined;
    if (TAKES_LIST.has(keyword) && value.kind !== 'list') found = { message: `"${keyword}" takes a list`, span };
    else if (keyword === '$ref' && (value.kind !== 'scalar' || typeof value.value !== 'string'))
      found = { message: '"$ref" takes a string', span };
    else if (HOLDS_SCHEMAS.has(keyword)) found = malformedKeywordIn(value);
    else if (!HOLDS_NAMES.has(keyword)) continue;
    else if (value.kind === 'map') found = firstIn(Array.from(value.entries.values(), (entry) => entry.value));
    else found = { message: `"${keyword}" takes indented keys below it`, span };
    if (found) return found;
  }
  return undefined;
}

function firstIn(schemas: readonly Yaml[]): SyntaxProblem | undefined {
  for (const schema of schemas) {
    const found = malformedKeywordIn(schema);
    if (found) return found;
  }
  return undefined;
}

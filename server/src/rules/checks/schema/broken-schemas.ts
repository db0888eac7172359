import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import type { Node } from '../../../devicetree/node';
import type { Context } from '../../context';
import type { CodedFinding } from '../../rule';

/** A broken schema allows anything, which must not pass for a clean result. */
export function* brokenSchemas(context: Context, schemas: SchemaTree): Generator<CodedFinding, void> {
  if (!schemas.set.hasProblems) return;
  const nodes = context.allNodes();
  const isUsers = (node: Node): boolean => node.nameSpans.some((span) => context.isUsers(span));
  const told = new Set<string>();
  for (const node of [...nodes.filter(isUsers), ...nodes]) {
    for (const { message, span } of schemas.brokenSchemasOf(node)) {
      if (told.has(span.source.path)) continue;
      told.add(span.source.path);
      yield {
        code: 'invalid-binding',
        severity: 'warning',
        message: `${context.snapshot.describe(span)} is broken, and checks nothing: ${message}.`,
        places: [span, ...node.nameSpans, ...context.tree.root.nameSpans],
      };
    }
  }
}

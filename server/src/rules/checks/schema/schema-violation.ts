/** What the json-schema bindings of a Linux tree find. They speak in place of Zephyr's rules on bindings, under the same codes. */
import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import { didYouMean } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { CodedFinding, DevicetreeRule, Found } from '../../rule';
import { covers } from '../../run';
import { deprecation } from '../devicetree/deprecated-property';
import { similarCompatibles } from '../devicetree/unknown-compatible';
import { BreachFindings } from './breach-findings';
import { brokenSchemas } from './broken-schemas';
import { misspeltNames, unknownStatuses, withMiscounts } from './slips';

export const schemaViolation: DevicetreeRule = {
  code: 'schema-violation',
  explanation:
    'A node of a Linux tree breaks its dt-schema binding in a way that no other code covers, such as by its name or by two properties that exclude each other. Whatever a schema finds is a warning, since dt-validate stops no build.',
  dialects: ['linux'],
  *check(context) {
    const { schemas } = context.bound;
    if (!schemas || context.isGarbled || context.snapshot.missingIncludes.length > 0) return;
    const breaches = withMiscounts(context, [...new BreachFindings(context, schemas).all()]);
    const others = [undocumented, misspeltNames, unknownStatuses, deprecated].flatMap((find) => [
      ...find(context, schemas),
    ]);
    yield* breaches;
    yield* others.filter((each) => !breaches.some((breach) => covers(breach, each)));
    yield* brokenSchemas(context, schemas);
    yield* absentCore(context, schemas);
  },
};

export const isFromSchemas = ({ rule }: Found): boolean => rule === schemaViolation;

function* undocumented(context: Context, { set }: SchemaTree): Generator<CodedFinding, void> {
  const isKnown = (name: string): boolean =>
    /^(foo|test,)/.test(name) ||
    set.documented().has(name) ||
    set.withPatternFor(name) !== undefined ||
    set.isInProse(name);
  for (const node of context.allNodes()) {
    const property = node.properties.get('compatible');
    for (const part of property?.isBroken === false ? property.parts : []) {
      // Some of the core's compatibles cannot be told from undocumented ones without it.
      if (part.kind !== 'string' || !context.isUsers(part.span) || (!set.hasCore && !part.text.includes(','))) continue;
      if (isKnown(part.text)) continue;
      const { nearest, isSure } = similarCompatibles(context, part.text);
      yield {
        code: 'unknown-compatible',
        severity: 'warning',
        message: `No binding documents the compatible "${part.text}".${didYouMean(nearest)}`,
        places: [part.span],
        node,
        fixes: () => respellings(part.span, nearest).map((fix) => ({ ...fix, isPreferred: fix.isPreferred && isSure })),
      };
    }
  }
}

/** dt-validate passes over these, so they are only notes, and only on the user's lines. */
function* deprecated(context: Context, schemas: SchemaTree): Generator<CodedFinding, void> {
  for (const node of context.allNodes()) {
    for (const property of node.properties.values()) {
      const spec =
        context.isUsers(property.nameSpan) && !property.isBroken ? schemas.specOf(node, property.name) : undefined;
      if (spec?.isDeprecated)
        yield { ...deprecation(context, { node, property, spec }), code: 'deprecated-property', severity: 'info' };
    }
  }
}

function* absentCore({ snapshot }: Context, { set }: SchemaTree): Generator<CodedFinding, void> {
  if (set.hasCore) return;
  yield {
    code: 'include-not-found',
    severity: 'info',
    message:
      "dt-schema's core schemas were not found, so the root, /cpus, /chosen, memory nodes, simple buses, I2C and PCI buses, graphs and the types of some common properties go unchecked. Install them with pip install dtschema, or name their folder with --bindings.",
    places: snapshot.sources.map((source) => source.firstLine),
  };
}

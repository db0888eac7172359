import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import { didYouMean } from '../../../text/phrases';
import { memo } from '../../../text/memo';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { Finding, Rule } from '../../rule';
import { deprecation } from '../devicetree/deprecated-property';
import { similarCompatibles } from '../devicetree/unknown-compatible';
import { BreachFindings, type CodedFinding } from './breach-findings';
import { brokenSchemas } from './broken-schemas';
import { misspeltNames, unknownStatuses, withMiscounts } from './slips';

const found = new WeakMap<Context, CodedFinding[]>();

/** What a tree's json-schema bindings find. One pass finds it for all codes. */
function schemaFindings(context: Context): CodedFinding[] {
  const schemas = context.isLinux ? context.bound.schemas : undefined;
  if (!schemas || context.isGarbled || context.snapshot.missingIncludes.length > 0) return [];
  return memo(found, context, () => {
    const breaches = withMiscounts(context, [...new BreachFindings(context, schemas).all()]);
    const others = [
      ...undocumented(context, schemas),
      ...misspeltNames(context, schemas),
      ...unknownStatuses(context, schemas),
      ...deprecated(context, schemas),
    ];
    return [
      ...breaches,
      ...untold(others, breaches),
      ...brokenSchemas(context, schemas),
      ...absentCore(context, schemas),
    ];
  });
}

function withCode(context: Context, code: string): Finding[] {
  return schemaFindings(context).filter((each) => each.code === code);
}

/** Those at whose place nothing is reported yet. */
export function untold<Each extends Finding>(findings: readonly Each[], told: readonly Finding[]): Each[] {
  const overlap = (a: Span | undefined, b: Span | undefined): boolean =>
    !!a && a.source === b?.source && a.start < b.end && b.start < a.end;
  return findings.filter(
    ({ places }) => !told.some((other) => other.severity !== 'info' && overlap(places[0], other.places[0])),
  );
}

/** In a Linux tree, the schemas speak in place of a rule that is Zephyr's. */
export function orBySchemas(rule: Rule): Rule {
  return { ...rule, check: (context) => (context.isLinux ? withCode(context, rule.code) : rule.check(context)) };
}

/** The rule holds for any tree, and the schemas add to it. */
export function andBySchemas(rule: Rule): Rule {
  return { ...rule, check: (context) => [...rule.check(context), ...withCode(context, rule.code)] };
}

/** The rule holds for any tree, and is quiet about a value that a schema objects to. */
export function afterSchemas(rule: Rule): Rule {
  return { ...rule, check: (context) => untold([...rule.check(context)], schemaFindings(context)) };
}

export const schemaViolation: Rule = {
  code: 'schema-violation',
  explanation:
    'A node of a Linux tree breaks its dt-schema binding in a way that no other code covers, such as by its name or by two properties that exclude each other. Whatever a schema finds is a warning, since dt-validate stops no build.',
  check: (context) => withCode(context, 'schema-violation'),
};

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

/** Reports a value that has the right type, and is not allowed. */
import { hasType } from '../../../bindings/bound-tree';
import { STATUS_VALUES } from '../../../bindings/implicit';
import { spellScalar, spellValues } from '../../../bindings/value-text';
import { registersOf } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import { spanOfCells } from '../../../devicetree/specifiers';
import { withProperty } from '../../../devicetree/sieve';
import { releaseHas } from '../../../project/release';
import type { Scalar } from '../../../syntax/yaml';
import { meantBy, nearestNames } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import type { Declared, NodesToCheck } from '../../nodes-to-check';
import { respellings } from '../../fixes/spelling';
import { related, type Finding, type DevicetreeRule } from '../../rule';

export const invalidValue: DevicetreeRule = {
  code: 'invalid-value',
  explanation:
    "A value is of the right type but not allowed: it is outside the binding's `enum`, `const`, `min` or `max`, " +
    'is no `status` that Zephyr knows, names no node, or is a pin that a connector does not have.',
  dialects: ['zephyr', 'unknown'],
  scope: 'surroundings',
  *check(context, nodes) {
    if (context.dialect === 'zephyr' && !context.isGarbled)
      for (const node of nodes.all) yield* unknownStatus(context, node);
    for (const declared of nodes.declared()) {
      if (hasType(declared.property, declared.spec)) yield* againstBinding(context, declared);
    }
    for (const node of nodes.checkable()) {
      yield* emptyRegisters(context, node);
      if (node.path === '/aliases')
        for (const alias of node.properties.values()) yield* deadPath(context, node, alias, 'error');
      if (node.path === '/chosen') {
        for (const each of node.properties.values())
          if (each.name.startsWith('zephyr,')) yield* deadPath(context, node, each, 'warning');
      }
    }
    yield* specifiers(context, nodes);
    yield* repeatedRegions(context);
  },
};

const STATUS_SYNONYMS: readonly [RegExp, string][] = [
  [/^(ok|enabled?|on|active|true|yes)$/i, 'okay'],
  [/^(off|inactive|false|no)$/i, 'disabled'],
];

/** Zephyr stops at it. dtc does not, and Linux takes the node for disabled. */
export function* unknownStatus({ snapshot, dialect }: Context, node: Node): Generator<Finding, void, void> {
  const isZephyr = dialect === 'zephyr';
  const property = node.properties.get('status');
  const value = property?.string;
  if (!property || property.isBroken || value === undefined || STATUS_VALUES.includes(value)) return;
  if (!isZephyr && /^(ok$|fail-)/.test(value)) return;
  if (value === 'ok' && !releaseHas(snapshot.files, snapshot.plan.zephyr, 'refusesStatusOk')) return;
  const synonym = STATUS_SYNONYMS.find(([pattern]) => pattern.test(value))?.[1];
  const nearest = (synonym ? [synonym] : meantBy(value, STATUS_VALUES).names).map(spellScalar);
  const message = `${spellScalar(value)} is not a status.${didYouMean(nearest) || ' It is "okay" or "disabled", or rarely "reserved" or "fail".'}`;
  yield {
    severity: isZephyr ? 'error' : 'warning',
    message,
    places: [property.valueSpan],
    node,
    fixes: () => respellings(property.valueSpan, nearest),
  };
}

function* againstBinding(context: Context, { node, property, spec }: Declared): Generator<Finding, void, void> {
  if (spec.type === 'path' && context.hasFullZephyrTree) yield* deadPath(context, node, property, 'error');
  if (!(spec.enum ?? spec.const ?? spec.range) || spec.type === 'compound' || spec.type.startsWith('phandle')) return;
  if (spec.name === 'status' && !STATUS_VALUES.includes(property.string ?? '')) return;
  const values = valuesOf(context, { node, property, spec });
  const finding = (span: Span, message: string, fixes: Finding['fixes']): Finding => ({
    severity: 'error',
    message,
    places: [span, node.properties.get('compatible')?.valueSpan],
    node,
    binding: context.bound.bindingOf(node)?.file,
    related: related(spec.declaredAt, `${spec.name} is declared here`),
    fixes,
  });
  const isSignLost = property.cells?.some((cell) => cell.isNegative && context.bound.numberIn(cell, spec) > 0n);
  const caveat = isSignLost ? ' This Zephyr reads a negative number as a large positive one.' : '';
  if (spec.const && String(spec.const) !== String(values.map(({ value }) => value))) {
    const text = spellValues(spec.type, spec.const);
    return yield finding(property.valueSpan, `${spec.name} must be ${text}.${caveat}`, () =>
      respellings(property.valueSpan, caveat ? [] : [text]),
    );
  }
  for (const { value, span } of values) {
    if (spec.enum && !spec.enum.includes(value)) {
      const allowed = spec.enum.map(spellScalar);
      const meant = typeof value === 'string' ? meantBy(value, spec.enum.map(String)) : undefined;
      const nearest = meant?.names.map(spellScalar) ?? [];
      const similar = allowed.length <= 8 ? [] : meant ? nearest : nearestNames(spellScalar(value), allowed);
      const choices = (nearest.length > 0 ? nearest : allowed.length <= 8 ? allowed : similar).flatMap((each) =>
        !each.startsWith('-') ? each : context.bound.follows('signedValues') ? `(${each})` : [],
      );
      const message = `${spec.name} cannot be ${spellScalar(value)}. It takes ${listOf(allowed, 'or', 20)}.${caveat || didYouMean(similar)}`;
      yield finding(span, message, () => respellings(span, choices, meant?.isSure === true));
    }
    const { min, max } = spec.range ?? {};
    if (typeof value === 'bigint' && (value < (min ?? value) || value > (max ?? value))) {
      const bound = min !== undefined && value < min ? `at least ${min}` : `at most ${max}`;
      yield finding(span, `${spec.name} must be ${bound}, not ${value}.`, undefined);
    }
  }
}

function valuesOf({ bound }: Context, { property, spec }: Declared): { value: Scalar; span: Span }[] {
  const [high, low] = spec.type === 'var-uint64' ? (property.cells ?? []) : [];
  if (high && low) return [{ value: (high.value << 32n) | low.value, span: spanOfCells(high, low) }];
  return property.parts.flatMap((part): { value: Scalar; span: Span }[] => {
    if (part.kind === 'string') return [{ value: part.text, span: part.span }];
    const cells = part.kind === 'cells' ? part.cells : [];
    return cells.map((cell) => ({ value: bound.numberIn(cell, spec), span: cell.span }));
  });
}

function* deadPath(
  context: Context,
  node: Node,
  property: Property,
  severity: 'error' | 'warning',
): Generator<Finding, void, void> {
  const { tree } = context;
  const { string, valueSpan } = property;
  if (string !== undefined) context.revisit(node);
  if (string === undefined || property.isBroken || tree.pathTarget(property)) return;
  const label = string.replace(/^&/, '');
  const spellings = tree.withLabel(label) ? [`&${label}`] : [];
  if (severity === 'warning' && spellings.length === 0 && !string.startsWith('/')) return;
  const message = `There is no node at the path "${string}".${didYouMean(spellings)}`;
  yield {
    severity,
    message,
    places: [valueSpan, tree.draft.deletions.get(string)],
    node,
    fixes: () => respellings(valueSpan, spellings),
  };
}

function* emptyRegisters({ bound }: Context, node: Node): Generator<Finding, void, void> {
  const reg = node.properties.get('reg');
  const empty = reg?.isBroken === false ? registersOf(node).find(({ size }) => size === 0n) : undefined;
  if (!empty || bound.busTypesOf(node).includes('pcie')) return;
  const places = [empty.cells.at(-1)?.span, node.parent?.properties.get('#size-cells')?.valueSpan];
  yield { severity: 'error', message: `The size in the reg of ${node.displayName} cannot be 0.`, places, node };
}

const REGION = 'zephyr,memory-region';
const REGIONS = withProperty(REGION);

function* repeatedRegions(context: Context): Generator<Finding, void, void> {
  const regions = new Map<string, Node>();
  for (const node of REGIONS.nodesIn(context.tree)) {
    const property = node.properties.get(REGION);
    if (property?.string === undefined || !context.canCheck(node) || !context.bound.specsOf(node).has(REGION)) continue;
    const other = regions.get(property.string);
    regions.set(property.string, node);
    if (!other) continue;
    const message = `${other.displayName} and ${node.displayName} both have the ${REGION} "${property.string}". Each needs its own name.`;
    yield { severity: 'error', message, places: [property.valueSpan, other.properties.get(REGION)?.valueSpan], node };
  }
}

function* specifiers(context: Context, nodes: NodesToCheck): Generator<Finding, void, void> {
  for (const {
    node,
    list: { problem, space, entries },
  } of nodes.specifierLists()) {
    for (const entry of space === 'interrupt' ? entries : []) {
      const type = entry?.target?.controller.compatibles.includes('arm,gic') ? entry.target.values[0] : 0n;
      if (entry && (type ?? 0n) > 1n)
        yield {
          severity: 'error',
          message: 'A GIC interrupt starts with GIC_SPI or GIC_PPI.',
          places: [entry.span],
          node,
        };
    }
    if (problem?.kind === 'not-a-controller' && !context.isReportedMissing(problem.provider, 'interrupt-controller')) {
      const places = [node.properties.get('interrupt-parent')?.valueSpan, problem.span, ...problem.provider.nameSpans];
      yield {
        severity: 'error',
        message: `${problem.provider.displayName} is not an interrupt-controller.`,
        places,
        node,
      };
    } else if (problem?.kind === 'not-in-map') {
      const map = problem.provider.properties.get(`${space}-map`)?.nameSpan;
      const firsts = [...new Set(problem.known.map(([first]) => first))];
      const isFirstWrong = !firsts.includes(problem.values[0]);
      const has = isFirstWrong ? ` It has ${listOf(runsOf(firsts.map(Number)), 'and')}.` : '';
      const message = `${isFirstWrong ? problem.values[0] : `<${problem.values.join(' ')}>`} is not in the ${space}-map of ${problem.provider.displayName}.${has}`;
      yield { severity: 'error', message, places: [problem.span, map], node, related: related(map, 'The map is here') };
    }
  }
}

/** Joins neighbouring numbers, as in "0 to 5" and "8". */
function runsOf(numbers: readonly number[]): string[] {
  const sorted = numbers.toSorted((a, b) => a - b);
  const starts = sorted.filter((each) => !sorted.includes(each - 1));
  const ends = sorted.filter((each) => !sorted.includes(each + 1));
  return starts.map((start, index) => (start === ends[index] ? String(start) : `${start} to ${ends[index]}`));
}

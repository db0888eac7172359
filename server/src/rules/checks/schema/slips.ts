import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import type { Node } from '../../../devicetree/node';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { CodedFinding } from '../../rule';
import { specifier } from '../devicetree/cell-count';

/** Its entries have a length after the cells of the controller. */
const LONGER_THAN_A_SPECIFIER = 'msi-ranges';
const STATUSES = ['okay', 'disabled', 'reserved', 'fail'];

/** dt-validate divides a list by its providers and takes what comes out. A breach that follows from that is told as its cause. */
export function withMiscounts(context: Context, breaches: readonly CodedFinding[]): CodedFinding[] {
  let findings = [...breaches];
  for (const node of context.hasFullTree ? context.tree.nodes.filter((each) => isTouched(context, each)) : []) {
    for (const list of context.bound.specifierListsOf(node)) {
      const { valueSpan, name } = list.property;
      const problem = list.problem ?? list.slip;
      if (problem?.kind !== 'cell-count' || !context.isUsers(valueSpan) || name === LONGER_THAN_A_SPECIFIER) continue;
      const isInValue = ({ places: [place] }: CodedFinding): boolean =>
        place?.source === valueSpan.source && valueSpan.start <= place.start && place.start < valueSpan.end;
      const breach = findings.find(isInValue);
      findings = findings.filter((each) => !isInValue(each));
      for (const finding of specifier(context, node, list, problem, 'warning'))
        findings.push({ ...finding, code: 'cell-count', node: breach?.node ?? node, binding: breach?.binding });
    }
  }
  return findings;
}

/** A schema that is open takes any name, so a misspelt one would pass without a word. */
export function* misspeltNames(context: Context, schemas: SchemaTree): Generator<CodedFinding, void> {
  for (const node of context.allNodes()) {
    for (const { name, nameSpan, isBroken, assignment } of node.properties.values()) {
      if (isBroken || !context.isUsers(nameSpan) || schemas.set.types.of(name).types.length > 0) continue;
      if (schemas.specOf(node, name) || /^\/(aliases|chosen)$/.test(node.path)) continue;
      const known = ['compatible', 'status', ...schemas.specsOf(node).keys()];
      // A later block may mean to override what an earlier one set.
      const block = node.blocks.find(({ statements }) => statements.includes(assignment));
      const isOverride = (each: string): boolean =>
        !block?.statements.some((other) => other.kind === 'assignment' && other.name.text === each) &&
        nearestNames(name, [each], 1).length > 0;
      const nearest = nearestNames(name, known, 2).filter(
        (each) => each === 'status' || !node.properties.has(each) || isOverride(each),
      );
      if (nearest.length === 0 || schemas.set.isInProse(name)) continue;
      yield {
        code: 'unknown-property',
        severity: 'warning',
        message: `No binding gives this node a property ${name}.${didYouMean(nearest)}`,
        places: [nameSpan],
        node,
        fixes: () => respellings(nameSpan, nearest),
      };
    }
  }
}

/** Only the core schemas list the values, and a node with any other is silently off. */
export function* unknownStatuses(context: Context, { set }: SchemaTree): Generator<CodedFinding, void> {
  for (const node of set.hasCore ? [] : context.allNodes()) {
    const status = node.properties.get('status');
    if (status?.string === undefined || status.isBroken || !context.isUsers(status.valueSpan)) continue;
    if (STATUSES.includes(status.string) || status.string.startsWith('fail-')) continue;
    const quoted = (text: string): string => JSON.stringify(text);
    const nearest = (status.string === 'ok' ? ['okay'] : nearestNames(status.string, STATUSES)).map(quoted);
    yield {
      code: 'invalid-value',
      severity: 'warning',
      message: `status is ${quoted(status.string)}, and must be ${listOf(STATUSES.map(quoted), 'or')}.${didYouMean(nearest)}`,
      places: [status.valueSpan],
      node,
      fixes: () => respellings(status.valueSpan, nearest),
    };
  }
}

function isTouched(context: Context, node: Node): boolean {
  return node.blocks.some((block) => context.isUsers(block.name.span));
}

/** Says what a devicetree macro in C comes to. */
import type { Evaluation } from '../../c/evaluator';
import { asToken, type Named, type Names } from '../../c/names';
import { cellNamesOf, specifierOf, type Value } from '../../c/referent';
import { Node } from '../../devicetree/node';
import { describeLack } from '../../rules/checks/c/context';
import type { Scalar } from '../../syntax/yaml';
import { countOf, hex } from '../../text/phrases';
import { firstParagraphOf } from '../excerpts';
import { bindingLink, describeNode, placeLink } from '../hover/node-hover';
import { describeProperty } from '../hover/property-hover';
import { code, escaped, paragraphs, prose } from '../markdown';
import { documentationOf, summaryOf } from '../property-docs';
import type { View } from '../view';
import type { Scene } from './scene';

const MOST_INSTANCES = 8;
const MOST_ELEMENTS = 32;

export function describeScene(view: View, scene: Scene): string | undefined {
  const { named, evaluator } = scene;
  const { names } = evaluator;
  if (named?.kind === 'compatible') return describeDriver(view, names, named.name);
  const evaluation = scene.evaluation();
  if (!evaluation) return undefined;
  const { value, referent, isOfAnyInstance } = evaluation;
  const { node, property, compatible = '' } = referent;
  const subject = named?.kind === 'node' ? named.node : !named && value instanceof Node ? value : undefined;
  if (subject && !isOfAnyInstance) return paragraphs(roleOf(view, named), describeNode(view, subject));

  const enabled = isOfAnyInstance ? names.instancesOf(compatible).filter((each) => each.isEnabled) : [];
  const perInstance = enabled.slice(0, MOST_INSTANCES).flatMap((each, index) => {
    const result = resultOf(view, scene.evaluation(index));
    return result === undefined ? [] : `- ${index}, ${code(each.displayName)}: ${result}`;
  });
  const result = isOfAnyInstance ? undefined : resultOf(view, evaluation);
  const spec = named?.kind === 'property' ? named.spec : undefined;
  const isKnown = node && property !== undefined && (node.properties.has(property) || spec !== undefined);
  return (
    paragraphs(
      result !== undefined && (evaluation.lack && value === undefined ? result : `Value: ${result}`),
      perInstance.length > 0 && `Value for each instance:\n${perInstance.join('\n')}`,
      isKnown && !isOfAnyInstance
        ? describeProperty(view, node, property)
        : spec && paragraphs(`**${code(spec.name)}** · ${escaped(summaryOf(spec))}`, documentationOf(spec)),
    ) || undefined
  );
}

function roleOf(view: View, named: Named | undefined): string | undefined {
  const role = named?.kind === 'node' ? named.role : undefined;
  return role && `${code(role.name)} is set in ${placeLink(view, role.nameSpan)}`;
}

function resultOf({ snapshot }: View, evaluation: Evaluation | undefined): string | undefined {
  if (!evaluation) return undefined;
  const { value, referent, signature, lack } = evaluation;
  const { board } = snapshot.plan;
  if (board === undefined) return undefined;
  if (value !== undefined) return spellResult(value, ['address', 'offset', 'size'].includes(signature.gives));
  if (lack) return `${escaped(describeLack(lack, board))}.`;
  const target = signature.gives === 'specifier' ? specifierOf(snapshot.bound, referent)?.target : undefined;
  const cellNames = cellNamesOf(snapshot.bound, referent);
  const cells = target?.values.map((cell, index) => escaped(`${cellNames?.[index] ?? 'cell'} ${cell}`));
  return target && [code(target.controller.displayName), ...(cells ?? [])].join(', ');
}

function spellResult(value: Value, isAddress: boolean): string {
  const spell = (each: Scalar): string => (typeof each === 'string' ? JSON.stringify(each) : String(each));
  if (value instanceof Node) return code(value.path);
  if (typeof value === 'bigint')
    return value < 10n
      ? code(spell(value))
      : isAddress
        ? `${code(hex(value))} (${value})`
        : `${code(spell(value))} (${hex(value)})`;
  if (typeof value !== 'object' || value === null) return code(spell(value));
  return code(`{${value.slice(0, MOST_ELEMENTS).map(spell).join(', ')}${value.length > MOST_ELEMENTS ? ', ...' : ''}}`);
}

function describeDriver(view: View, names: Names, compatible: string): string {
  const { board } = view.snapshot.plan;
  const bindings = names.bound.library.withCompatible(compatible);
  const nodes = names.instancesOf(asToken(compatible));
  const enabled = nodes.filter((node) => node.isEnabled).length;
  const others = nodes.length > enabled ? `, and ${nodes.length - enabled} not enabled` : '';
  const lines = nodes.slice(0, MOST_INSTANCES).map((node, index) => {
    const [place] = node.nameSpans;
    const status = node.isEnabled ? '' : ` (${escaped(node.status)})`;
    return `- ${index}: ${code(node.displayName)}${status}${place ? ` in ${placeLink(view, place)}` : ''}`;
  });
  return paragraphs(
    `**${code(compatible)}**`,
    prose(firstParagraphOf(bindings[0]?.description)),
    bindings.length > 0 ? `Binding: ${bindings.map(bindingLink).join(', ')}` : 'No binding has this compatible.',
    board !== undefined && `${countOf(enabled, 'enabled instance')} on ${escaped(board)}${others}`,
    lines.join('\n'),
  );
}

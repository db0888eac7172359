/** Describes a node or a compatible in a hover. */
import path from 'node:path';
import type { Binding } from '../../bindings/binding';
import { registersOf } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import { printNode, type PrintOptions } from '../../devicetree/print';
import { mainDriverOf } from '../../kconfig/drivers';
import { spellAssignment } from '../../kconfig/fragment';
import { hex } from '../../text/phrases';
import type { Span } from '../../text/source';
import { symbolicNamesOf } from '../cells/value-names';
import { firstParagraphOf, shortened } from '../excerpts';
import { code, codeBlock, escaped, fileLink, paragraphs, prose } from '../markdown';
import type { View } from '../view';
import { describeRates } from './clock-rates';
import { describePins } from './pin-list';

const MOST_LINES = 40;
const MOST_PLACES = 6;

export function placeLink({ snapshot }: View, span: Span): string {
  return fileLink(path.basename(snapshot.describe(span)), span);
}

export function bindingLink({ file }: Binding): string {
  return file === undefined ? 'inferred from its properties' : fileLink(path.basename(file), file);
}

/** Prints a node's values with names in place of flags and input codes. */
export function forReaders(view: View, node: Node): PrintOptions {
  return {
    isReadable: true,
    wordsFor(cell, property) {
      const [only, other] = symbolicNamesOf(view, node, property, cell);
      return other ? undefined : only?.includes('|') ? `(${only})` : only;
    },
  };
}

export function describeNode(view: View, node: Node): string {
  const { bound } = view.snapshot;
  const binding = bound.bindingOf(node);
  const bus = bound.busOf(node);
  const [register] = bus ? [] : registersOf(node);
  const disabledAbove = node.ancestors.find((each) => !each.isEnabled);
  const places = node.blocks.slice(-MOST_PLACES).map((block) => placeLink(view, block.name.span));
  const facts = [
    !node.isUnplaced &&
      `Status: ${code(node.status)}${disabledAbove && node.isEnabled ? `, but ${code(disabledAbove.displayName)} is ${escaped(disabledAbove.status)}` : ''}`,
    (binding ?? node.compatibles.length > 0) && `Binding: ${binding ? bindingLink(binding) : 'none'}`,
    bus && `On bus: ${code(bus.displayName)} (${escaped(bound.busTypesOf(node).join(', '))})`,
    binding && binding.buses.length > 0 && `Provides bus: ${escaped(binding.buses.join(', '))}`,
    describeDriver(view, node),
    register?.address !== undefined && `Address: ${code(hex(register.address))}`,
  ];
  const lines = printNode(node, { depth: 0, ...forReaders(view, node) }).map((line) => shortened(line, 120));
  const shown =
    lines.length > MOST_LINES
      ? [...lines.slice(0, MOST_LINES), `\t/* and ${lines.length - MOST_LINES - 1} more */`, '};']
      : lines;
  const description = binding?.title ?? (binding?.file ? binding : view.standard.specialFor(node))?.description;
  return paragraphs(
    `**${code(node.path)}**`,
    node.isUnplaced &&
      (view.snapshot.hasBoard
        ? 'This board has no such node.'
        : 'No board is known, so this is only what the file itself says.'),
    prose(firstParagraphOf(description)),
    facts.filter(Boolean).join(' · '),
    describeRates(view, node),
    describePins(view, node),
    codeBlock(shown.join('\n')),
    `Defined in ${places.join(', ')}`,
  );
}

function describeDriver(view: View, node: Node): string | undefined {
  const configuration = view.snapshot.plan.board === undefined ? undefined : view.configuration();
  const driver = configuration && mainDriverOf(configuration, node.compatibles);
  const place = driver?.entries[0]?.span;
  return configuration && place && `Driver: ${fileLink(spellAssignment(driver, configuration.textOf(driver)), place)}`;
}

export function describeCompatible({ snapshot: { bound } }: View, node: Node, compatible: string): string {
  const candidates = bound.candidatesFor(compatible);
  const binding = candidates.find((each) => each === bound.bindingOf(node)) ?? candidates[0];
  const vendor = compatible.includes(',') ? bound.library.vendors().get(compatible.split(',')[0] ?? '') : undefined;
  const required = [...(binding?.properties.values() ?? [])].filter(
    (spec) => spec.isRequired && spec.name !== 'compatible',
  );
  return paragraphs(
    `**${code(compatible)}**${vendor ? ` · ${escaped(vendor)}` : ''}`,
    binding?.title && escaped(binding.title),
    prose(binding?.description),
    required.length > 0 && `Requires: ${required.map(({ name }) => code(name)).join(', ')}`,
    binding
      ? `Binding: ${bindingLink(binding)}${binding.onBus ? `, on ${escaped(binding.onBus)}` : ''}`
      : 'No binding has this compatible.',
  );
}

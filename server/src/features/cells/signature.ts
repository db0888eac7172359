/** Shows the parameters of a macro call, or the cells that belong at the cursor. */
import { interruptParent } from '../../devicetree/interrupts';
import type { Node } from '../../devicetree/node';
import { textOf } from '../../text/source';
import { callAround } from '../cursor/call';
import { enclosingNode } from '../cursor/enclosing';
import { placeAt } from '../cursor/place';
import { bindingSignature } from '../keymap/signature';
import { listsBehaviours } from '../keymap/slot';
import { code, codeBlock } from '../markdown';
import { macroMeantBy } from '../mentions/macro-uses';
import type { View } from '../view';
import { addressColumns, spaceOf } from './roles';

/** It reads as `opening`, then the parameters with `separator` between them, then `closing`. */
export interface Signature {
  readonly opening: string;
  readonly parameters: readonly string[];
  readonly separator: string;
  readonly closing: string;
  /** This is past the last parameter when too many were typed. */
  readonly active: number;
  /** It is written in Markdown. */
  readonly documentation?: string;
}

const MOST_CELLS = 32;
const MOST_CHARACTERS = 300;

/** The parameters of the macro call that the cursor is in, or else the cells that belong there. */
export function signatureAt(view: View, offset: number): Signature | undefined {
  const place = placeAt(view.source, offset);
  if (place?.kind === 'string') return undefined;
  const call = ofMacro(view, offset);
  if (call || place?.kind !== 'cell' || textOf(place.word).startsWith('&')) return call;
  const { tree } = view.snapshot;
  const { property, cell } = place;
  if (listsBehaviours(view, property)) return bindingSignature(view, cell);
  const node = enclosingNode(view, offset)?.node;
  if (cell.provider !== undefined) {
    const provider = tree.withLabel(cell.provider);
    const space = /^(?!interrupt-)(.+)-map$/.exec(property)?.[1] ?? spaceOf(view, node, property);
    return provider && space !== undefined
      ? ofSpecifier(view, provider, space, `<&${cell.provider} `, cell.index)
      : undefined;
  }
  const signature = node && ofEntry(view, node, property);
  return signature && { ...signature, active: cell.index % signature.parameters.length };
}

/** Returns the signature of a property whose cells repeat with no reference between them. */
function ofEntry(view: View, node: Node, property: string): Signature | undefined {
  if (property === 'gpios' && node.properties.has('gpio-hog'))
    return node.parent && ofSpecifier(view, node.parent, 'gpio', '<', 0);
  if (property === 'interrupts') {
    const provider = interruptParent(view.snapshot.tree, node);
    return provider && ofSpecifier(view, provider, 'interrupt', '<', 0);
  }
  const columns = addressColumns(node, property);
  if (!columns?.length) return undefined;
  const parameters = columns.map((role, index) => {
    const [first, last] = [columns.indexOf(role), columns.lastIndexOf(role)];
    const suffix = last - first === 1 ? (index === first ? '-high' : '-low') : `-${index - first + 1}`;
    return role.replace(' ', '-') + (first === last ? '' : suffix);
  });
  return { opening: '<', parameters, separator: ' ', closing: '>', active: 0 };
}

function ofSpecifier(
  view: View,
  provider: Node,
  space: string,
  opening: string,
  active: number,
): Signature | undefined {
  const count = provider.cellCount(space);
  if (!count || count > MOST_CELLS) return undefined;
  const parameters =
    view.snapshot.bound.cellNamesOf(provider, space) ??
    Array.from({ length: count }, (_, index) => `cell-${index + 1}`);
  const documentation = `${code(provider.displayName)} has ${code(`#${space}-cells = <${count}>`)}`;
  return { opening, parameters, separator: ' ', closing: '>', active, documentation };
}

function ofMacro({ snapshot, source }: View, offset: number): Signature | undefined {
  const call = callAround(source, offset);
  const macro = call && macroMeantBy(snapshot, { text: call.name, span: source.span(call.start, offset) });
  const parameters = macro?.definition.parameters;
  if (!call || !macro || !parameters || (macro.span.source === source && macro.span.start === call.start))
    return undefined;
  const { replacement } = macro;
  return {
    opening: `${macro.name}(`,
    parameters: parameters.map((each) => each.replace('__VA_ARGS__', '...')),
    separator: ', ',
    closing: ')',
    active: macro.definition.isVariadic ? Math.min(call.argument, parameters.length - 1) : call.argument,
    documentation: replacement !== '' && replacement.length <= MOST_CHARACTERS ? codeBlock(replacement) : undefined,
  };
}

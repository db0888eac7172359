/** Tells what the user's files did to make a node use a pin. */
import { BoundTree } from '../../../../bindings/bound-tree';
import type { Layer } from '../../../../devicetree/layer';
import type { Assignment } from '../../../../devicetree/statements';
import { Tree } from '../../../../devicetree/tree';
import { pinClaimsOf, type Claim, type PinClaims } from '../../../../hardware/pins/claims';
import { isInPinController } from '../../../../hardware/pins/pinctrl';
import { memo } from '../../../../text/memo';
import type { Span } from '../../../../text/source';
import type { Context } from '../../../context';
import { enablingLines } from '../blame';

/** What the user's files did to bring a claim about. */
export interface Contribution {
  readonly span: Span;
  /** They chose the pin, or only enabled a node that came with it, or it is all in their own board. */
  readonly deed: 'chose' | 'enabled' | 'board';
}

/** A layer outlives its plan and its bindings, which are the `basis`. */
const bareBoards = new WeakMap<Layer, { readonly basis: readonly unknown[]; readonly claims: PinClaims }>();

const ownership = new WeakMap<Layer, boolean>();

/** Returns false when the user's files neither choose a pin nor set a status, so that no claim need be read. */
export function mayContribute(context: Context): boolean {
  const { snapshot, tree } = context;
  const mayChoose = ({ name, parts }: Assignment): boolean =>
    /^status$|^pinctrl-|gpio/.test(name.text) ||
    parts.some((part) => part.kind === 'cells' && part.cells.some((cell) => cell.reference));
  const hasOwnFile = (layer: Layer): boolean =>
    memo(ownership, layer, () => [...layer.sources].some((source) => context.isUsers(source.span(0, 0))));
  return snapshot.layers
    .filter(hasOwnFile)
    .some(({ merged }) =>
      merged.placements.some(
        ({ block, address }) =>
          block.statements.some((each) =>
            each.kind === 'assignment' ? mayChoose(each) : each.kind === 'delete-property',
          ) || isInPinController(tree.at(address)),
      ),
    );
}

/** Returns the claims as they stand before the user's first overlay. Edits to an overlay leave them as they are. */
export function claimsBeforeOverlays(context: Context): PinClaims {
  const { snapshot } = context;
  const first = snapshot.layers.findIndex(({ input }) => context.isInOverlay(input.span(0, 0)));
  const layer = snapshot.layers[first - 1];
  if (!layer) return pinClaimsOf(snapshot);
  const { library, follows } = context.bound;
  const basis = [snapshot.plan, library.revision];
  const known = bareBoards.get(layer);
  if (known?.basis.every((each, index) => each === basis[index])) return known.claims;
  const claims = pinClaimsOf({
    bound: new BoundTree(new Tree(layer.merged), library, follows),
    macros: layer.preprocessor.macros,
  });
  bareBoards.set(layer, { basis, claims });
  return claims;
}

/** A line that only repeats what the board says is no contribution. */
export function contributionTo(context: Context, claim: Claim): Contribution | undefined {
  const choices = choicesOf(claim);
  const own = [...choices.filter((each) => context.isUsers(each)), ...enablingLines(context, claim.node)];
  const inOverlay = own.find((each) => context.isInOverlay(each));
  if (inOverlay && !isRestated(context, claim))
    return { span: inOverlay, deed: choices.includes(inOverlay) ? 'chose' : 'enabled' };
  const inBoard = own.find((each) => !context.isInOverlay(each));
  return inBoard && { span: inBoard, deed: 'board' };
}

/** Returns the user's line that gave the node this setting. Unlike a contribution, it may keep the pin and change the signal. */
export function placeOfChoice(context: Context, claim: Claim): Span | undefined {
  return choicesOf(claim).find((span) => context.isUsers(span));
}

/** Returns where the pin is written, and where its pinctrl group was first given to the node. */
export function choicesOf({ span, reference, property }: Claim): Span[] {
  let chosen = property.references.find((each) => each.span === reference);
  for (const { references } of property.history) {
    const same = references.find(({ target }) => target === chosen?.target);
    if (!same) break;
    chosen = same;
  }
  return chosen ? [span, chosen.span] : [span];
}

/** Says whether the node already had this pin, in this property, before any overlay. */
function isRestated(context: Context, claim: Claim): boolean {
  const alike = ({ byPin }: PinClaims): Claim[] =>
    byPin()
      .get(claim.pin.key)
      ?.filter(({ node, property }) => node.path === claim.node.path && property.name === claim.property.name) ?? [];
  return alike(pinClaimsOf(context.snapshot)).length <= alike(claimsBeforeOverlays(context)).length;
}

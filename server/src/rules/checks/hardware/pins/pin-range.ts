/** Reports a pin that the chip does not have, or that the board has set aside. */
import path from 'node:path';
import type { Node } from '../../../../devicetree/node';
import { Sieve, withProperty } from '../../../../devicetree/sieve';
import { pinClaimsOf, type Claim } from '../../../../hardware/pins/claims';
import { dedicationsOf } from '../../../../hardware/pins/dedicated-pins';
import { packagePinsOf, pinTableOf } from '../../../../hardware/pins/pin-table';
import { stm32 } from '../../../../hardware/pins/vendors/stm32';
import { pinAt } from '../../../../hardware/pins/pin-name';
import { lineNameOf, pinCountOf, portsOf, reservedPinsOf } from '../../../../hardware/pins/port-limits';
import { isPlaceholder } from '../../../../hardware/placeholders';
import type { Fix } from '../../../../text/edit';
import { memo } from '../../../../text/memo';
import type { Context } from '../../../context';
import { related, type Finding, type DevicetreeRule } from '../../../rule';
import { choicesOf, claimsBeforeOverlays, mayContribute, contributionTo } from './authorship';
import { isInTable } from './roles';

const freeingNfc = withProperty('nfct-pins-as-gpios');
const freeingReset = new Sieve(({ deletedProperties }) => deletedProperties?.has('gpio-as-nreset') === true);

export const pinRange: DevicetreeRule = {
  code: 'pin-range',
  explanation:
    "A pin is past its port's `ngpios`, is in its `gpio-reserved-ranges`, or is on a port that the chip does not have. " +
    "Or the STM32's package lacks it, or a Nordic chip keeps it for NFC or reset.",
  dialects: ['zephyr'],
  *check(context) {
    if (!context.hasFullZephyrTree || !mayContribute(context)) return;
    const limits = new Map<Node, { count: number; reserved: Set<number> }>();
    for (const claim of pinClaimsOf(context.snapshot).all()) {
      const { port, number, isAbsent } = claim.pin;
      if (isAbsent) yield* absent(context, claim);
      if (!port) continue;
      const { count, reserved } = memo(limits, port, () => ({
        count: (isPlaceholder(port) ? undefined : pinCountOf(context.bound, port)) ?? Infinity,
        reserved: reservedPinsOf(port),
      }));
      if (number >= count) yield* pastTheEnd(context, claim, port, count);
      else if (reserved.has(number)) yield* setAside(context, claim, port);
      else yield* notBonded(context, claim, port);
    }
  },
};

/** Reports only where the user chose the pin. What a board's own nodes come with is the board's affair. */
function* reported(
  context: Context,
  claim: Claim,
  finding: Pick<Finding, 'message' | 'related' | 'fixes'>,
): Generator<Finding> {
  const contribution = contributionTo(context, claim);
  if (contribution && choicesOf(claim).includes(contribution.span) && context.canCheck(claim.node))
    yield { ...finding, severity: 'warning', places: [contribution.span], node: claim.node };
}

function absent(context: Context, claim: Claim): Iterable<Finding> {
  return reported(context, claim, {
    message: `There is no ${claim.pin.name}: no GPIO controller in the devicetree has it.`,
  });
}

function pastTheEnd(context: Context, claim: Claim, port: Node, count: number): Iterable<Finding> {
  const ngpios = port.properties.get('ngpios');
  const written = ngpios ? `its ngpios is ${count}` : `its ngpios defaults to ${count}`;
  const limit = (ngpios?.number ?? 0n) > count ? 'Zephyr keeps its number in one byte' : written;
  const meant = onLaterPort(context, claim, port);
  return reported(context, claim, {
    message:
      `${port.displayName} has no pin ${claim.pin.number}: ${limit}${count > 0 ? `, so the last is ${count - 1}` : ''}.` +
      (meant ? ` ${meant.name} is ${meant.text}.` : ''),
    related: related(ngpios?.assignment.span, 'ngpios is set here'),
    fixes: () => [meant?.fix],
  });
}

/** Some data sheets count through all ports, and Zephyr counts within each: GPIO35 is `&gpio1 3`. */
function onLaterPort(
  { tree, bound }: Context,
  { pin, specifier }: Claim,
  port: Node,
): { name: string; text: string; fix: Fix } | undefined {
  const number = pin.number % 32;
  const later = portsOf(tree).find((each) => each !== port && pinAt(bound, each, number).name === pin.name);
  const cell = specifier?.provider === port ? specifier.cells[0] : undefined;
  if (!later || !specifier || !cell || number >= (pinCountOf(bound, later) ?? 0)) return undefined;
  const text = `${later.reference} ${number}`;
  const span = { ...specifier.span, end: cell.span.end, macro: specifier.span.macro ?? cell.span.macro };
  return { name: pin.name, text, fix: { title: `Change to ${text}`, edits: [{ span, text }], isPreferred: true } };
}

function setAside(context: Context, claim: Claim, port: Node): Iterable<Finding> {
  const { pin } = claim;
  if (isInTable(claim) || !choicesOf(claim).some((span) => context.isUsers(span))) return [];
  // Boards also reserve the pins of their own peripherals. Those are free once the peripheral is, and a conflict until then.
  const isPeripherals = claimsBeforeOverlays(context)
    .byPin()
    .get(pin.key)
    ?.some(({ kind }) => kind === 'pinctrl');
  const line = lineNameOf(port, pin.number);
  // The UICR decides about the NFC and reset pins, and another rule reads it.
  const isDedicated = dedicationsOf(context.bound).some(({ pins }) => pins.includes(pin.name));
  // Where no binding names those pins, the board's names for its lines still do.
  const freeing = line?.startsWith('NFC') ? freeingNfc : line === 'RESET' ? freeingReset : undefined;
  if (isPeripherals || isDedicated || freeing?.nodesIn(context.tree).length) return [];
  return reported(context, claim, {
    message: `${pin.name}${line ? ` (${line})` : ''} is in the gpio-reserved-ranges of ${port.displayName}, so it is not free to use.`,
    related: related(port.properties.get('gpio-reserved-ranges')?.assignment.span, 'It is reserved here'),
  });
}

/** A port has sixteen lines in every package, but a small package has no pin for some of them. */
function notBonded(context: Context, claim: Claim, port: Node): Iterable<Finding> {
  const { tree } = context;
  const isStm32 = claim.kind !== 'pinctrl' && port.compatibles.some((each) => stm32.ports.compatibles.includes(each));
  const pins = isStm32 && context.isUsers(claim.span) ? packagePinsOf(tree) : undefined;
  if (!pins || pins.has(claim.pin.name)) return [];
  // A vendor's board that itself uses such a pin has included the table of a smaller package.
  const isMisleading = claimsBeforeOverlays(context)
    .all()
    .some(({ pin, span }) => /^P[A-Z]\d+$/.test(pin.name) && !pins.has(pin.name) && !context.isUsers(span));
  const table = pinTableOf(tree)[0]?.draft.blocks[0]?.name.span;
  if (!table || isMisleading) return [];
  return reported(context, claim, {
    message: `This package has no pin ${claim.pin.name}: ${path.basename(table.source.path)} does not list it. Choose another pin, or include the file of the right package.`,
    related: related(table, "The package's pins are listed here"),
  });
}

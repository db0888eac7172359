import type { Node } from '../../../../devicetree/node';
import { pinClaimsOf, type Claim } from '../../../../hardware/pins/claims';
import { pinAt } from '../../../../hardware/pins/pin-name';
import { lineNameOf, pinCountOf, portsOf, reservedPinsOf } from '../../../../hardware/pins/port-limits';
import { isPlaceholder } from '../../../../hardware/placeholders';
import { Sieve, withProperty } from '../../../../devicetree/sieve';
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
    "A pin is past its port's `ngpios`, is in its `gpio-reserved-ranges`, or is on a port that the chip does not have.",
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
    }
  },
};

/** Only where the user chose the pin. What a board's own nodes come with is the board's affair. */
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
  const isFreedFromNfc = line?.startsWith('NFC') && freeingNfc.nodesIn(context.tree).length > 0;
  const isFreedFromReset = line === 'RESET' && freeingReset.nodesIn(context.tree).length > 0;
  if (isPeripherals || isFreedFromNfc || isFreedFromReset) return [];
  return reported(context, claim, {
    message: `${pin.name}${line ? ` (${line})` : ''} is in the gpio-reserved-ranges of ${port.displayName}, so it is not free to use.`,
    related: related(port.properties.get('gpio-reserved-ranges')?.assignment.span, 'It is reserved here'),
  });
}

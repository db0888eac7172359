/** Reports a pin setting that connects its pin to another peripheral or signal than the one that was meant. */
import type { Node } from '../../../../devicetree/node';
import { pinClaimsOf, type Claim } from '../../../../hardware/pins/claims';
import { pinTableOf, type TableEntry } from '../../../../hardware/pins/pin-table';
import { functionsOf, isKnownFunction, ownerOf } from '../../../../hardware/pins/signal-owners';
import { sureFix, type Edit } from '../../../../text/edit';
import { listOf } from '../../../../text/phrases';
import type { Span } from '../../../../text/source';
import type { Context } from '../../../context';
import { related, type DevicetreeRule, type Finding } from '../../../rule';
import { mayContribute, placeOfChoice } from './authorship';
import { shareRegisters, worksWith } from './sharing';

/** A peripheral reads these lines, so each can be on one pin only. */
const INPUT = /_(SCL|SDA|RXD?|MISO)$/;

export const pinFunction: DevicetreeRule = {
  code: 'pin-function',
  explanation:
    "A node's pinctrl has a setting of another instance or of another kind of peripheral, or gives one signal to two pins.",
  dialects: ['zephyr'],
  *check(context) {
    if (!context.hasFullZephyrTree || !mayContribute(context)) return;
    const claims = pinClaimsOf(context.snapshot);
    const chosen = claims.all().filter((claim) => claim.kind === 'pinctrl' && placeOfChoice(context, claim));
    for (const node of new Set(chosen.map((claim) => claim.node))) {
      const settings = claims.of(node).filter(({ mode, signal }) => mode === 'function' && signal !== '');
      const isAnonymous = settings[0]?.vendor?.hasAnonymousSignals === true;
      const finding =
        (isAnonymous ? ofAnotherKind(context, node, settings) : ofAnotherInstance(context, node, settings)) ??
        givenTwice(context, node, settings, isAnonymous);
      if (finding && context.canCheck(node)) yield finding;
    }
  },
};

function ofAnotherInstance(context: Context, node: Node, settings: readonly Claim[]): Finding | undefined {
  const { tree, bound } = context;
  // A timer's PWM output, or one face of a serial block, has the signals of its parent.
  const units = node.parent?.properties.has('reg') ? [node, node.parent] : [node];
  const isOwn = (owner: Node | undefined): boolean =>
    !!owner &&
    (units.some((unit) => unit === owner || shareRegisters(unit, owner)) ||
      worksWith(bound, node, owner) ||
      worksWith(bound, owner, node));
  const isBus = (each: Node): boolean => (bound.bindingOf(each)?.buses.length ?? 0) > 0;
  const hasOwn = settings.some(({ signal }) => isOwn(ownerOf(tree, signal)));
  // A group may also set up a helper's pin, such as a clock output, so only a peripheral of the same sort is a rival.
  const isRival = (owner: Node): boolean =>
    units.some(({ compatibles: [first] }) => first !== undefined && owner.compatibles.includes(first)) ||
    (!hasOwn && isBus(owner) && isBus(node));
  const wrong = settings.flatMap((claim) => {
    const owner = ownerOf(tree, claim.signal);
    if (!owner || isOwn(owner) || !isRival(owner)) return [];
    const line = claim.signal.replace(/^[^_]*/, '');
    const options = pinTableOf(tree).filter(
      ({ signal }) => signal.replace(/^[^_]*/, '') === line && isOwn(ownerOf(tree, signal)),
    );
    const same = options.find(({ pin }) => pin === claim.pin.name);
    const place = placeOfChoice(context, claim);
    return place && !hasSameValue(same, claim) ? { claim, owner, place, options, same } : [];
  });
  const [first] = wrong;
  if (!first) return undefined;
  const name = (units.find((unit) => unit.compatibles[0] === first.owner.compatibles[0]) ?? node).displayName;
  const owners = [...new Set(wrong.map(({ owner }) => owner.displayName))];
  const edits = wrong.flatMap(({ claim, same }): Edit | [] =>
    same && claim.pick ? { span: claim.pick, text: `&${same.label}` } : (renumbered(context, claim, name) ?? []),
  );
  const isCurable = edits.length === wrong.length;
  const options = isCurable
    ? edits.map(({ text }) => text.replace('&', ''))
    : wrong.flatMap((each) => (each.same ? [each.same] : each.options)).map(({ label }) => label);
  const cure =
    options.length > 0 ? `The chip has ${listOf(options, 'and', 6)} for ${name}.` : `Use the settings of ${name}.`;
  return {
    severity: 'warning',
    message: `${describe(wrong)} ${wrong.length > 1 ? 'belong' : 'belongs'} to ${listOf(owners, 'and', 3)}, so ${name} is not connected there. ${cure}`,
    places: [first.place],
    node,
    related: wrong.flatMap(({ claim }) => related(claim.pick ?? claim.span, `${claim.signal} is set here`)),
    fixes: () => (isCurable ? [sureFix(`Change to ${listOf(options, 'and')}`, ...edits)] : []),
  };
}

/** Changes a macro such as `I2C1_SDA_GPIO21` to that of the instance with this label, if there is one for that pin. */
function renumbered(context: Context, claim: Claim, label: string): Edit | undefined {
  const { source, start, end } = claim.span;
  const text = textOf(claim.span).replace(/\d+(?=_)/, /\d+$/.exec(label)?.[0] ?? '');
  const isDefined = context.snapshot.macros.get(text) !== undefined && text !== textOf(claim.span);
  return isDefined && !isShared(context, claim) ? { span: source.span(start, end), text } : undefined;
}

/** A group that another node uses too is not edited, since it may be right for that one. */
function isShared(context: Context, { node, span }: Claim): boolean {
  const claims = pinClaimsOf(context.snapshot).all();
  return claims.some((other) => other.node !== node && other.span === span);
}

/** On some pins, two instances share one alternate function. */
function hasSameValue(entry: TableEntry | undefined, { span }: Claim): boolean {
  const written = entry?.draft.properties.get('pinmux')?.cells?.[0]?.span;
  return !!written && textOf(written) === textOf(span);
}

function ofAnotherKind(context: Context, node: Node, settings: readonly Claim[]): Finding | undefined {
  const functions = functionsOf(node);
  const [usual] = functions ?? [];
  const wrong = settings.flatMap((claim) => {
    const [word = ''] = claim.signal.split('_');
    const place = functions?.includes(word) === false && isKnownFunction(word) && placeOfChoice(context, claim);
    return place ? { claim, place, meant: `${usual}${claim.signal.slice(word.length)}` } : [];
  });
  const [first] = wrong;
  if (!first) return undefined;
  const canRename =
    !isShared(context, first.claim) && wrong.every(({ meant }) => context.snapshot.macros.get(`NRF_FUN_${meant}`));
  const edits = wrong.map(({ claim: { span, signal }, meant }) => {
    const start = span.start + textOf(span).indexOf(signal);
    return { span: span.source.span(start, start + signal.length), text: meant };
  });
  return {
    severity: 'warning',
    message: `${describe(wrong)} ${wrong.length > 1 ? 'are' : 'is'} for another kind of peripheral. ${node.displayName} is a ${node.compatibles[0]}, whose signals start with ${usual}_.`,
    places: [first.place],
    node,
    related: wrong.flatMap(({ claim }) => related(claim.span, `${claim.signal} is set here`)),
    fixes: () =>
      canRename
        ? [
            sureFix(
              `Change to ${listOf(
                edits.map(({ text }) => text),
                'and',
              )}`,
              ...edits,
            ),
          ]
        : [],
  };
}

/** A later group may move a signal that the board has set, so only a repeat within the user's own lines counts. */
function givenTwice(context: Context, node: Node, settings: readonly Claim[], isAny: boolean): Finding | undefined {
  const seen = new Map<string, Claim>();
  for (const claim of settings) {
    const place = claim.pick ?? claim.span;
    if (claim.state !== undefined || !context.isUsers(place) || !(isAny || INPUT.test(claim.signal))) continue;
    const earlier = seen.get(claim.signal);
    if (earlier && earlier.pin.key !== claim.pin.key && (earlier.pick ?? earlier.span).source === place.source)
      return {
        severity: 'warning',
        message: `${claim.signal} of ${node.displayName} is given to both ${earlier.pin.name} and ${claim.pin.name}, and can be on only one. Change one of them to the signal that was meant.`,
        places: [place],
        node,
        related: related(earlier.pick ?? earlier.span, 'It is first given here'),
      };
    seen.set(claim.signal, claim);
  }
  return undefined;
}

const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);

function describe(wrong: readonly { readonly claim: Claim }[]): string {
  const settings = wrong.map(({ claim }) => `${claim.signal} on ${claim.pin.name}`);
  return listOf(settings, 'and', 4);
}

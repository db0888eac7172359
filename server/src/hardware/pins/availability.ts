/** Tells which pins a chip has, and which of them are free to use. */
import type { BoundTree } from '../../bindings/bound-tree';
import { nodesCompatibleWith } from '../../devicetree/compatibles';
import type { Node } from '../../devicetree/node';
import type { MacroTable } from '../../preprocessor/macro';
import { lazy, memo } from '../../text/memo';
import type { Source } from '../../text/source';
import { analogClaimsOf } from './analog-inputs';
import { fixedUseOf, isInputOnly } from './chip-facts';
import { pinClaimsOf, type Claim } from './claims';
import { isConnector, pinsOfConnector } from './connectors';
import { dedicationsOf } from './dedicated-pins';
import { ListedPins } from './listed-pins';
import type { Pin } from './pin';
import { pinAt } from './pin-name';
import { lineNameOf, pinCountOf, portsOf, reservedPinsOf } from './port-limits';
import { padsOf } from './vendors/imx-pads';

export type Standing = 'free' | 'used' | 'reserved' | 'debug' | 'absent';

/** A snapshot is one. */
interface Subject {
  readonly bound: BoundTree;
  readonly macros: MacroTable;
  readonly sources: readonly Source[];
}

/** Why a pin is not to be used, even when no node has it. */
interface Reservation {
  readonly standing: 'reserved' | 'debug';
  readonly purpose: string | undefined;
}

const DEBUG_WIRES = ['SWDIO', 'SWCLK', 'TMS', 'TCK'];

export class Availability {
  /** Every pin of every port. A pad that several ports can drive comes once for each, with one key. */
  readonly all = lazy(() => portsOf(this.bound.tree).flatMap((port) => this.pinsOf(port)));

  private readonly bound: BoundTree;
  private readonly listed: ListedPins;
  private readonly byPort = new Map<Node, Pin[]>();
  private readonly reservations = new Map<string, Reservation | undefined>();
  private readonly dedications = lazy(() => dedicationsOf(this.bound));

  private readonly headerNames = lazy(() => {
    const names = new Map<string, string[]>();
    for (const connector of this.bound.tree.nodes.filter(isConnector)) {
      for (const { name, pin } of pinsOfConnector(this.bound, connector))
        memo(names, pin.key, () => []).push(`${connector.displayName} ${name}`);
    }
    return names;
  });

  private readonly analogClaims = lazy(() =>
    analogClaimsOf(this.bound.tree, (name) => this.all().find((pin) => pin.name === name)),
  );

  constructor(private readonly subject: Subject) {
    this.bound = subject.bound;
    this.listed = new ListedPins(this.bound.tree, subject.sources);
  }

  /** A pin that a node has is `used`, whatever else it is kept for. */
  standingOf(pin: Pin): Standing {
    if (!this.exists(pin)) return 'absent';
    const claims = this.claimsOn(pin);
    if (claims.some(({ node }) => [node, ...node.ancestors].every(({ status }) => status !== 'reserved')))
      return 'used';
    return claims.length > 0 ? 'reserved' : (this.reservationOf(pin)?.standing ?? 'free');
  }

  /** Says what the chip or the board keeps the pin for, such as `SWDIO` or `the flash`. */
  purposeOf(pin: Pin): string | undefined {
    return this.reservationOf(pin)?.purpose;
  }

  canBeOutput(pin: Pin): boolean {
    return !isInputOnly(pin);
  }

  claimsOn({ key }: Pin): readonly Claim[] {
    const claims = pinClaimsOf(this.subject).byPin().get(key) ?? [];
    const isOwnSetting = (node: Node): boolean => claims.some((claim) => claim.node === node);
    return [...claims, ...this.analogClaims().filter(({ pin, node }) => pin.key === key && !isOwnSetting(node))];
  }

  /** Returns names such as `arduino_header D4`. */
  headerNamesOf({ key }: Pin): readonly string[] {
    return this.headerNames().get(key) ?? [];
  }

  /** Returns the pins that the chip and its package have. There are none when the port's size is not known. */
  pinsOf(port: Node): readonly Pin[] {
    return memo(this.byPort, port, () =>
      Array.from({ length: pinCountOf(this.bound, port) ?? 0 }, (_, number) => pinAt(this.bound, port, number)).filter(
        (pin) => this.exists(pin),
      ),
    );
  }

  private exists(pin: Pin): boolean {
    const { port, number, key } = pin;
    if (!port) return !pin.isAbsent;
    if (number >= (pinCountOf(this.bound, port) ?? Infinity)) return false;
    const pads = padsOf(port, this.bound.tree);
    if (pads.some((pad) => pad?.key !== undefined)) return pads[number]?.key !== undefined;
    // Some boards include the list of a smaller package, and then use pins that it lacks.
    return !this.listed.lacks(pin) || this.headerNames().has(key) || pinClaimsOf(this.subject).byPin().has(key);
  }

  private reservationOf(pin: Pin): Reservation | undefined {
    return memo(this.reservations, pin.key, () => {
      const { port, number, name } = pin;
      const isOnHeader = this.headerNames().has(pin.key);
      const signal = this.listed.debugSignalOf(pin);
      // SWD needs only two of JTAG's pins, so a board may offer the others.
      if (signal !== undefined && (DEBUG_WIRES.includes(signal) || !isOnHeader || this.keepsJtag()))
        return { standing: 'debug', purpose: signal };
      const dedication = this.dedications().find(({ pins }) => pins.includes(name));
      if (dedication) return dedication.isInForce ? { standing: 'reserved', purpose: dedication.purpose } : undefined;
      const use = fixedUseOf(this.bound.tree, pin);
      if (use && !(use.isOptional && isOnHeader))
        return { standing: use.isDebug ? 'debug' : 'reserved', purpose: use.purpose };
      const isInRange = port && reservedPinsOf(port).has(number);
      return isInRange ? { standing: 'reserved', purpose: lineNameOf(port, number) } : undefined;
    });
  }

  /** An STM32F1 gives up its JTAG pins only when `swj-cfg` says so. */
  private keepsJtag(): boolean {
    const [controller] = nodesCompatibleWith(this.bound.tree, 'st,stm32f1-pinctrl');
    return !!controller && !controller.properties.get('swj-cfg')?.string?.endsWith('disable');
  }
}

const known = new WeakMap<BoundTree, Availability>();

export function availabilityOf(subject: Subject): Availability {
  const { bound, macros } = subject;
  return memo(known, bound, () => new Availability({ bound, macros, sources: subject.sources }));
}

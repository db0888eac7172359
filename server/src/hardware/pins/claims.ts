/** Finds which node uses which pin, as a GPIO, as a hog or through pinctrl. */
import type { BoundTree } from '../../bindings/bound-tree';
import { inGroups } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { spanOfCells, type Specifier } from '../../devicetree/specifiers';
import type { MacroTable } from '../../preprocessor/macro';
import { lazy, memo } from '../../text/memo';
import type { Span } from '../../text/source';
import { runsByItself } from '../activity';
import { Sieve } from '../../devicetree/sieve';
import { gpioPin } from './pin-name';
import { Pinctrl } from './pinctrl';
import type { PinSetting, Vendor } from './vendor';

/** A node's use of a pin. Its `span` is where the pin is chosen, and a GPIO's `signal` is its property. */
export interface Claim extends PinSetting {
  readonly node: Node;
  /** `analog` is an ADC channel's input. Only `Availability` gives those. */
  readonly kind: 'gpio' | 'hog' | 'pinctrl' | 'analog';
  readonly property: Property;
  /** In `pinctrl-N`, the reference that leads to the pin. */
  readonly reference?: Span;
  /** The reference, where that alone picks the pin from a table of all that the chip can do. */
  readonly pick?: Span;
  /** The pinctrl state that has it, when the default one does not. */
  readonly state?: string;
  readonly vendor?: Vendor;
  /** Of a GPIO. Its provider may be a connector. */
  readonly specifier?: Specifier;
}

/** An STM32's wake-up line lists the pins that it could be connected to, and takes none of them. */
const CANDIDATES = 'wkup-gpios';

/** The nodes that may be at work, and that refer to another or take a GPIO. */
export const referring = new Sieve(({ properties }) => {
  if (properties.get('status')?.string === 'disabled') return false;
  for (const { name, references } of properties.values())
    if (references.length > 0 || name.endsWith('gpios')) return true;
  return false;
});

/** Who uses which pin. */
export class PinClaims {
  /** In the tree's order. */
  readonly all = lazy(() => referring.nodesIn(this.bound.tree).flatMap((node) => this.of(node)));

  /** By the pin's key. */
  readonly byPin = lazy(() => {
    const byPin = new Map<string, Claim[]>();
    for (const claim of this.all()) memo(byPin, claim.pin.key, () => []).push(claim);
    return byPin;
  });

  private readonly byNode = new Map<Node, Claim[]>();
  private readonly undecoded = new Set<Node>();
  private readonly pinctrl: Pinctrl;

  constructor(
    private readonly bound: BoundTree,
    macros: MacroTable,
  ) {
    this.pinctrl = new Pinctrl(bound.tree, macros);
  }

  of(node: Node): readonly Claim[] {
    return memo(this.byNode, node, () => {
      if (!isAtWork(this.bound, node)) return [];
      const asGpios = node.properties.has('gpio-hog') ? this.ofHog(node) : this.ofGpios(node);
      return node.properties.has('pinctrl-0') ? [...asGpios, ...this.ofPinctrl(node)] : asGpios;
    });
  }

  /** Whether it has pinctrl that could not be read. */
  isUndecoded(node: Node): boolean {
    this.of(node);
    return this.undecoded.has(node);
  }

  private ofGpios(node: Node): Claim[] {
    const claims: Claim[] = [];
    for (const { property, space, entries, problem, slip } of this.bound.specifierListsOf(node)) {
      if (space !== 'gpio' || property.name === CANDIDATES || slip || problem?.kind === 'cell-count') continue;
      for (const [index, entry] of entries.entries()) {
        const pin = entry?.target && gpioPin(this.bound, entry.target);
        const signal = entries.length > 1 ? `${property.name}[${index}]` : property.name;
        if (pin)
          claims.push({ node, kind: 'gpio', property, pin, signal, mode: 'gpio', span: entry.span, specifier: entry });
      }
    }
    return claims;
  }

  private ofHog(node: Node): Claim[] {
    const claims: Claim[] = [];
    const { parent: controller } = node;
    const property = node.properties.get('gpios');
    if (!controller || !property?.numbers || property.isBroken) return claims;
    const signal = node.properties.get('line-name')?.string ?? '';
    for (const cells of inGroups(property.cells ?? [], controller.cellCount('gpio') ?? 0) ?? []) {
      const pin = gpioPin(this.bound, { controller, values: cells.map(({ value }) => value) });
      const [first, last] = [cells[0], cells.at(-1)];
      if (pin && first && last)
        claims.push({ node, kind: 'hog', property, pin, signal, mode: 'gpio', span: spanOfCells(first, last) });
    }
    return claims;
  }

  /** The states are alternatives, so each pin counts in the first that has it, starting with the default. */
  private ofPinctrl(node: Node): Claim[] {
    const all: Claim[] = [];
    const names = node.properties.get('pinctrl-names')?.strings ?? [];
    const usual = Math.max(names.indexOf('default'), 0);
    const taken = new Set<string>();
    for (const index of new Set([usual, ...names.keys()])) {
      const property = node.properties.get(`pinctrl-${index}`);
      if (!property || property.isBroken) continue;
      const claims = this.claimsIn(node, property, index === usual ? undefined : names[index]);
      for (const claim of claims) if (!taken.has(claim.pin.key)) all.push(claim);
      for (const { pin } of claims) taken.add(pin.key);
    }
    return all;
  }

  private claimsIn(node: Node, property: Property, state: string | undefined): Claim[] {
    const claims: Claim[] = [];
    for (const written of property.references) {
      const target = this.bound.tree.resolve(written);
      const configuration = target && this.pinctrl.read(target);
      if (!configuration) this.undecoded.add(node);
      const [vendor, reference] = [configuration?.vendor, written.span];
      const pick = target?.children.length === 0 ? reference : undefined;
      for (const { pin, signal, mode, span } of configuration?.settings ?? [])
        claims.push({ node, kind: 'pinctrl', property, pin, signal, mode, span, reference, pick, state, vendor });
    }
    return claims;
  }
}

/** A reserved node is at work too, for another core or for the firmware. */
function isAtWork(bound: BoundTree, node: Node): boolean {
  const { status, parent } = node;
  if (status !== 'okay' && status !== 'reserved') return false;
  const needed = parent?.status === 'disabled' && runsByItself(bound, node) ? parent.parent : parent;
  return !needed || isAtWork(bound, needed);
}

const known = new WeakMap<BoundTree, PinClaims>();

export function pinClaimsOf({ bound, macros }: { bound: BoundTree; macros: MacroTable }): PinClaims {
  return memo(known, bound, () => new PinClaims(bound, macros));
}

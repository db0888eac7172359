/** Decides whether two uses of one pin can work together. */
import type { BoundTree } from '../../../../bindings/bound-tree';
import { registersOf } from '../../../../devicetree/addresses';
import type { Node } from '../../../../devicetree/node';
import { isChipSelect, isClockOrData } from '../../../../hardware/chip-selects';
import type { Claim } from '../../../../hardware/pins/claims';
import { isEmulated, isPlaceholder } from '../../../../hardware/placeholders';
import { isInTable, isPwm, roleOf } from './roles';

/** Whether two uses of one pin go together. `possible` is worth knowing, but may well be meant. */
type Sharing = 'fine' | 'possible' | 'clash';

const ACTIVE_LOW = 1n;
/** A bus's controller drives these lines, so no device can have them for anything else. */
const DRIVEN = /(^|_)(SCK|SCLK|SPCK|CLK|MOSI|SCL|SDA|TXD?)$/;
const DATA = /(^|_)(TXD?|RXD?|MOSI|MISO|[IO]_SD|SDOUT|SDIN)$/;

const SERIAL_BUSES = ['i2c', 'i3c', 'spi', 'uart'];
const NAMES_BUS_LINE = /(^|[-,])(scl|sda|sck|miso|mosi|rx|tx|rts|cts)-gpios$/;
/** A display's command line may be on MISO, and so may the line by which a converter says that it is ready. */
const MAY_BE_ON_MISO = /(^|[-,])(dc|cmd-data|n?d?rdy|ready)[-_]/;
/** These are often on a UART's flow-control pads, which the driver then takes over. */
const RS485_DIRECTION = /^(de|n?re)-gpios$/;
/** The two directions of a transceiver or a range finder are often one wire. */
const ONE_OF_A_PAIR = /(^|[-,])(de|n?re|trig(ger)?|echo|in|out|tx|rx)-gpios$/;

export function sharingOf(bound: BoundTree, a: Claim, b: Claim): Sharing {
  const { port } = a.pin;
  if (port && (isPlaceholder(port) || isEmulated(port))) return 'fine';
  const [first, second] = a.kind === 'pinctrl' ? [a, b] : [b, a];
  const judge = second.kind === 'pinctrl' ? ofFunctions : first.kind === 'pinctrl' ? ofFunctionAndGpio : ofGpios;
  const sharing = judge(bound, first, second);
  return sharing === 'clash' && [a, b].some((claim) => isOnDemand(claim) || isParked(claim)) ? 'possible' : sharing;
}

/** An STM32 peripheral lets go of a pin with a node such as `analog_pa8`. */
function isParked({ signal }: Claim): boolean {
  return signal === 'ANALOG';
}

/** The pin is not taken at boot, and the application says when. */
function isOnDemand(claim: Claim): boolean {
  return claim.state !== undefined || claim.node.properties.has('zephyr,deferred-init') || isInTable(claim);
}

function ofFunctions(bound: BoundTree, a: Claim, b: Claim): Sharing {
  if (a.mode === b.mode && a.mode !== 'function') return 'fine';
  const isAnonymous = a.vendor?.hasAnonymousSignals === true;
  if (a.node === b.node) {
    if (a.signal === b.signal || [a, b].some(({ signal, mode }) => signal === '' || mode !== 'function')) return 'fine';
    // One wire may carry both directions, or be a loopback inside the chip.
    return !isAnonymous && DATA.test(a.signal) && DATA.test(b.signal) ? 'fine' : 'clash';
  }
  if (shareRegisters(a.node, b.node)) return 'fine';
  // Several nodes may stand for the parts of one peripheral, and each set its pins up.
  const isSameSetting = a.signal === b.signal && (a.span === b.span || a.signal !== '');
  const areParts = worksWith(bound, a.node, b.node) || worksWith(bound, b.node, a.node);
  // A signal with no number in its name, such as a master clock, is no one instance's.
  const areRivals = a.node.compatibles[0] === b.node.compatibles[0] && /\d/.test(a.signal);
  return isSameSetting && (areParts || (!isAnonymous && !areRivals)) ? 'fine' : 'clash';
}

function ofFunctionAndGpio(bound: BoundTree, selected: Claim, gpio: Claim): Sharing {
  if (selected.mode === 'gpio') return 'fine';
  const role = roleOf(bound, gpio);
  if (role === 'led' && isPwm(bound, selected.node)) return 'fine';
  const isOwn = selected.node === gpio.node;
  if (!isOwn && !worksWith(bound, gpio.node, selected.node)) return 'clash';
  const { signal } = selected;
  if (role === 'select') return isClockOrData(signal) && !isChipSelect(signal) ? 'clash' : 'fine';
  // A controller takes its own lines for bus recovery, and a device may name the line that it borrows.
  if (isOwn || NAMES_BUS_LINE.test(gpio.property.name)) return 'fine';
  if (RS485_DIRECTION.test(gpio.property.name)) return isClockOrData(signal) ? 'clash' : 'fine';
  if (MAY_BE_ON_MISO.test(gpio.property.name)) return DRIVEN.test(signal) ? 'clash' : 'fine';
  const isSerial = bound.bindingOf(selected.node)?.buses.some((type) => SERIAL_BUSES.includes(type));
  const needsOwnLine = role === 'interrupt' || role === 'control';
  return (isSerial && role !== 'handle') || (needsOwnLine && DRIVEN.test(signal)) ? 'clash' : 'fine';
}

function ofGpios(bound: BoundTree, a: Claim, b: Claim): Sharing {
  const [first, second] = [roleOf(bound, a), roleOf(bound, b)];
  const roles = [first, second];
  if (a.property === b.property) return first === 'handle' ? 'fine' : 'clash';
  if (roles.includes('led') && roles.includes('channel')) return 'fine';
  if (a.node === b.node && a.node.name === 'zephyr,user') return [a, b].some(isInTable) ? 'fine' : 'possible';
  if (roles.includes('handle'))
    return roles.every((role) => ['handle', 'led', 'key', 'hog'].includes(role)) ? 'fine' : 'clash';
  // A hog may be there to hold a line until its driver starts.
  if (roles.includes('hog')) return first === second ? 'clash' : 'possible';
  if (first === 'led' || first === 'key') {
    // A second group of LEDs or keys gives the board's ones other names.
    return first === second && a.node.parent !== b.node.parent ? 'possible' : 'clash';
  }
  const isOneDevice =
    a.node === b.node ||
    (a.node.parent === b.node && bound.busOf(a.node) !== b.node) ||
    (b.node.parent === a.node && bound.busOf(b.node) !== a.node);
  if (first !== second) return isOneDevice && roles.includes('other') ? 'possible' : 'clash';
  if (isOneDevice) {
    const isPair = [a, b].every(({ property }) => ONE_OF_A_PAIR.test(property.name));
    return first === 'other' && a.node === b.node && !isPair ? 'clash' : 'fine';
  }
  const [low, otherLow] = [isActiveLow(bound, a), isActiveLow(bound, b)];
  // Outputs that only pull low can be wired together.
  if (first === 'interrupt') return low && otherLow ? 'possible' : 'clash';
  if (first === 'control') return low === otherLow ? 'fine' : 'possible';
  if (first === 'select')
    return worksWith(bound, a.node, b.node) || worksWith(bound, b.node, a.node) ? 'fine' : 'clash';
  return a.property.name === b.property.name && a.property.name !== 'gpios' ? 'possible' : 'clash';
}

function isActiveLow(bound: BoundTree, { specifier }: Claim): boolean {
  const target = specifier?.target;
  const flags = target?.values[bound.cellNamesOf(target.controller, 'gpio')?.indexOf('flags') ?? -1] ?? 0n;
  return (flags & ACTIVE_LOW) !== 0n;
}

/** Says whether the node is below the controller, or names it in a property such as `spi-dev`. */
export function worksWith({ tree }: BoundTree, node: Node, controller: Node): boolean {
  const refers = ({ properties }: Node): boolean =>
    [...properties.values()].some(
      ({ shape, references: [first] }) => shape === 'phandle' && first && tree.resolve(first) === controller,
    );
  return node.ancestors.includes(controller) || [node, ...node.ancestors].some(refers);
}

/** Says whether they are two faces of one peripheral. To enable both is a mistake with a report of its own. */
export function shareRegisters(a: Node, b: Node): boolean {
  const [first, second] = [a, b].map((node) => registersOf(node)[0]?.address);
  return first !== undefined && first === second && a.parent === b.parent;
}

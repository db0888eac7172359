/**
 * A build's hardware as plain data: what `dtk topology --format json` prints, and what the preview draws.
 * Nodes are named by their paths. Addresses and sizes in memory are hex strings, since they may need 64 bits.
 */
import type { Place } from '../place';

export interface Topology {
  readonly board?: string;
  /** This is the root's `model`. */
  readonly model?: string;
  /** This is a Zephyr board's qualifiers, such as `nrf5340/cpuapp`, or the chip that a Linux board is compatible with. */
  readonly soc?: string;
  readonly application?: string;
  /** Only an image other than the application's main one is named. */
  readonly image?: string;
  readonly shields: readonly string[];
  /** This is why the tree cannot be trusted, when some of its text could not be read. */
  readonly broken?: string;
  /** Until it has been read, no node has a `driver`. */
  readonly hasKconfig: boolean;
  /** Parents before children. */
  readonly nodes: readonly TopologyNode[];
  readonly buses: readonly TopologyBus[];
  readonly pins: PinTables;
  readonly memory: readonly MemoryRegion[];
  /** These are the devicetree's problems that belong to none of the nodes. */
  readonly otherProblems?: readonly TopologyProblem[];
}

export interface TopologyNode {
  readonly path: string;
  /** This is its first label, or else its name in the tree. */
  readonly name: string;
  readonly labels: readonly string[];
  /** These are the aliases and `chosen` entries that lead to it. */
  readonly aliases: readonly string[];
  readonly compatible: readonly string[];
  /** This is one line: its own `label`, or the start of its binding's description. */
  readonly description?: string;
  /** In the SoC; on a bus; or elsewhere on the board, as LEDs, buttons and regulators are. */
  readonly location: 'soc' | 'bus' | 'board';
  /** This is the bus that it controls, or else its binding's folder: `i2c`, `uart`, `sensor`, `gpio`, `timer`, or `other`. */
  readonly category: string;
  /** The nearest ancestor that is in the topology. For a device, that is its controller or a mux's channel. */
  readonly parent?: string;
  readonly status: string;
  /** It and all its ancestors are enabled. */
  readonly isActive: boolean;
  /** It is written as people say it: `0x76`, `CS1 P0.04`, `0x40003000`, or for an LED its pin. */
  readonly address?: string;
  /** It is written like `400 kHz`, `115200 baud` or `500 kbit/s`. */
  readonly speed?: string;
  /** These say more about it, ready to show: a provisioned ID, a message RAM's layout, its pins. */
  readonly facts: readonly { readonly name: string; readonly value: string }[];
  /** There is no driver where no Kconfig option depends on its compatible. */
  readonly driver?: { readonly option: string; readonly isOn: boolean };
  /** This is what the overlays, shields and snippets did to the bare board. */
  readonly change?: 'added' | 'changed';
  readonly changedProperties: readonly string[];
  readonly links: readonly TopologyLink[];
  /** These nodes must start before it, the earliest first. */
  readonly startsAfter: readonly string[];
  readonly problems: readonly TopologyProblem[];
  /** This is the user's last block for it, or else its definition. */
  readonly place: Place;
}

export interface TopologyLink {
  readonly kind: 'gpio' | 'interrupt' | 'clock' | 'dma' | 'supply' | 'other';
  /** The property, with the entry's name or index where it has several: `dmas[tx]`. */
  readonly property: string;
  /** Always one of the topology's nodes. */
  readonly target: string;
  /** It reads like `P0.13, active low`, or gives the cells by name. */
  readonly detail?: string;
  readonly place: Place;
}

export interface TopologyProblem {
  readonly severity: 'error' | 'warning' | 'info' | 'hint';
  readonly code: string;
  readonly message: string;
  readonly place: Place;
}

export interface TopologyBus {
  /** The node that has `bus:` in its binding. A mux's channel is one. */
  readonly controller: string;
  /** `i2c`, `i3c`, `spi`, `can`, `uart`, or any other `bus:`. */
  readonly type: string;
  /** A mux's channel names the controller of the bus that the mux is on. */
  readonly upstream?: string;
  /** An I3C bus is `pure`, `mixed fast`, `mixed limited` or `mixed slow`. */
  readonly mode?: string;
  /** The disabled devices are among them. */
  readonly devices: readonly string[];
  /** On I2C and I3C, these say who answers at each address. A channel also hears those upstream of its mux. */
  readonly addresses?: readonly BusAddress[];
}

export interface BusAddress {
  readonly address: number;
  readonly devices: readonly string[];
  readonly state: 'used' | 'upstream' | 'disabled' | 'conflict' | 'reserved';
}

export interface PinTables {
  readonly ports: readonly PinTable[];
  readonly connectors: readonly PinTable[];
  /** Active nodes whose pinctrl is in an encoding that is not known. While there are any, "free" is not certain. */
  readonly undecoded: readonly string[];
}

export interface PinTable {
  /** Pins that belong to no GPIO controller have no path. */
  readonly path?: string;
  readonly name: string;
  readonly isActive: boolean;
  readonly pins: readonly PinRow[];
}

export interface PinRow {
  readonly number: number;
  /** It reads like `P0.07` or `PA2`, or on a connector like `D10`. */
  readonly name: string;
  /** A pad may have a name of its own, as on i.MX. Rows with one pad are one pin, which several ports can drive. */
  readonly pad?: string;
  /** A connector's pin names the port's pin behind it. A port's pin has its line name and the connector pins on it. */
  readonly alsoKnownAs: readonly string[];
  /** `shared` is more than one use that is not reported: the board's own, or one that can work. */
  readonly state: 'free' | 'used' | 'shared' | 'conflict' | 'reserved';
  /** This is what the chip or the board keeps the pin for, such as `SWDIO` or `the flash`. */
  readonly keptFor?: string;
  /** It is reserved for the debugger. */
  readonly isDebug?: boolean;
  readonly uses: readonly PinUse[];
}

export interface PinUse {
  /** Always one of the topology's nodes. */
  readonly node: string;
  /** `analog` is the input of an ADC channel. */
  readonly kind: 'gpio' | 'hog' | 'pinctrl' | 'analog';
  /** It reads like `cs-gpios[1]`, or is a pinctrl function such as `UART_TX`. It is empty where the encoding does not say. */
  readonly signal: string;
  /** This names it in `dtk/pinChoices`. A use that cannot be moved has none. */
  readonly slot?: string;
  readonly place: Place;
}

/** This is a memory, or a peripheral's registers. Regions are sorted by address. */
export interface MemoryRegion {
  /** Always one of the topology's nodes. */
  readonly node: string;
  readonly name: string;
  readonly kind: 'flash' | 'ram' | 'registers';
  /** A memory that is not mapped, such as a SPI flash, has no address. */
  readonly address?: string;
  /** There is no size where the tree does not give one. */
  readonly size?: string;
  readonly isActive: boolean;
  /** The partitions are not the devicetree's: this tool makes them, and the file fixes those that are named. */
  readonly laidOutBy?: { readonly tool: string; readonly file?: string };
  readonly partitions: readonly MemoryPartition[];
}

export interface MemoryPartition {
  /** Under `laidOutBy` it is no node's, and only tells the rows apart. */
  readonly path: string;
  readonly name: string;
  /** These are its `label`, and the `chosen` entries that lead to it. */
  readonly roles: readonly string[];
  /** It counts from the start of the region. */
  readonly offset: string;
  readonly size: string;
  /** It is 0, or more for a partition within a partition. */
  readonly depth: number;
  /** This is a stretch that the tool of `laidOutBy` divides only when it builds. */
  readonly isDynamic?: boolean;
  readonly fault?: 'overlap' | 'outside';
  readonly change?: 'added' | 'changed';
  readonly place: Place;
}

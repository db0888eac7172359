import type { Place } from '../place';

/**
 * A build's hardware as plain data: what `dtk topology --format json` prints, and what the preview draws.
 * Nodes are named by their paths. Addresses and sizes in memory are hex strings, since they may need 64 bits.
 */
export interface Topology {
  readonly board?: string;
  /** The root's `model`. */
  readonly model?: string;
  readonly application?: string;
  /** Given for an image of the application other than the main one. */
  readonly image?: string;
  readonly shields: readonly string[];
  /** Why the tree cannot be trusted, when some of its text could not be read. */
  readonly broken?: string;
  /** Until it has been read, no node has a `driver`. */
  readonly hasKconfig: boolean;
  /** Parents before children. */
  readonly nodes: readonly TopologyNode[];
  readonly buses: readonly TopologyBus[];
  readonly pins: PinTables;
  readonly memory: readonly MemoryRegion[];
}

export interface TopologyNode {
  readonly path: string;
  /** Its first label, or else its name in the tree. */
  readonly name: string;
  readonly labels: readonly string[];
  /** The aliases and `chosen` entries that lead to it. */
  readonly aliases: readonly string[];
  readonly compatible: readonly string[];
  /** One line: its own `label`, or the start of its binding's description. */
  readonly description?: string;
  /** In the SoC; on a bus; or elsewhere on the board, as LEDs, buttons and regulators are. */
  readonly location: 'soc' | 'bus' | 'board';
  /** The bus that it controls, or else its binding's folder: `i2c`, `uart`, `sensor`, `gpio`, `timer`, or `other`. */
  readonly category: string;
  /** The nearest ancestor that is in the topology. For a device, that is its controller or a mux's channel. */
  readonly parent?: string;
  readonly status: string;
  /** It and all its ancestors are enabled. */
  readonly isActive: boolean;
  /** As people say it: `0x76`, `CS1 P0.04`, `0x40003000`, or for an LED its pin. */
  readonly address?: string;
  /** `400 kHz`, `115200 baud`, `500 kbit/s`. */
  readonly speed?: string;
  /** More about it, ready to show: a provisioned ID, a message RAM's layout, its pins. */
  readonly facts: readonly { readonly name: string; readonly value: string }[];
  /** Absent where no Kconfig option depends on its compatible. */
  readonly driver?: { readonly option: string; readonly isOn: boolean };
  /** What the overlays, shields and snippets did to the bare board. */
  readonly change?: 'added' | 'changed';
  readonly changedProperties: readonly string[];
  readonly links: readonly TopologyLink[];
  /** What must start before it, the earliest first. */
  readonly startsAfter: readonly string[];
  readonly problems: readonly TopologyProblem[];
  /** The user's last block for it, or else its definition. */
  readonly place: Place;
}

export interface TopologyLink {
  readonly kind: 'gpio' | 'interrupt' | 'clock' | 'dma' | 'supply' | 'other';
  /** The property, with the entry's name or index where it has several: `dmas[tx]`. */
  readonly property: string;
  /** Always one of the topology's nodes. */
  readonly target: string;
  /** `P0.13, active low`, or the cells by name. */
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
  /** For a mux's channel, the controller of the bus that the mux is on. */
  readonly upstream?: string;
  /** Of an I3C bus: `pure`, `mixed fast`, `mixed limited` or `mixed slow`. */
  readonly mode?: string;
  /** Disabled ones too. */
  readonly devices: readonly string[];
  /** On I2C and I3C: who answers at each address. A channel also hears those upstream of its mux. */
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
  /** Absent for pins that belong to no GPIO controller. */
  readonly path?: string;
  readonly name: string;
  readonly isActive: boolean;
  readonly pins: readonly PinRow[];
}

export interface PinRow {
  readonly number: number;
  /** `P0.07` or `PA2`; on a connector, `D10`. */
  readonly name: string;
  /** Where the pad has a name of its own, as on i.MX. Rows with one pad are one pin, which several ports can drive. */
  readonly pad?: string;
  /** On a connector, the port's pin behind it. On a port, its line name and the connector pins that lead to it. */
  readonly alsoKnownAs: readonly string[];
  /** `shared` is more than one use that is not reported: the board's own, or one that can work. */
  readonly state: 'free' | 'used' | 'shared' | 'conflict' | 'reserved';
  readonly uses: readonly PinUse[];
}

export interface PinUse {
  /** Always one of the topology's nodes. */
  readonly node: string;
  readonly kind: 'gpio' | 'hog' | 'pinctrl';
  /** `cs-gpios[1]`, or a pinctrl function such as `UART_TX`. Empty where the encoding does not say. */
  readonly signal: string;
  readonly place: Place;
}

/** A memory, or a peripheral's registers. Sorted by address. */
export interface MemoryRegion {
  /** Always one of the topology's nodes. */
  readonly node: string;
  readonly name: string;
  readonly kind: 'flash' | 'ram' | 'registers';
  /** Absent for a memory that is not mapped, such as a SPI flash. */
  readonly address?: string;
  /** Absent where the tree does not give it. */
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
  /** Its `label`, and the `chosen` entries that lead to it. */
  readonly roles: readonly string[];
  /** From the start of the region. */
  readonly offset: string;
  readonly size: string;
  /** 0, or more for a partition within a partition. */
  readonly depth: number;
  /** A stretch that the tool of `laidOutBy` divides only when it builds. */
  readonly isDynamic?: boolean;
  readonly fault?: 'overlap' | 'outside';
  readonly change?: 'added' | 'changed';
  readonly place: Place;
}

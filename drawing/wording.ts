import type { Topology, TopologyNode, TopologyProblem } from '../server/src/lsp/extensions';

const TITLES = new Map(
  Object.entries({
    i2c: 'I²C',
    i3c: 'I3C',
    i2s: 'I²S',
    w1: '1-Wire',
    wifi: 'Wi-Fi',
    ieee802154: 'IEEE 802.15.4',
    'interrupt-controller': 'Interrupts',
    led: 'LEDs',
    connector: 'Connectors',
    net: 'Network',
    retained_mem: 'Retained memory',
    input: 'Inputs',
    regulator: 'Regulators',
    clock: 'Clocks',
    timer: 'Timers',
    counter: 'Counters',
    sensor: 'Sensors',
    pinctrl: 'Pin control',
    misc: 'Miscellaneous',
    mbox: 'Mailboxes',
    sdhc: 'SDHC',
    smbus: 'SMBus',
    pcie: 'PCIe',
    riscv: 'RISC-V',
    hwinfo: 'Hardware info',
    mmu_mpu: 'MMU and MPU',
  }),
);

/** Of a category or a type of bus. A short name is taken for an acronym. */
export function titleOf(category: string): string {
  const words = category
    .split(/[-_]/)
    .map((word) =>
      word.length <= 3 || /^(gpio|sram|mdio|mipi|peci|tcpc|psi5|sent|.spi|uart)$/.test(word)
        ? word.toUpperCase()
        : word,
    )
    .join(' ');
  return TITLES.get(category) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Hints and notes are listed with the details, and not marked on the picture. */
export function gravest(problems: readonly TopologyProblem[]): 'error' | 'warning' | undefined {
  return (['error', 'warning'] as const).find((grave) => problems.some(({ severity }) => severity === grave));
}

/** Each warning and error once, though it may be marked on all the nodes that have a part in it. */
export function problemsOf({
  nodes,
  otherProblems = [],
}: Topology): { node?: TopologyNode; problem: TopologyProblem }[] {
  const all = nodes.flatMap((node) => node.problems.map((problem) => ({ node, problem })));
  // The user's nodes come last, and so are the ones that are kept.
  all.sort((a, b) => Number(a.node.change !== undefined) - Number(b.node.change !== undefined));
  const once = new Map(all.map((each) => [JSON.stringify(each.problem), each]));
  return [...once.values(), ...otherProblems.map((problem) => ({ problem }))].filter(({ problem }) =>
    gravest([problem]),
  );
}

export function statusOf({ isActive, status }: TopologyNode): string {
  return isActive ? 'enabled' : status === 'okay' ? 'parent disabled' : status;
}

/** All that a node's box shows, for a tooltip or a screen reader. */
export function summaryOf(node: TopologyNode): string[] {
  return [
    node.name,
    node.compatible[0],
    node.address,
    node.speed,
    statusOf(node),
    node.driver && `driver ${node.driver.isOn ? 'on' : 'off'}`,
    node.change,
    ...node.problems.map(({ severity, message }) => `${severity}: ${message}`),
  ].filter((part) => part !== undefined);
}

export function fileName(file: string): string {
  return file.split(/[\\/]/).at(-1) ?? file;
}

export function headlineOf({ model, board, application, image, shields }: Topology): {
  title: string;
  subtitle: string;
} {
  const [title = 'Topology', ...rest] = [model, board, ...shields, application && fileName(application), image].filter(
    Boolean,
  );
  return { title, subtitle: rest.join(' · ') };
}

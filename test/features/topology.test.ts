import assert from 'node:assert/strict';
import { test } from 'node:test';
import { topologyAsText } from '../../server/src/features/topology/as-text';
import { topologyOf } from '../../server/src/features/topology/describe';
import { statusEdit } from '../../server/src/features/topology/set-status';
import { applyEdits } from '../../server/src/text/edit';
import { open, relative } from '../fixtures/editor';
import { mux, ON_HARDWARE, thermometer } from '../fixtures/hardware';
import { PIN_BOARD } from '../fixtures/pin-board';
import { OVERLAY } from '../fixtures/zephyr';

function described(text, { withKconfig = false, base = ON_HARDWARE.base } = {}) {
  const { service, file } = open(text, { base });
  const { build } = service.openFiles.choiceFor(file);
  if (withKconfig) build.kconfig.read();
  const topology = topologyOf(build, service.diagnose(file));
  const node = (name) => topology.nodes.find((each) => each.name === name);
  const nameOf = (path) => topology.nodes.find((each) => each.path === path).name;
  const bus = (name) => topology.buses.find((each) => each.controller === node(name).path);
  const facts = (name) => Object.fromEntries(node(name).facts.map((fact) => [fact.name, fact.value]));
  return { topology, node, nameOf, bus, facts };
}

const RADIO = `&spi0 { radio: radio@0 { compatible = "acme,radio"; reg = <0>; spi-max-frequency = <8000000>; band = "low"; irq-gpios = <&header 1 GPIO_ACTIVE_LOW>; }; };`;

test('a device has its bus, chip select, speed, links and what starts before it', () => {
  const { node, nameOf } = described(RADIO);
  const { location, parent, address, speed, change, links, startsAfter, place, description } = node('radio');
  assert.deepEqual(
    [location, nameOf(parent), address, speed, change, description, relative(place.file)],
    ['bus', 'spi0', 'CS0 gpio0 4', '8 MHz', 'added', 'The radio', OVERLAY],
  );
  assert.deepEqual(
    links.map(({ kind, property, target, detail }) => [kind, property, nameOf(target), detail]),
    [['gpio', 'irq-gpios', 'gpio0', 'gpio0 11, active low']],
  );
  assert.deepEqual(startsAfter.map(nameOf), ['gpio0', 'spi0']);
  assert.deepEqual([node('uart0').aliases, node('uart0').speed], [['zephyr,console'], '115200 baud']);
  assert.deepEqual(node('uart0').links[0].detail, 'irq 5, priority 1');
  assert.deepEqual(
    [node('red_led').location, node('red_led').category, node('uart0').location],
    ['board', 'led', 'soc'],
  );
});

test('drivers are known once Kconfig has been read', () => {
  assert.equal(described(RADIO).node('radio').driver, undefined);
  const driverWith = (conf) =>
    described(`${RADIO}\n--- app/prj.conf\n${conf}`, { withKconfig: true }).node('radio').driver;
  assert.deepEqual(driverWith('CONFIG_WIRELESS=n\n'), { option: 'CONFIG_RADIO', isOn: false });
  assert.equal(driverWith('CONFIG_WIRELESS=y\n').isOn, true);
});

test('only a real difference from the board is a change, and that includes its pins', () => {
  const changes = (text) => described(text).node('uart0').changedProperties;
  assert.deepEqual(changes('&uart0 { status = "okay"; current-speed = <115200>; };'), []);
  assert.deepEqual(changes('&uart0 { current-speed = <9600>; /delete-property/ interrupts; };'), [
    'current-speed',
    'interrupts',
  ]);
  assert.deepEqual(changes('&uart0_pins { pins = <7>; };'), ['pinctrl-0']);
});

test("the address grid of a mux's channel shows what is upstream, and conflicts mark both parties", () => {
  const { bus, node, nameOf } = described(
    `&i2c0 { ${mux('hub', 70, [thermometer('left', 48), thermometer('right', 40)])} };`,
  );
  const grid = (name) =>
    bus(name).addresses.flatMap(({ address, state, devices }) =>
      state === 'reserved' ? [] : `${address.toString(16)} ${state} ${devices.map(nameOf)}`,
    );
  assert.equal(nameOf(bus('hub_0').upstream), 'i2c0');
  assert.deepEqual(grid('hub_0'), ['40 upstream onboard', '48 used left', '70 upstream hub']);
  assert.deepEqual(grid('i2c0'), ['40 conflict onboard,right', '70 used hub']);
  assert.deepEqual([node('right').problems.length, node('onboard').problems.length], [1, 1]);
  assert.equal(bus('i2c0').addresses.filter(({ state }) => state === 'reserved').length, 16);
});

test('I3C devices are decoded, and the slowest legacy one sets the mode', () => {
  const target =
    'baro: device@5d0000020800b31000 { compatible = "acme,barometer"; reg = <0x5d 0x208 0xb31000>; assigned-address = <9>; };';
  const legacy = (lvr) =>
    `old: device@4800000000000000${lvr} { compatible = "acme,thermometer"; reg = <0x48 0 0x${lvr}>; };`;
  const modeWith = (text) => described(`&i3c0 { ${target} ${text} };`).bus('i3c0').mode;
  assert.deepEqual(['', legacy('10'), legacy('30'), legacy('50')].map(modeWith), [
    'pure',
    'mixed fast',
    'mixed limited',
    'mixed slow',
  ]);
  const { node, facts } = described(`&i3c0 { ${target} ${legacy('10')} };`);
  assert.equal(node('baro').address, '0x5d → 0x09');
  assert.deepEqual(facts('baro'), {
    Protocol: 'I3C',
    'Provisioned ID': '0x020800b31000',
    Identifies: 'manufacturer 0x104, part 0xb3, instance 1',
  });
  assert.equal(facts('old').LVR, '0x10: Fast-mode, allows a mixed fast bus');
});

test('a CAN transceiver hangs from its controller, wherever it stands', () => {
  const { topology, node, nameOf, facts } = described(
    '/ { phy: phy { compatible = "acme,transceiver"; max-bitrate = <5000000>; }; }; &can0 { phys = <&phy>; bitrate = <500000>; bitrate-data = <2000000>; };',
  );
  assert.deepEqual([nameOf(node('phy').parent), node('can0').speed], ['can0', '500 kbit/s, data 2 Mbit/s']);
  assert.ok(topology.nodes.indexOf(node('can0')) < topology.nodes.indexOf(node('phy')));
  assert.deepEqual(
    [facts('can0')['Message RAM'], facts('can0')['Rx FIFO 1']],
    ['848 of 2048 bytes, at offset 0x0', '3 of at most 64'],
  );
});

test('a controller that names itself as its transceiver is drawn once', () => {
  const { topology } = described('&can0 { phys = <&can1>; }; &can1 { phys = <&can0>; };');
  assert.equal(topology.nodes.filter(({ name }) => name.startsWith('can')).length, 2);
});

test('the memory map is sorted, and marks faulty partitions', () => {
  const { memory } = described('&boot { reg = <0 0x9000>; };').topology;
  const memories = memory.filter(({ kind }) => kind !== 'registers');
  assert.deepEqual(
    memories.map(({ name, kind, address, size }) => `${name} ${kind} ${address} ${size}`),
    ['flash0 flash 0x8000000 0x40000', 'sram0 ram 0x20000000 0x8000'],
  );
  assert.deepEqual(
    memories[0].partitions.map(({ name, roles, fault, change }) => [name, roles, fault, change]),
    [
      ['boot', ['mcuboot'], 'overlap', 'changed'],
      ['image', [], 'overlap', undefined],
      ['storage', [], undefined, undefined],
    ],
  );
});

test('lost text is said, even when its report is silenced, and a mere mistake is not', () => {
  assert.match(described('&i2c0 { reg = < // dtk-ignore\n').topology.broken, /anvil.overlay:1: /);
  assert.match(described('&i2 { };').topology.broken, /i2 is not in the tree/);
  assert.equal(described('&uart0 { data-bits = <9>; };').topology.broken, undefined);
});

test('the text form shows buses as trees, and leaves out what is idle', () => {
  const text = topologyAsText(described(`&i2c0 { ${mux('hub', 70, [thermometer('left', 48)])} };`).topology);
  assert.match(
    text,
    /^ {2}i2c0 +0x700 +acme,i2c\n {2}├─ onboard +0x40 .*\n\+ └─ hub +0x70 .*\n\+ {4}└─ hub_0 +channel 0\n\+ {7}└─ left +0x48/m,
  );
  assert.match(text, /storage +\+0x38000 +32 KiB/);
  assert.doesNotMatch(text, /uart1/);
});

test('enabling a device also enables its bus, and a broken overlay is not edited', () => {
  const text = `&spi1 { status = "disabled"; };\n&i2c1 { it: it@48 { compatible = "acme,thermometer"; reg = <0x48>; status = "disabled"; }; };\n`;
  const edit = (overlay, path, isEnabled) => statusEdit(open(overlay, ON_HARDWARE).snapshot(), path, isEnabled);
  const { edits } = edit(text, '/soc/i2c@800/it@48', true);
  const { node } = described(applyEdits(edits[0].span.source.text, edits));
  assert.equal(node('it').isActive, true);
  assert.match(edit('&i2c0 {', '/soc/uart@500', false).refusal, /Mend this first/);
  assert.match(edit(text, '/soc/uart@500', true).refusal, /already enabled/);
  assert.match(edit(text, '/nowhere', true).refusal, /no node/);
});

test('a pin conflict marks the peripheral whose pinctrl has the pin', () => {
  const { node } = described('&left { int-gpios = <&gpio0 7 0>; };', { base: PIN_BOARD });
  assert.deepEqual(
    ['left', 'console'].map((name) => node(name).problems.map(({ code }) => code)),
    [['pin-conflict'], ['pin-conflict']],
  );
});

test('a problem in chosen goes to the node that is named, and one with no node is kept', () => {
  const { node, topology } = described(`/ {
    chosen { zephyr,console = &uart1; zephyr,sram = "/nowhere"; };
  };`);
  assert.deepEqual(
    node('uart1').problems.map(({ code }) => code),
    ['reference-disabled'],
  );
  assert.deepEqual(
    topology.otherProblems.map(({ code }) => code),
    ['invalid-value'],
  );
  assert.match(topologyAsText(topology), /warning: There is no node at the path "\/nowhere"/);
});

test('a console may be named by an alias, with its settings', () => {
  const { node } = described('/ { aliases { serial3 = &uart1; }; chosen { stdout-path = "serial3:9600n8"; }; };');
  assert.deepEqual(node('uart1').aliases, ['serial3', 'stdout-path']);
});

test("the first flash on a controller is mapped at the controller's window", () => {
  const flash = (select) => `nor${select}: nor@${select} { compatible = "acme,spi-nor"; reg = <${select}>; };`;
  const addresses = (size) =>
    described(`&spi0 { reg = <0x4000 0x100>, <0x30000000 ${size}>; ${flash(1)} ${flash(0)} };`)
      .topology.memory.filter(({ name }) => name.startsWith('nor'))
      .map(({ name, address }) => `${name} ${address}`);
  assert.deepEqual(addresses('0x1000000'), ['nor0 0x30000000', 'nor1 undefined']);
  assert.deepEqual(addresses('0x100'), ['nor1 undefined', 'nor0 undefined']);
});

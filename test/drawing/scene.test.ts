import assert from 'node:assert/strict';
import { test } from 'node:test';
import { legsOf } from '../../drawing/figure';
import { boxesOf, nearestAmong, neighbour } from '../../drawing/finding';
import { FONTS, shortened, widthOf } from '../../drawing/lettering';
import { linksOf } from '../../drawing/links';
import { outlineOf, shownPaths } from '../../drawing/outline';
import { Router } from '../../drawing/router';
import { NARROWEST, sceneOf, viewToFit } from '../../drawing/scene';
import { problemsOf } from '../../drawing/wording';
import { contains, overlap, PLACE, sample, shapesIn, textsIn } from './sample';

const WARNING = { severity: 'warning', code: 'pin-conflict', message: 'Taken.', place: PLACE };
const many = (count, entryOf) => Object.fromEntries(Array.from({ length: count }, (_, index) => entryOf(index)));
const draw = (topology, width = 600, showsDisabled = false) => sceneOf(topology, { width, showsDisabled });
const linksOfLast = (topology) =>
  linksOf(topology.nodes.at(-1), draw(topology), new Map(topology.nodes.map((node) => [node.path, node])));

const BOARD = {
  '/soc/gpio0': { category: 'gpio', driver: { option: 'CONFIG_GPIO', isOn: true } },
  '/soc/intc': { category: 'interrupt-controller' },
  '/soc/i2c0': { bus: 'i2c', speed: '400 kHz', change: 'changed' },
  '/soc/i2c0/pmic': { address: '0x6b' },
  '/soc/i2c0/pmic/buck1': { change: 'added' },
  '/soc/i2c0/pmic/buck2': { problems: [WARNING] },
  '/soc/i2c0/mux': { address: '0x70' },
  '/soc/i2c0/mux/left': { bus: 'i2c', upstream: '/soc/i2c0', address: 'channel 0' },
  '/soc/i2c0/mux/left/probe': { address: '0x44', driver: { option: 'CONFIG_PROBE', isOn: false } },
  '/soc/i2c0/mux/right': { bus: 'i2c', upstream: '/soc/i2c0', address: 'channel 1' },
  '/soc/spi0': { bus: 'spi' },
  '/soc/spi0/bridge': { bus: 'uart', address: 'CS0 P0.04', speed: '8 MHz' },
  '/soc/spi0/bridge/modem': {},
  '/soc/uart0': { bus: 'uart', speed: '115200 baud' },
  '/soc/uart1': { bus: 'uart', status: 'disabled' },
  '/soft-i2c': { bus: 'i2c' },
  '/soft-i2c/clock': { address: '0x68' },
  '/leds': { category: 'led' },
  '/leds/green': { category: 'led', address: 'P0.13' },
};
const CROWDED = {
  ...BOARD,
  '/soc/a_controller_with_a_very_long_name_indeed': { bus: 'i3c', compatible: [`acme,${'long-'.repeat(20)}`] },
  ...many(150, (index) => [
    `/soc/a_controller_with_a_very_long_name_indeed/${'W'.repeat(index % 40)}${index}`,
    { address: `0x${'f'.repeat(index % 50)}`, speed: '12.5 MHz', change: 'added', problems: [WARNING] },
  ]),
  ...many(80, (index) => [`/soc/${'m'.repeat(index)}${index}`, { category: `kind-${index % 9}` }]),
};

for (const [name, described] of Object.entries({ 'a board': BOARD, 'a crowded board': CROWDED }))
  for (const width of [NARROWEST, 777, 1400])
    test(`on ${name}, ${width} wide, each node is drawn once and nothing overlaps`, () => {
      const topology = sample(described);
      const scene = draw(topology, width, true);
      const [nodes, texts, wires] = ['node', 'text', 'wire'].map((of) => scene.spots.filter(({ kind }) => kind === of));
      const pairs = (spots) => spots.flatMap((a, index) => spots.slice(index + 1).map((b) => [a, b]));
      assert.deepEqual(nodes.map(({ path }) => path).sort(), topology.nodes.map(({ path }) => path).sort());
      assert.equal(scene.width, width);
      assert.deepEqual(
        scene.spots.filter((spot) => !contains({ x: 0, y: 0, ...scene }, spot)),
        [],
      );
      assert.deepEqual(
        [...pairs(texts), ...pairs(nodes).filter(([a, b]) => !contains(a, b))].filter(([a, b]) => overlap(a, b)),
        [],
      );
      assert.deepEqual(
        texts.filter((text) => wires.some((wire) => overlap(wire, text))),
        [],
      );
    });

test('a device shows its address, speed, compatible and driver', () => {
  const texts = textsIn(draw(sample(BOARD)));
  for (const text of ['I²C', '400 kHz', '0x44', 'channel 0', 'CS0 P0.04', '8 MHz', 'acme,part', 'driver off'])
    assert.ok(texts.includes(text), text);
});

test('a new device moves nothing that comes before it', () => {
  const before = boxesOf(draw(sample(BOARD)));
  const after = boxesOf(draw(sample({ ...BOARD, '/soc/spi0/a_newcomer_with_a_long_name': {} })));
  for (const [path, box] of before) if (path.startsWith('/soc/i2c0')) assert.deepEqual(after.get(path), box);
});

test('a disabled node is hidden, unless it is part of the story', () => {
  const topology = sample({
    '/soc/idle': { status: 'disabled' },
    '/soc/idle/inside': {},
    '/soc/troubled': { status: 'disabled', problems: [WARNING] },
    '/soc/touched': { status: 'disabled', change: 'changed' },
    '/soc/i2c0': { status: 'disabled', bus: 'i2c' },
    '/soc/i2c0/stranded': {},
    '/soc/i2c0/spare': { status: 'disabled' },
  });
  const shown = [...shownPaths(topology, false)].sort();
  assert.deepEqual(shown, ['/soc/i2c0', '/soc/i2c0/stranded', '/soc/touched', '/soc/troubled']);
  assert.equal(shownPaths(topology, true).size, 7);
});

test('idle controllers take no rail, and a big board is laid out to fit its pane', () => {
  const idle = many(40, (index) => [`/soc/uart${index}`, { bus: 'uart', status: 'disabled' }]);
  const timers = many(150, (index) => [`/soc/timer${index}`, { category: `kind${index % 30}` }]);
  const topology = sample({ '/soc/i2c0': { bus: 'i2c' }, ...idle, ...timers });
  assert.equal(outlineOf(topology, true).rails.length, 1);
  const [usual, pane] = [
    { width: 600, showsDisabled: true },
    { width: 600, height: 400 },
  ];
  const scaleOf = (view) => Math.min(pane.width / view.width, pane.height / sceneOf(topology, view).height);
  assert.ok(scaleOf(viewToFit(topology, usual, pane)) > 1.3 * scaleOf(usual));
  assert.equal(viewToFit(sample({ '/soc/i2c0': { bus: 'i2c' } }), usual, pane), usual);
});

test("a Linux board has its chip's name, its console and the names of pads", () => {
  const uses = [{ node: '/soc/uart0', kind: 'pinctrl', signal: 'UART0_TX', place: PLACE }];
  const ports = [{ name: 'gpio1', pins: [{ name: 'GPIO1_IO02', pad: 'AD_02', uses }] }];
  const rest = { board: 'arm64/acme/anvil', soc: 'ax1', pins: { ports, connectors: [] } };
  const texts = textsIn(draw(sample({ '/soc/uart0': { bus: 'uart', aliases: ['stdout-path'] } }, rest)));
  for (const text of ['ax1', 'console', 'TX\u00a0AD_02']) assert.ok(texts.includes(text), text);
  assert.ok(!texts.includes('acme'));
});

test('a tree with no SoC, or with nothing, is still drawn', () => {
  assert.deepEqual([...boxesOf(draw(sample({ '/lamp': {} }))).keys()], ['/lamp']);
  assert.equal(boxesOf(draw(sample({}))).size, 0);
});

test('links to one node share a line, and what starts first is numbered', () => {
  const link = (kind, property, target, detail?) => ({ kind, property, target, detail, place: PLACE });
  const topology = sample({
    ...BOARD,
    '/soc/spi0/radio': {
      links: [
        link('gpio', 'reset-gpios', '/soc/gpio0', 'P0.02, active low'),
        link('gpio', 'busy-gpios', '/soc/gpio0', 'P0.03'),
        link('supply', 'vin-supply', '/soc/i2c0/pmic/buck1'),
        link('clock', 'clocks', '/soc/uart1'),
        link('other', 'memory-regions', '/soc/intc'),
      ],
      startsAfter: ['/soc/gpio0', '/soc/spi0'],
    },
  });
  const links = linksOfLast(topology);
  assert.equal(shapesIn(links.shapes).filter(({ attributes }) => attributes.class === 'link-line').length, 2);
  assert.deepEqual(textsIn(links), ['reset-gpios P0.02', 'busy-gpios P0.03', 'vin-supply', '1', '2']);
});

test('a link to a far node ends at a signpost', () => {
  const links = [{ kind: 'gpio', property: 'int-gpios', target: '/soc/gpio0', place: PLACE }];
  const crowd = many(80, (index) => [`/soc/spi0/filler${index}`, {}]);
  const drawn = linksOfLast(sample({ ...BOARD, ...crowd, '/soc/i2c0/button': { links } }));
  assert.deepEqual(textsIn(drawn), ['↓ gpio0', 'int-gpios']);
});

test('a link goes around what is in its way, in straight legs', () => {
  const [from, wall, to] = [
    { kind: 'node', x: 20, y: 100, width: 60, height: 30 },
    { kind: 'node', x: 130, y: 60, width: 40, height: 120 },
    { kind: 'node', x: 220, y: 100, width: 60, height: 30 },
  ];
  const points = new Router({ width: 300, height: 240 }, [from, wall, to]).route(from, to);
  const touches = (box, point) => contains(box, { ...point, width: 0, height: 0 });
  assert.ok(touches(from, points[0]) && touches(to, points.at(-1)));
  assert.ok(legsOf(points).every((leg) => !overlap(leg, wall) && Math.min(leg.width, leg.height) === 2));
});

test('the cursor finds the nearest node that is drawn, and arrows the next one', () => {
  const boxes = boxesOf(draw(sample(BOARD)));
  assert.equal(nearestAmong(boxes, '/soc/i2c0/pmic/pins/default'), '/soc/i2c0/pmic');
  assert.equal(nearestAmong(boxes, '/soc/i2c00'), undefined);
  assert.equal(neighbour(boxes, boxes.get('/soc/spi0'), { x: 1, y: 0 }), '/soc/spi0/bridge');
  assert.equal(neighbour(boxes, boxes.get('/soc/uart0'), { x: 0, y: 1 }), '/soc/gpio0');
  assert.equal(neighbour(boxes, boxes.get('/soc/i2c0'), { x: 0, y: -1 }), undefined);
});

test("a problem that is marked on two nodes counts once, at the user's", () => {
  const hint = { ...WARNING, severity: 'hint' };
  const topology = sample({ '/mine': { change: 'added', problems: [WARNING] }, '/led': { problems: [WARNING, hint] } });
  assert.deepEqual(problemsOf(topology), [{ node: topology.nodes[0], problem: WARNING }]);
});

test('a long name keeps both its ends', () => {
  const cut = shortened('temperature_sensor_number_12', FONTS.name, 100);
  assert.match(cut, /^temp\w*…\w*_12$/);
  assert.ok(widthOf(cut, FONTS.name) <= 100);
});

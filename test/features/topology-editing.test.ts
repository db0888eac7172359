import assert from 'node:assert/strict';
import { test } from 'node:test';
import { settingsOf } from '../../server/src/features/topology/editing/node-settings';
import { pinEdit, pinsForSlot, slotsForPin } from '../../server/src/features/topology/editing/set-pin';
import { propertyEdit } from '../../server/src/features/topology/editing/set-property';
import { applyEdits } from '../../server/src/text/edit';
import { NRF, STM32 } from '../fixtures/chips';
import { open, relative } from '../fixtures/editor';
import { PIN_BOARD } from '../fixtures/pin-board';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const VALVE = `description: A valve.
compatible: "acme,valve"
include: base.yaml
properties:
  rate: { type: int, required: true }
  offset: { type: int, default: 3 }
  steps: { type: int, enum: [2, 4] }
  mode: { type: string, enum: [slow, fast] }
  title: { type: string }
  latching: { type: boolean }
  partner: { type: phandle }
  levels: { type: array }
  names: { type: string-array }
  key: { type: uint8-array }
  open-gpios: { type: phandle-array }
`;
const withLines = (base, lines) => ({ ...base, [BOARD]: `${base[BOARD]}\n${lines}\n` });
const VALVES = withLines(
  { ...WORKSPACE, 'zephyr/dts/bindings/acme,valve.yaml': VALVE },
  '#define RATE(n) ((n) * 10)\n/ { valve: valve { compatible = "acme,valve"; rate = <RATE(5)>; latching; }; };\n&gpio0 { ngpios = <8>; };',
);

const HEAD = '/* Mine. */';
const snapshotOf = (base, text = '') => open(`${HEAD} ${text}\n`, { base }).snapshot();

/** Returns the overlay after the edit, or the refusal. */
function edited(text, base, edit) {
  const fix = edit(snapshotOf(base, text));
  if ('refusal' in fix) return fix.refusal;
  for (const { span } of fix.edits) assert.equal(relative(span.source.path), OVERLAY);
  return applyEdits(`${HEAD} ${text}\n`, fix.edits).replace(HEAD, '').trim();
}
const set = (name, value, text = '') =>
  edited(text, VALVES, (snapshot) => propertyEdit(snapshot, '/valve', name, value));
const moved = (base, path, slot, to, text = '') => edited(text, base, (snapshot) => pinEdit(snapshot, path, slot, to));

test('each property has the control of its type, and its value as it was written', () => {
  const { properties } = settingsOf(snapshotOf(VALVES, '&valve { steps = <(2 + 2)>; latching; };'), '/valve');
  const row = (name) => properties.find((each) => each.name === name);
  const summary = (name) => [row(name).control, row(name).value, row(name).removal];
  assert.deepEqual(['rate', 'steps', 'latching', 'title', 'partner', 'levels', 'open-gpios'].map(summary), [
    ['number', 'RATE(5)', undefined],
    ['choice', '4', 'delete'],
    ['flag', '', 'reset'],
    ['string', undefined, undefined],
    ['choice', undefined, undefined],
    ['text', undefined, undefined],
    ['gpio', undefined, undefined],
  ]);
  assert.deepEqual([row('mode').choices, row('offset').default, row('status')], [['slow', 'fast'], '3', undefined]);
  assert.ok(row('partner').choices.includes('&uart0'));
});

test('a value is written in the form of its type', () => {
  for (const [name, typed, written] of [
    ['rate', ' 0x10 ', '<0x10>'],
    ['rate', 'RATE(7)', '<RATE(7)>'],
    ['rate', '2 * RATE(7)', '<(2 * RATE(7))>'],
    ['offset', '-4', '<(-4)>'],
    ['mode', 'fast', '"fast"'],
    ['title', 'a "b"; \\ // c\n', '"a \\"b\\"; \\\\ // c\\012"'],
    ['title', '', '""'],
    ['partner', 'uart0', '<&uart0>'],
    ['levels', '1 2 3', '<1 2 3>'],
    ['levels', '<1>, <2>', '<1>, <2>'],
    ['names', 'in, out', '"in", "out"'],
    ['key', '01 ff', '[01 ff]'],
  ])
    assert.equal(set(name, typed), `&valve {\n\t${name} = ${written};\n};`);
});

test("a macro's header is included", () => {
  const base = { ...VALVES, 'zephyr/include/zephyr/dt-bindings/valve.h': '#define TRICKLE 1\n' };
  assert.match(
    edited('', base, (snapshot) => propertyEdit(snapshot, '/valve', 'rate', 'TRICKLE')),
    /^#include <zephyr\/dt-bindings\/valve.h>\n[^]*&valve \{\n\trate = <TRICKLE>;\n\};$/,
  );
});

test('a bad value is refused with the reason', () => {
  for (const [name, typed, reason] of [
    ['rate', '', /rate needs a value/],
    ['rate', 'FAST', /FAST is not/],
    ['rate', '1 2', /one number/],
    ['rate', '"ten"', /one number/],
    ['rate', '<1>; latching', /not one value/],
    ['levels', '<1> // two', /not one value/],
    ['levels', '<1 2', />/],
    ['names', '"open', /./],
    ['steps', '3', /It takes 2 or 4/],
    ['partner', 'nobody', /nobody/],
    ['open-gpios', '<&gpio0 1>', /cells/],
    ['latching', 'yes', /is a flag/],
    ['colour', 'red', /has no property colour/],
    ['rate', false, /valve needs rate/],
    ['rate', null, /Your files do not set rate/],
  ]) {
    const answer = set(name, typed);
    assert.match(answer, reason);
    assert.doesNotMatch(answer, /^&valve/);
  }
  assert.match(set('rate', '1', '&valve { rate = <2> };'), /^Mend this first/);
});

test("the user's line is changed or taken away, and the board's is overridden", () => {
  assert.equal(set('rate', '2', '&valve { rate = <1>; /* why */ };'), '&valve { rate = <2>; /* why */ };');
  assert.equal(set('rate', null, '&valve {\n  rate = <1>;\n  steps = <2>;\n};'), '&valve {\n  steps = <2>;\n};');
  assert.equal(set('latching', false), '&valve {\n\t/delete-property/ latching;\n};');
  assert.equal(set('latching', true, '&valve { /delete-property/ latching; };'), '&valve { latching; };');
});

test("what a macro of the user's sets is overridden after its call", () => {
  const text = '\n#define SETUP rate = <1>; open-gpios = <&gpio0 1 0>;\n&valve { SETUP };';
  assert.equal(set('rate', '2', text), `${text.trim()}\n\n&valve {\n\trate = <2>;\n};`);
  assert.equal(
    moved(VALVES, '/valve', 'open-gpios gpio0 1', 'gpio0 2', text),
    `${text.trim()}\n\n&valve {\n\topen-gpios = <&gpio0 2 0>;\n};`,
  );
  assert.match(set('rate', null, text), /The macro SETUP sets rate/);
});

test("an application's edit leaves the user's own board alone", () => {
  const base = Object.fromEntries(
    Object.entries(VALVES).map(([name, text]) => [
      name.replace('zephyr/boards/acme/anvil', 'app/boards/acme/anvil'),
      text,
    ]),
  );
  assert.equal(
    edited('', base, (snapshot) => propertyEdit(snapshot, '/valve', 'rate', '2')),
    '&valve {\n\trate = <2>;\n};',
  );
});

test("a new address renames the user's node", () => {
  const device = (address) => `&i2c0 { t@${address} { compatible = "acme,thermometer"; reg = <0x${address}>; }; };`;
  const edit = (snapshot) => propertyEdit(snapshot, `${snapshot.tree.withLabel('i2c0').path}/t@48`, 'reg', '0x49');
  assert.equal(edited(device(48), WORKSPACE, edit), device(49));
});

test('a GPIO is offered free pins first, and those on a connector before the others', () => {
  const choices = pinsForSlot(snapshotOf(PIN_BOARD), '/leds/led', 'gpios P0.13');
  const summary = ({ pin, standing, notes }) => [pin, standing, ...notes].join(', ');
  assert.deepEqual(choices.slice(0, 2).map(summary), ['P0.03, free, header A0', 'P0.01, free']);
  assert.equal(summary(choices.at(-1)), 'P0.00, reserved, XTAL');
  assert.equal(summary(choices.find(({ pin }) => pin === 'P0.06')), 'P0.06, used, used by console UART_TX');
  assert.equal(choices.length, 47);
});

test('a GPIO keeps its flags and its connector when it moves', () => {
  assert.equal(moved(PIN_BOARD, '/spi', 'cs-gpios P1.12', 'P0.03'), '&spi {\n\tcs-gpios = <&header 0 LOW>;\n};');
  const own = (second) => `&spi { cs-gpios = <&gpio0 1 0>, /* two */ <${second}>; };`;
  assert.equal(
    moved(PIN_BOARD, '/spi', 'cs-gpios[1] P0.02', 'P1.04', own('&gpio0 2 (LOW | 16)')),
    own('&gpio1 4 (LOW | 16)'),
  );
  assert.equal(
    moved(PIN_BOARD, '/spi', 'cs-gpios[1] P0.02', 'active high, pull-up', own('&gpio0 2 LOW')),
    own('&gpio0 2 16'),
  );
  assert.match(moved(PIN_BOARD, '/spi', 'cs-gpios P1.12', 'P1.16'), /cannot be put on P1.16/);
});

test('an entry that one macro writes is spelt out, and a port that is off is enabled', () => {
  const text = '\n#define PIN &gpio0 2 LOW\n&left { int-gpios = <PIN>; };';
  assert.equal(
    moved(PIN_BOARD, '/left', 'int-gpios P0.02', 'P0.04', text),
    '#define PIN &gpio0 2 LOW\n&left { int-gpios = <&gpio0 4 1>; };',
  );
  assert.equal(
    moved(withLines(PIN_BOARD, '&gpio1 { status = "disabled"; };'), '/left', 'int-gpios', 'P1.04'),
    '&left {\n\tint-gpios = <&gpio1 4 0>;\n};\n\n&gpio1 {\n\tstatus = "okay";\n};',
  );
});

const SLEEPY = withLines(
  NRF,
  `#define NRF_FUN_TWIM_SDA 3
  #define NRF_FUN_PWM_OUT2 4
  #define NRF_FUN_PWM_OUT3 5
  / { pinctrl { wire_sleep: sleep { all { psels = <NRF_PSEL(TWIM_SDA, 0, 2)>, <NRF_PSEL(TWIM_SCL, 0, 1)>; }; }; }; };
  &wire { pinctrl-1 = <&wire_sleep>; pinctrl-names = "default", "sleep"; };`,
);

test('a signal moves in every state that has it', () => {
  assert.equal(
    moved(SLEEPY, '/wire', 'TWIM_SCL P0.01', 'NRF_PSEL(TWIM_SCL, 0, 20)', '&lamp {\r\n  status = "okay";\r\n};\r'),
    [
      '&lamp {\n  status = "okay";\n};\n',
      '&wire_group {\n  psels = <NRF_PSEL(TWIM_SCL, 0, 20)>, <NRF_PSEL(TWIM_SDA, 0, 2)>;\n};\n',
      '&wire_sleep {\n  all {\n    psels = <NRF_PSEL(TWIM_SDA, 0, 2)>, <NRF_PSEL(TWIM_SCL, 0, 20)>;\n  };\n};',
    ]
      .join('\n')
      .replaceAll('\n', '\r\n'),
  );
});

test('of two signals on one pin, only the chosen one moves', () => {
  const own = (pin) => `&wire_group { psels = <NRF_PSEL(TWIM_SCL, 0, 7)>, <NRF_PSEL(TWIM_SDA, 0, ${pin})>; };`;
  assert.equal(moved(SLEEPY, '/wire', 'TWIM_SDA P0.07', 'NRF_PSEL(TWIM_SDA, 0, 8)', own(7)), own(8));
});

test('a free pin is offered to the signals that can have it, and a further one is added', () => {
  const signals = slotsForPin(snapshotOf(SLEEPY), 'P0.20').map(({ signal, from }) => `${signal} ${from}`);
  for (const each of ['wire TWIM_SCL P0.01', 'pwm0 PWM_OUT3 undefined', 'gadget int-gpios undefined'])
    assert.ok(signals.includes(each), each);
  assert.equal(
    moved(SLEEPY, '/pwm', 'PWM_OUT3', 'NRF_PSEL(PWM_OUT3, 0, 20)'),
    '&pwm_pins {\n\tgroup {\n\t\tpsels = <NRF_PSEL(PWM_OUT2, 0, 13)>, <NRF_PSEL(PWM_OUT3, 0, 20)>;\n\t};\n};',
  );
});

const entries = (...all) =>
  `&{/pinctrl} { ${all.map(([name, line, mode]) => `/omit-if-no-ref/ ${name}: ${name} { pinmux = <PIN(1, ${line}, ${mode})>; };`).join(' ')} };`;

test("an STM32's signal takes another entry of the table, and its sleep state that pin's analog one", () => {
  const base = withLines(
    STM32,
    `${entries(['analog_pb6', 6, 16], ['analog_pb10', 10, 16])}
    &i2c2 { pinctrl-0 = <&i2c2_scl_pb10 &i2c2_sda_pb9>; pinctrl-1 = <&analog_pb10>; pinctrl-names = "default", "sleep"; };`,
  );
  assert.deepEqual(
    pinsForSlot(snapshotOf(base), '/i2c2', 'I2C2_SCL PB10').map(({ to }) => to),
    ['&i2c2_scl_pb6'],
  );
  assert.equal(
    moved(base, '/i2c2', 'I2C2_SCL PB10', '&i2c2_scl_pb6'),
    '&i2c2 {\n\tpinctrl-0 = <&i2c2_scl_pb6 &i2c2_sda_pb9>;\n\tpinctrl-1 = <&analog_pb6>;\n};',
  );
  assert.match(pinsForSlot(snapshotOf(base), '/i2c2', 'I2C2_SDA PB9').refusal, /No other pin is known/);
});

test("an STM32F1's signals are remapped together", () => {
  const base = withLines(STM32, entries(['i2c2_scl_remap1_pb12', 12, 4], ['i2c2_sda_remap1_pb13', 13, 4]));
  const own = (...labels) => `&i2c2 { pinctrl-0 = <${labels.map((each) => `&i2c2_${each}`).join(' ')}>; };`;
  const before = own('scl_pb10', 'sda_pb9');
  const [choice] = pinsForSlot(snapshotOf(base, before), '/i2c2', 'I2C2_SDA PB9');
  assert.deepEqual(choice.notes, ['with I2C2_SCL on PB12']);
  assert.equal(moved(base, '/i2c2', choice.slot, choice.to, before), own('scl_remap1_pb12', 'sda_remap1_pb13'));
});

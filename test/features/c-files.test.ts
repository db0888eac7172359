import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lineOf, textOf } from '../../server/src/text/source';
import { openC } from '../fixtures/c-file';
import { open, relative } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const DRIVER = 'zephyr/drivers/serial/acme.c';
const FAN = `\n--- ${OVERLAY}
/ { fan: fan { compatible = "acme,fan"; pwms = <&pwm0 1 20>, <&pwm0 2 40>; pwm-names = "slow", "Full-On";
  sensor = <&onboard>; serial = [01 ff]; curve = <1 2 3>; }; };`;
const labels = async (text, options?) => (await openC(text, options).items())?.map(({ label }) => label);
const named = (spans) => spans.map((span) => `${relative(span.source.path)} ${textOf(span)}`);

test('names are offered in their C form, also in a call that is left open', async () => {
  assert.deepEqual(await labels('x = DT_ALIAS(‸'), ['led0']);
  assert.deepEqual(await labels('#define C DT_CHOSEN(ze‸)'), ['zephyr_console']);
  assert.deepEqual(await labels('x = DT_PATH(soc, i2c_700, ‸);'), ['thermometer_40']);
  assert.deepEqual(await labels('x = DT_CHILD(DT_PARENT(DT_ALIAS(led0)), ‸);'), ['red']);
  assert.deepEqual((await labels('x = DEVICE_DT_GET(DT_NODELABEL(‸\nint y;')).slice(-2), ['uart2', 'i2c1']);
  assert.ok((await labels('x = DEVICE_DT_GET_ANY(‸);')).includes('acme_thermometer'));
  assert.ok((await labels('#define DT_DRV_COMPAT ‸')).includes('acme_radio'));
  assert.deepEqual(await labels(`x = PWM_DT_SPEC_GET_BY_NAME(DT_NODELABEL(fan), ‸);${FAN}`), ['slow', 'full_on']);
  assert.deepEqual(await labels(`x = DT_PHA(DT_NODELABEL(fan), pwms, ‸);${FAN}`), ['channel', 'period']);
});

test('properties are those of the node behind any macros, the ones that are set first', async () => {
  const macros = '#define PORT(n) DT_NODELABEL(uart##n)\n#define MAIN PORT(0)\n';
  assert.equal((await labels(`${macros}x = DT_PROP(MAIN, ‸);`))[0], 'current_speed');
  assert.deepEqual(await labels('x = GPIO_DT_SPEC_GET(DT_NODELABEL(onboard), ‸);'), ['alert_gpios']);
  assert.ok((await labels('#define DT_DRV_COMPAT acme_radio\n#define I(n) DT_INST_PROP(n, ‸)')).includes('band'));
});

test('anywhere else there is no answer', async () => {
  for (const text of [
    'int ma‸in(void);',
    'printk(‸);',
    '/* DT_ALIAS(le‸d0) */',
    'x = 1; // CONFIG_GP‸IO',
    'char *s = "DT_ALIAS(le‸d0)";',
    'x = DT_PROP_OR(DT_ALIAS(led0), gpios, fall‸back);',
    'x = DT_PROP(unknown, na‸me);',
    '#define SIZE 4\nx = SI‸ZE + DT_ALIAS(led0);',
  ]) {
    const editor = openC(text);
    assert.deepEqual(
      [await editor.items(), await editor.hover(), await editor.definitions()].filter(Boolean),
      [],
      text,
    );
  }
});

test('options are offered without waiting for Kconfig', async () => {
  const editor = openC('#ifdef CONFIG_SHELL_H‸');
  assert.deepEqual((await editor.items()).length, 1);
  await editor.reports();
  const [first] = await editor.items();
  assert.deepEqual([first.label, first.detail], ['CONFIG_SHELL_HISTORY', 'bool, not set']);
  assert.deepEqual(await labels('#ifdef CON‸'), ['CONFIG_']);
});

test('an option has its story and its definition', async () => {
  const editor = openC('char stack[CONFIG_MAIN_ST‸ACK_SIZE];');
  assert.match(await editor.hover(), /1024/);
  assert.deepEqual(named(await editor.definitions()), ['zephyr/kernel/Kconfig MAIN_STACK_SIZE']);
});

test('a hover gives the value', async () => {
  for (const [expression, value] of [
    ['DT_PROP(U, current_‸speed)', '`115200`'],
    ['DT_P‸ROP(U, parity)', '`"none"`'],
    ['DT_P‸ROP(U, hw_flow_control)', '`0`'],
    ['DT_ENUM‸_IDX(U, parity)', '`0`'],
    ['DT_REG_‸ADDR(U)', '`0x500`'],
    ['DT_I‸RQ(U, priority)', '`1`'],
    ['DT_NUM_INST_‸STATUS_OKAY(acme_uart)', '`1`'],
    ['DT_P‸ROP(F, serial)', '`{1, 255}`'],
    ['DT_PROP_‸LEN(F, pwms)', '`2`'],
    ['DT_PROP_BY_‸IDX(F, curve, 2)', '`3`'],
    ['DT_PWMS_PERIOD_‸BY_NAME(F, full_on)', '`40`'],
    ['DT_REG_‸ADDR(DT_PHANDLE(F, sensor))', '`0x40`'],
    ['GPIO_DT_‸SPEC_GET(DT_ALIAS(led0), gpios)', '`gpio0`, pin 1, flags 1'],
    ['SPE‸ED', '`115200`'],
  ]) {
    const macros =
      '#define U DT_NODELABEL(uart0)\n#define F DT_NODELABEL(fan)\n#define SPEED DT_PROP(U, current_speed)';
    const hover = await openC(`${macros}\nx = ${expression};${FAN}`).hover();
    assert.ok(hover?.startsWith(`Value: ${value}`), `${expression}: ${hover}`);
  }
});

test('a node is described through its alias or a macro, by the branch that is taken', async () => {
  assert.match(await openC('x = DT_ALIAS(le‸d0);').hover(), /anvil\.dts:5[^]*\/leds\/red/);
  const choice = '#if 1\n#define N DT_NODELABEL(uart1)\n#else\n#define N DT_NODELABEL(uart2)\n#endif\n';
  assert.match(await openC(`${choice}x = DEVICE_DT_GET(‸N);`).hover(), /uart@600/);
  assert.match(await openC('x = DT_AL‸IAS(sw0);').hover(), /has no alias sw0/);
});

test('definitions lead to the node, the property and its binding', async () => {
  assert.deepEqual(named(await openC('x = DT_ALIAS(le‸d0);').definitions()), [
    'zephyr/boards/acme/anvil/anvil.dts red',
    'zephyr/boards/acme/anvil/anvil.dts led0',
  ]);
  assert.deepEqual(named(await openC('x = DT_PROP(DT_CHOSEN(zephyr_console), cur‸rent_speed);').definitions()), [
    'zephyr/boards/acme/anvil/anvil.dts current-speed',
    'zephyr/dts/bindings/uart.yaml current-speed',
  ]);
});

test('a driver is seen in the build that the user is working on', async () => {
  const text = '#define DT_DRV_COMPAT acme_uart\n#define INIT(n) DT_INST_PROP(n, current_‸speed)';
  const editor = openC(text, { name: DRIVER });
  assert.match(await editor.hover(), /^\*\*`current-speed`[^]*The baud rate/);
  editor.service.setText(at(OVERLAY), '&uart1 { status = "okay"; };');
  assert.match(await editor.hover(), /0, `uart0`: `115200`.*\n- 1, `uart1`: `9600`/);
  const onCompatible = { line: 0, character: 10 };
  const { markdown } = await editor.companions.hover(editor.file, onCompatible);
  assert.match(markdown, /uart\.yaml[^]*2 enabled instances on anvil\/a1, and 1 not enabled/);
  const places = named(await editor.companions.definitions(editor.file, onCompatible));
  assert.deepEqual([places[0], places.length], ['zephyr/dts/bindings/uart.yaml acme,uart', 4]);
});

test('a C file outside any Zephyr project is not claimed, even with ZEPHYR_BASE', () => {
  const base = { ...WORKSPACE, 'tool/CMakeLists.txt': 'project(tool)', 'tool/main.c': '' };
  const { companions } = open('/ { };', { base, environment: { zephyrBase: at('zephyr') } }).service;
  assert.deepEqual([companions.claims(at('tool/main.c')), companions.claims(at('app/main.cpp'))], [false, true]);
});

test('half-typed text never throws', async () => {
  const text = `#define A(x, ...) DT_PROP(B, x) A\n#define B DT_PATH(soc, B)\n#if A(1) / 0 && defined(\n#elif\n#else
x = GPIO_DT_SPEC_GET_BY_IDX(DT_INST(0, acme_uart), "s", 'c') + DT_INST_PROP(0,);\n#endif\n#endif\n#include "main.c"`;
  const { service, companions, file, files } = openC('');
  for (let end = 0; end <= text.length; end++) {
    service.setText(file, text.slice(0, end));
    const position = files.read(file).positionAt(end);
    await Promise.all([companions.complete(file, position), companions.hover(file, position)]);
    assert.deepEqual(
      companions.diagnose(file).filter(({ severity }) => severity === 'error'),
      [],
    );
  }
});

test('a compatible, or a node, leads to its drivers', async () => {
  const drivers = async (overlay) => {
    const { service, file, cursor } = open(`${overlay}
--- ${DRIVER}
/* #define DT_DRV_COMPAT acme_fan */
#define DT_DRV_COMPAT acme_uart
int radios = DT_NUM_INST_STATUS_OKAY(acme_radio) + DT_HAS_COMPAT_STATUS_OKAY(acme_radio);
--- zephyr/drivers/serial/other.c
#define DT_DRV_COMPAT acme_uart_v2
int uarts = DT_NUM_INST_STATUS_OKAY(acme_uart);
--- zephyr/drivers/CMakeLists.txt
zephyr_library_sources_ifdef(CONFIG_THERMOMETER by_label.c)
zephyr_library_sources_ifdef(CONFIG_SERIAL serial/other.c)
--- zephyr/drivers/by_label.c
--- app/drivers/fan.c
#define DT_DRV_COMPAT acme_fan
--- app/build/copy.c
#define DT_DRV_COMPAT acme_fan`);
    return (await service.devicetree.drivers(file, cursor)).map(
      (span) => `${relative(span.source.path)}:${lineOf(span)}`,
    );
  };
  assert.deepEqual(await drivers('&onb‸oard {};'), ['zephyr/drivers/by_label.c:1']);
  assert.deepEqual(await drivers('&ua‸rt0 {};'), [`${DRIVER}:2`]);
  assert.deepEqual(await drivers('/ { fan { compatible = "acme,f‸an"; }; };'), ['app/drivers/fan.c:1']);
  assert.deepEqual(await drivers('/ { r { compatible = "acme,ra‸dio"; }; };'), [`${DRIVER}:3`]);
});

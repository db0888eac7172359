import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectInC, openC } from '../fixtures/c-file';
import { at } from '../fixtures/memory-disk';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const BAD = 'void *p = DEVICE_DT_GET(DT_NODELABEL(nowhere));';
const codes = async (text, options?) => (await openC(text, options).reports()).map(({ code }) => code);

test('an alias that the board lacks is reported once, where it is written', async () => {
  await expectInC(
    'undefined-label',
    `
#define LED DT_ALIAS(led1)
//                   ^^^^ warning: anvil/a1 has no alias led1. Add it to /aliases in an overlay.
struct gpio_dt_spec a = GPIO_DT_SPEC_GET(LED, gpios);
int pin = DT_GPIO_PIN(LED, gpios);`,
  );
});

test('labels, chosen nodes, paths and instances', async () => {
  await expectInC(
    'undefined-label',
    `
int a = DT_REG_ADDR(DT_PARENT(DT_NODELABEL(modem)));
//                                         ^^^^^ warning: no node label modem
int b = DT_REG_ADDR(DT_CHOSEN(zephyr_display));
//                            ^^^^^^^^^^^^^^ warning: Add it to /chosen
int c = DT_REG_ADDR(DT_PATH(soc, uart_501));
//                               ^^^^^^^^ warning: soc has no child uart_501
int d = DT_REG_ADDR(DT_INST(3, acme_uart));
//                             ^^^^^^^^^ warning: no instance 3 of acme_uart
void *e = DEVICE_DT_GET_ONE(acme_radio);
//                          ^^^^^^^^^^ warning: no enabled node
int fine = DT_REG_ADDR(DT_PATH(soc, uart_500)) + DT_REG_ADDR(DT_INST(2, acme_uart));`,
  );
});

test('a dash, a comma or a capital is respelled', async () => {
  for (const [macro, written, right] of [
    ['DT_NODELABEL', 'red-led', 'red_led'],
    ['DT_ALIAS', 'LED0', 'led0'],
    ['DT_CHOSEN', 'zephyr,console', 'zephyr_console'],
  ]) {
    const line = (name) => `char *s = DT_NODE_PATH(${macro}(${name}));`;
    const marker = `//${' '.repeat(line(written).indexOf(written) - 2)}${'^'.repeat(written.length)}`;
    const editor = await expectInC('undefined-label', `${line(written)}\n${marker} warning: written ${right}`);
    assert.equal(editor.fix().trim(), line(right));
    assert.deepEqual(await editor.reports(), []);
  }
});

test('capitals with other separators lead to the name, and other capitals may be a macro', async () => {
  await expectInC(
    'undefined-label',
    `
char *a = DT_NODE_PATH(DT_ALIAS(LED_0));
//                              ^^^^^ warning: Did you mean led0?
char *b = DT_NODE_PATH(DT_NODELABEL(REDLED));
//                                  ^^^^^^ warning: Did you mean red_led?
char *c = DT_NODE_PATH(DT_ALIAS(LED_1));`,
  );
});

test('macros of a header, and names that are pasted together, are reported where they are used', async () => {
  await expectInC(
    'undefined-label',
    `
#include "board.h"
#define UART(n) DT_REG_ADDR(DT_NODELABEL(uart##n))
int a = UART(0), b = UART(7);
//                   ^^^^^^^ warning: uart7
void *c = DEVICE_DT_GET(MODEM);
//        ^^^^^^^^^^^^^ warning: modem
--- app/include/board.h
#ifndef BOARD_H
#define BOARD_H
#define MODEM DT_ALIAS(modem)
#endif`,
  );
});

test('a property must be set or have a default, and be declared', async () => {
  const editor = await expectInC(
    'missing-property',
    `
#define U DT_NODELABEL(uart0)
int a = DT_PROP(U, data_bits);
//                 ^^^^^^^^^ warning: uart0 has no property data_bits. Set it
int b = DT_PROP(U, current-speed);
//                 ^^^^^^^^^^^^^ warning: written current_speed
int c = DT_PROP(DT_PATH(plain), size);
//                              ^^^^ warning: no binding declares it
struct pwm_dt_spec d = PWM_DT_SPEC_GET(DT_ALIAS(led0));
//                     ^^^^^^^^^^^^^^^ warning: red_led has no property pwms
int e = DT_PROP(U, hw_flow_control) + DT_ENUM_IDX(U, parity) + DT_PROP_OR(U, data_bits, 8) + DT_IRQN(U);
--- ${OVERLAY}
/ { plain { size = <1>; }; };`,
  );
  assert.match(editor.fix(), /&uart0 \{\s+data-bits = <7>;/);
});

test('a disabled device is enabled in the overlay', async () => {
  const editor = await expectInC(
    'node-disabled',
    `
void *a = DEVICE_DT_GET(DT_NODELABEL(uart1));
//        ^^^^^^^^^^^^^ warning: uart1 is disabled
int address = DT_REG_ADDR(DT_NODELABEL(uart2));`,
  );
  assert.match(editor.fix(), /&uart1 \{\s+status = "okay";/);
  assert.deepEqual(await editor.reports(), []);
});

test('a spec takes the device of its controller or bus', async () => {
  await expectInC(
    'node-disabled',
    `
struct gpio_dt_spec a = GPIO_DT_SPEC_GET(DT_ALIAS(led0), gpios);
//                      ^^^^^^^^^^^^^^^^ warning: gpio1 is disabled
struct i2c_dt_spec b = I2C_DT_SPEC_GET(DT_NODELABEL(far));
//                     ^^^^^^^^^^^^^^^ warning: i2c1 is disabled
--- ${OVERLAY}
&red_led { gpios = <&gpio1 1 0>; };
&i2c1 { far: thermometer@41 { compatible = "acme,thermometer"; reg = <0x41>; }; };`,
  );
});

test('a driver that is off is turned on in prj.conf', async () => {
  const editor = await expectInC(
    'missing-driver',
    `
void *a = DEVICE_DT_GET_ANY(acme_thermometer);
//        ^^^^^^^^^^^^^^^^^ warning: onboard has no driver: CONFIG_THERMOMETER is off
void *b = DEVICE_DT_GET(DT_ALIAS(led0));
//        ^^^^^^^^^^^^^ warning: red_led is not a device. Use GPIO_DT_SPEC_GET
--- zephyr/boards/acme/anvil/anvil_defconfig
CONFIG_GPIO=y`,
  );
  assert.match(editor.fix(), /CONFIG_SENSOR=y/);
  assert.equal((await editor.reports()).length, 1);
});

test('an #error that fires is the one report', async () => {
  const editor = await expectInC(
    'error-directive',
    `
#define PORT DT_NODELABEL(uart1)
#if !DT_NODE_HAS_STATUS(PORT, okay)
  #error "No port"
//^^^^^^^^^^^^^^^^ warning: uart1 is disabled
#endif
void *a = DEVICE_DT_GET(PORT);`,
  );
  editor.fix();
  assert.deepEqual(await editor.reports(), []);
  assert.deepEqual(await codes('#if !DT_NODE_EXISTS(DT_ALIAS(led0)) || OTHER\n#error no\n#endif'), []);
});

test('code that guards itself is left alone', async () => {
  for (const text of [
    'void *p = DEVICE_DT_GET_OR_NULL(DT_NODELABEL(nowhere));',
    'void *p = DEVICE_DT_GET_ANY(acme_radio);',
    'struct gpio_dt_spec s = GPIO_DT_SPEC_GET_OR(DT_ALIAS(sw0), gpios, {0});',
    'int a = DT_NODE_EXISTS(DT_ALIAS(sw0));',
    `#if DT_NODE_EXISTS(DT_NODELABEL(nowhere))\n${BAD}\n#endif`,
    `#ifdef FROM_CMAKE\n${BAD}\n#else\n${BAD}\n#endif`,
    `#if UNKNOWN\n#elif 1\n${BAD}\n#endif`,
    `#if UNKNOWN ? 0 : 1\n${BAD}\n#endif`,
    `#ifdef CONFIG_SHELL\n${BAD}\n#endif`,
    `#if 1\n#else\n#if 1\n${BAD}\n#endif\n#endif`,
    `IF_ENABLED(CONFIG_SHELL, (${BAD}))`,
    `COND_CODE_1(X, (${BAD}), ())`,
    `#define DROP(x)\nDROP(${BAD})`,
    'void f(void) { if (IS_ENABLED(CONFIG_SHELL)) { use(DEVICE_DT_GET(DT_NODELABEL(uart1))); } }',
    `#define UNUSED ${BAD}`,
    '#ifndef NODE\n#define NODE DT_ALIAS(sw0)\n#endif\nvoid *p = DEVICE_DT_GET(NODE);',
    'void *p = DEVICE_DT_GET(DT_NODELABEL(FROM_A_HEADER));',
    '#include "generated.h"\nvoid *p = DEVICE_DT_GET(DT_NODELABEL(UART0));',
    `/* ${BAD} */ char *s = "${BAD}"; // ${BAD}`,
    'void *p = DEVICE_DT_GET(DT_NODELABEL(nowh',
    `${BAD} // dtk-ignore undefined-label`,
  ])
    assert.deepEqual(await codes(text), [], text);
});

test('a branch that is surely taken is checked', async () => {
  for (const text of [
    `#if DT_NODE_EXISTS(DT_ALIAS(led0)) && defined(CONFIG_GPIO)\n${BAD}\n#endif`,
    `#if CONFIG_MAIN_STACK_SIZE < 512\n#elif UNKNOWN || IS_ENABLED(CONFIG_GPIO)\n${BAD}\n#endif`,
    `#define OWN\n#if defined OWN\n${BAD}\n#endif`,
    `void f(void) { if (IS_ENABLED(CONFIG_SHELL)) {} }\n${BAD}`,
  ])
    assert.deepEqual(await codes(text), ['undefined-label'], text);
});

test('only a file that CMake is sure to add is checked', async () => {
  for (const [lists, count] of [
    ['target_sources(app PRIVATE src/main.c)', 1],
    ['FILE(GLOB all src/*.c)\ntarget_sources(app PRIVATE ${all})', 1],
    ['file(GLOB_RECURSE all *.c)\ntarget_sources(app PRIVATE ${all})', 1],
    ['add_subdirectory(src)\n--- app/src/CMakeLists.txt\ntarget_sources(app PRIVATE main.c)', 1],
    ['target_sources_ifdef(CONFIG_SHELL app PRIVATE src/main.c)', 0],
    ['if(CONFIG_SHELL)\ntarget_sources(app PRIVATE src/main.c)\nendif()', 0],
    ['find_package(Zephyr)\ntarget_sources_ifdef(CONFIG_GPIO app PRIVATE src/main.c)', 1],
    ['find_package(Zephyr)\nif(CONFIG_SHELL OR BOARD STREQUAL anvil)\nzephyr_sources(src/main.c)\nendif()', 1],
    ['find_package(Zephyr)\nif(DEFINED ENV{MAIN})\nelse()\nzephyr_sources(src/main.c)\nendif()', 0],
    ['file(GLOB all src/*.c)\nlist(FILTER all EXCLUDE REGEX main)\ntarget_sources(app PRIVATE ${all})', 0],
    ['target_sources(app PRIVATE src/other.c)', 0],
  ])
    assert.equal((await codes(`${BAD}\n--- app/CMakeLists.txt\n${lists}`)).length, count, lists);
});

test('nothing is said with no board, with a broken devicetree, or in a header or a driver', async () => {
  assert.deepEqual(await codes(BAD, { base: WORKSPACE }), []);
  assert.deepEqual(await codes(`${BAD}\n--- ${OVERLAY}\n/ { nowhere node {}; };`), []);
  assert.deepEqual(await codes(BAD, { name: 'zephyr/drivers/valve.c' }), []);
  assert.deepEqual(await codes(BAD, { name: 'app/src/board.h' }), []);
});

test('it follows an unsaved overlay and a picked board', async () => {
  const { service, reports } = openC(BAD, { base: WORKSPACE });
  service.configure({ selections: { [at('app')]: { board: 'anvil' } } });
  assert.equal((await reports()).length, 1);
  service.setText(at(OVERLAY), 'nowhere: &uart0 {};');
  assert.deepEqual(await reports(), []);
});

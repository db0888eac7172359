/** What the application's C asks of its build: options, functions, formats, device names and a driver's compatible. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { openC } from '../fixtures/c-file';
import { assertAsMarked } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';
import { WITH_SOURCES } from '../fixtures/zephyr-sources';

async function expectIn(code: string, text: string) {
  const editor = openC(text, { base: WITH_SOURCES });
  const found = await editor.reports();
  assertAsMarked(found, editor.expected, code);
  return { ...editor, found };
}

const expectQuiet = (text: string) => expectIn('', text);

/** Applies the first fix of the first report, which must leave no report and write what is expected. */
async function expectCure(code: string, text: string, written: RegExp) {
  const { found, files, reports } = await expectIn(code, text);
  const [{ edits }] = found[0].fixes();
  const { source } = edits[0].span;
  files.setBuffer(source.path, applyEdits(source.text, edits));
  assert.match(files.read(source.path).text, written);
  assert.deepEqual(await reports(), []);
}

test('a misspelt option stops the compiler as an operand, and is a warning in a condition', async () => {
  await expectCure(
    'undefined-symbol',
    `
int tries = 1 + CONFIG_APP_RETRYES;
//              ^^^^^^^^^^^^^^^^^^ error: Did you mean CONFIG_APP_RETRIES?`,
    /1 \+ CONFIG_APP_RETRIES;/,
  );
  await expectIn(
    'undefined-symbol',
    `
#ifdef CONFIG_APP_SELF_TSET
//     ^^^^^^^^^^^^^^^^^^^^ warning: always counts as off
#endif
int a = IS_ENABLED(CONFIG_APP_SELFTEST);
//                 ^^^^^^^^^^^^^^^^^^^ warning: Did you mean CONFIG_APP_SELF_TEST?
TABLE(CONFIG_APP_RETRYES);
//    ^^^^^^^^^^^^^^^^^^ warning: Did you mean`,
  );
});

test('an option with no value is given what it depends on, and a switch is tested', async () => {
  await expectCure(
    'undefined-symbol',
    `
char *prompt(void) { return copy(CONFIG_SHELL_PROMPT); }
//                               ^^^^^^^^^^^^^^^^^^^ error: It needs CONFIG_SHELL=y`,
    /^CONFIG_SHELL=y$/m,
  );
  await expectCure(
    'undefined-symbol',
    `
void f(void) { if (CONFIG_LOG) g(); }
//                 ^^^^^^^^^^ error: is off`,
    /if \(IS_ENABLED\(CONFIG_LOG\)\)/,
  );
});

test('an option that lacks its prefix', async () => {
  await expectCure(
    'undefined-symbol',
    `
#ifdef APP_SELF_TEST
//     ^^^^^^^^^^^^^ warning: the option is CONFIG_APP_SELF_TEST
#endif`,
    /#ifdef CONFIG_APP_SELF_TEST/,
  );
  await expectIn(
    'undefined-symbol',
    `
int tries = APP_RETRIES;
//          ^^^^^^^^^^^ error: the option is CONFIG_APP_RETRIES`,
  );
  await expectQuiet('#ifdef RING_BUFFER\n#endif\n#define APP_RETRIES CONFIG_APP_RETRIES\nint a = APP_RETRIES;');
  await expectQuiet('enum { APP_SELF_TEST, IDLE };\nint state = APP_SELF_TEST;');
});

test('an option of another build, or one that the compiler never meets, is no mistake', async () => {
  await expectQuiet(`
#include <zephyr/kernel.h>
#if defined(CONFIG_BOARD_ANVILS) || CONFIG_WIFI_NRF70 || CONFIG_SHELL_HISTORY_SIZE > 4
char *a = CONFIG_SHELL_PROMPT;
#endif
#ifdef FROM_ELSEWHERE
char *b = CONFIG_SHELL_PROMPT;
#endif
#define UNUSED CONFIG_SHELL_PROMPT
#define QUOTE(name) #name
char *c = QUOTE(CONFIG_SHELL_PROMPT), *d = COND_CODE_1(CONFIG_SHELL, (CONFIG_SHELL_PROMPT), (""));
void f(void) { k_trace(CONFIG_SHELL_PROMPT); settings.CONFIG_LOG = self->CONFIG_SHELL; }`);
});

test('a macro that a header or CMake may define is no mistake', async () => {
  await expectQuiet('#include <zephyr/kernel.h>\nint a = CONFIG_SHELL_HISTORY_SIZE;');
  await expectQuiet('#ifndef CONFIG_APP_LIMIT\n#define CONFIG_APP_LIMIT 3\n#endif\nint a = CONFIG_APP_LIMIT;');
  await expectQuiet(`int a = CONFIG_APP_LIMIT;
--- app/CMakeLists.txt
find_package(Zephyr)
target_sources(app PRIVATE src/main.c)
target_compile_definitions(app PRIVATE CONFIG_APP_LIMIT=3)`);
  await expectIn(
    'undefined-symbol',
    `
#include <vendor_hal.h>
int a = CONFIG_HAL_CLOCK, b = CONFIG_APP_RETRYES;
//                            ^^^^^^^^^^^^^^^^^^ warning: Did you mean`,
  );
});

test('a function that an #if leaves out', async () => {
  await expectCure(
    'missing-option',
    `
#include <zephyr/kernel.h>
int main(void) { k_yield(); return !k_malloc(8) + !k_malloc(9); }
//                                  ^^^^^^^^ error: CONFIG_HEAP_MEM_POOL_SIZE above 0`,
    /^CONFIG_HEAP_MEM_POOL_SIZE=4096$/m,
  );
  await expectQuiet(`#include <zephyr/kernel.h>
int main(void) { k_malloc(8); }
--- app/prj.conf
CONFIG_SHELL=y`);
});

test('a function that CMake leaves out, behind an inline function and a system call', async () => {
  await expectCure(
    'missing-option',
    `
#include <zephyr/dice/dice.h>
int main(void) { return dice_roll_one(); }
//                      ^^^^^^^^^^^^^ error: undefined reference to z_impl_dice_roll. It needs CONFIG_DICE=y.`,
    /^CONFIG_DICE=y$/m,
  );
  await expectQuiet('#include <zephyr/dice/dice.h>\nint main(void) { dice_shake(); }');
  await expectQuiet(`#include <zephyr/dice/dice.h>
int main(void) { dice_roll(2); }
--- zephyr/boards/acme/anvil/board.c
int z_impl_dice_roll(int count) { return 4; }`);
});

test('a missing function is an error only where the call is sure to be linked', async () => {
  const verdict = async (code: string) => {
    const text = `#include <zephyr/kernel.h>\n${code}`;
    return (await openC(text, { base: WITH_SOURCES }).reports()).map(({ severity }) => severity).join() || 'quiet';
  };
  const TAKE = 'static void take(void) { k_malloc(1); }\n';
  for (const [expected, code] of [
    ['error', `${TAKE}int main(void) { if (ready()) { go(); } take(); }`],
    ['error', 'int main(void) { while (1) { if (k_malloc(1)) go(); } }'],
    ['error', `${TAKE}K_THREAD_DEFINE(worker, 512, take, 0, 0, 0, 1, 0, 0);`],
    ['warning', 'int main(void) { if (ready()) k_malloc(1); }'],
    ['warning', 'int main(void) { if (ready()) go(); else { k_malloc(1); } }'],
    ['warning', 'int main(void) { if (!ready()) return 1; k_malloc(1); }'],
    ['warning', 'int main(void) { for_each(item) { k_malloc(1); } }'],
    ['warning', 'int main(void) { return ready() && k_malloc(1); }'],
    ['warning', 'static void spin(void) { for (;;) {} }\nint main(void) { spin(); k_malloc(1); }'],
    ['warning', `${TAKE}static struct hooks hooks = { .run = take };\nint main(void) { add(&hooks); }`],
    ['quiet', `${TAKE}int main(void) { return 0; }`],
    ['quiet', `${TAKE}int main(void) { if (IS_ENABLED(CONFIG_SHELL)) take(); }`],
    ['quiet', `${TAKE}SHELL_CMD_REGISTER(grab, 0, "", take);`],
    ['quiet', 'int main(void) { __ASSERT(k_malloc(1), ""); return sizeof(k_malloc(1)); }'],
    ['quiet', 'void *k_malloc(size_t size) { return 0; }\nint main(void) { k_malloc(1); }'],
  ])
    assert.equal(await verdict(code), expected, code);
});

test('a call is followed from another file, and so is an edit there', async () => {
  const { files, reports } = await expectIn(
    'missing-option',
    `
#include <zephyr/kernel.h>
void take(void) { k_malloc(1); }
//                ^^^^^^^^ error: k_malloc
--- app/src/start.c
int main(void) { take(); }
--- app/CMakeLists.txt
find_package(Zephyr)
target_sources(app PRIVATE src/main.c src/start.c)`,
  );
  files.setBuffer(at('app/src/start.c'), 'int main(void) { return 0; }');
  assert.deepEqual(await reports(), []);
});

test('floating point in a format needs the option of whatever formats it', async () => {
  await expectCure(
    'missing-option',
    `
int main(void) { printk("%d%%free", 1); printk("at %5.1f C", t); }
//                                             ^^^^^^^^^^^^ warning: %5.1f prints no number`,
    /^CONFIG_CBPRINTF_FP_SUPPORT=y$/m,
  );
  const needed = async (call: string, conf: string) => {
    const text = `int main(void) { ${call}("%g", t); }\n--- app/prj.conf\n${conf}`;
    const [found] = await openC(text, { base: WITH_SOURCES }).reports();
    return found && /CONFIG_(\w+)=y/.exec(found.message)[1];
  };
  assert.equal(await needed('printf', 'CONFIG_NEWLIB_LIBC_NANO=y'), 'NEWLIB_LIBC_FLOAT_PRINTF');
  assert.equal(await needed('printk', 'CONFIG_PICOLIBC=y'), 'PICOLIBC_IO_FLOAT');
  assert.equal(await needed('printk', 'CONFIG_PICOLIBC=y\nCONFIG_PICOLIBC_IO_FLOAT=y'), undefined);
  assert.equal(await needed('LOG_INF', 'CONFIG_LOG=y'), 'CBPRINTF_FP_SUPPORT');
  assert.equal(await needed('LOG_INF', ''), undefined);
  assert.equal(await needed('printf', ''), undefined);
});

test('a device is asked for by a name that none has', async () => {
  await expectCure(
    'undefined-label',
    `
int main(void) { device_get_binding("UART_0"); }
//                                  ^^^^^^^^ warning: DEVICE_DT_GET(DT_NODELABEL(uart0))`,
    /device_get_binding\("uart@\w+"\)/,
  );
});

test('a device that has no node is named by an option, a driver or the application', async () => {
  await expectQuiet('int main(void) { device_get_binding("PIPE_1"); device_get_binding("loop0"); }');
  await expectQuiet(`DEVICE_DEFINE(own, OWN_NAME, init, 0);\nint main(void) { device_get_binding("own"); }`);
});

test("a driver's compatible is missing or misspelt", async () => {
  await expectCure(
    'unknown-compatible',
    `
#include <zephyr/kernel.h>
  DT_INST_FOREACH_STATUS_OKAY(SCALE)
//^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: Add #define DT_DRV_COMPAT acme_scale
--- app/dts/bindings/acme,scale.yaml
compatible: "acme,scale"
description: A scale
--- app/boards/anvil.overlay
/ { scale { compatible = "acme,scale"; }; };`,
    /^#define DT_DRV_COMPAT acme_scale\n\n#include/m,
  );
  await expectCure(
    'unknown-compatible',
    `
#define DT_DRV_COMPAT acme,radio
//                    ^^^^^^^^^^ warning: it is written acme_radio
DT_INST_FOREACH_STATUS_OKAY(RADIO)`,
    /COMPAT acme_radio$/m,
  );
  await expectQuiet('#include "generated.h"\nDT_INST_FOREACH_STATUS_OKAY(RADIO)');
});

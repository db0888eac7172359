/** Does the three jobs of a new user. Each `step` is one thing that the user does. */
import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { WORKSHOP } from '../fixtures/workshop.mjs';
import { workbenchWith } from './workbench.mjs';

const [BENCH, LATHE] = ['app/boards/bench.overlay', 'machine/boards/lathe.overlay'];
const files = { ...WORKSHOP, [BENCH]: '&i2c0 {\n};\n', [LATHE]: '', 'machine/prj.conf': '' };
const code = await workbenchWith(files, { exampleAt: '.example' });
const { page, keyboard } = code;

const MOST_STEPS = 5;
let steps;
beforeEach(() => void (steps = 0));
const step = (act) => (assert.ok(++steps <= MOST_STEPS, 'the job takes too many steps'), act());

async function saved(name, pattern) {
  for (let tries = 0; tries < 600 && !pattern.test(code.read(name)); tries++) await page.waitForTimeout(100);
  assert.match(code.read(name), pattern);
}

const hasNoProblems = () => page.locator('.statusbar-item[id="status.problems"] [aria-label="No Problems"]').waitFor();

test('a sensor is added by typing the start of its number in a bus', { timeout: 120_000 }, async () => {
  await code.open(BENCH);
  await code.statusItem.filter({ hasText: 'bench' }).waitFor();
  await step(() => code.goTo(1, 8));
  await step(() => keyboard.type('\nhy2', { delay: 100 }));
  await code.suggestion('acme,hy280').waitFor();
  await code.screenshot('a-part-in-completion');
  await step(() => keyboard.press('Enter'));
  await code.notification(/hy280 is at 0x76.*DEVICE_DT_GET/).waitFor();
  await saved('app/prj.conf', /^CONFIG_SENSOR=y\n$/);
  await saved(
    BENCH,
    /^&i2c0 \{\n\thy280: hy280@76 \{\n\t\tcompatible = "acme,hy280";\n\t\treg = <0x76>;\n\t\};\n\};\n$/,
  );
  await hasNoProblems();
});

test('a CAN controller is added from the command, on a bus that was off', { timeout: 120_000 }, async () => {
  await step(() => code.command('Devicetree: Add a Device'));
  await page.locator('.quick-input-title', { hasText: 'Add a device' }).waitFor();
  await step(() => code.choose('can controller', 'acme,cn2515'));
  await page.locator('.quick-input-title', { hasText: 'Add acme,cn2515 on' }).waitFor();
  await code.screenshot('the-buses-for-a-part');
  await step(() => keyboard.press('Enter'));
  await code.notification(/Add cn2515 on spi1.*int-gpios of cn2515 is on P0.12/).waitFor();
  await saved('app/prj.conf', /CONFIG_CAN=y/);
  await saved(BENCH, /cs-gpios = <&gpio0 11 GPIO_ACTIVE_LOW>;[^]*cn2515@0[^]*NRF_PSEL\(SPIM_SCK/);
  await hasNoProblems();
});

test('one undo takes it out of both files', { timeout: 120_000 }, async () => {
  await keyboard.press('Control+z');
  await code
    .line(/cn2515|spi1/)
    .first()
    .waitFor({ state: 'detached' });
  await keyboard.press('Control+s');
  await saved(BENCH, /reg = <0x76>;\n\t\};\n\};\n$/);
  await code.open('app/prj.conf');
  await code.line(/CONFIG_SENSOR/).waitFor();
  await keyboard.press('Control+s');
  await saved('app/prj.conf', /^CONFIG_SENSOR=y\n$/);
});

test('a UART and a PWM channel are enabled', { timeout: 120_000 }, async () => {
  await code.open(LATHE);
  await code.statusItem.filter({ hasText: 'lathe' }).waitFor();
  for (const [typed, done] of [
    ['usart2', /Enable usart2/],
    ['pwm', /Enable timers3 as pwm.*PWM_DT_SPEC_GET/],
  ]) {
    await step(() => code.command('Devicetree: Enable a Peripheral'));
    await page.locator('.quick-input-title', { hasText: 'Enable a peripheral' }).waitFor();
    await step(() => code.choose(typed));
    await code.notification(done).waitFor();
  }
  await saved('machine/prj.conf', /^CONFIG_PWM=y\n$/);
  await saved(LATHE, /&usart2_tx_pa9 &usart2_rx_pa10[^]*&tim3_ch3_pa6[^]*pwms = <&pwm3 3 /);
  await hasNoProblems();
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { marking, STM32 } from '../fixtures/chips';
import { expectClean, expectDiagnostics, expectFix, hoverText } from '../fixtures/editor';

const options = { base: STM32, readsKconfig: true };
const expect = (text) => expectDiagnostics('clock-config', text, options);
const clean = (text) => expectClean(text, options);
const NO_USB = '&usb { status = "disabled"; };';

test('a new crystal needs a new divider, or a new stated rate', () => {
  const crystal = '&clk_hse { clock-frequency = <16000000>; };';
  const marked = marking(crystal, '<16000000>', 'warning: 168 MHz (clk_hse 16 MHz / div-m 8 × mul-n 336 / div-p 4)');
  expectFix('clock-config', marked, `${crystal}\n\n&pll {\n\tdiv-m = <16>;\n};`, { ...options, title: 'div-m' });
  expectFix('clock-config', marked, `${crystal}\n\n&rcc {\n\tclock-frequency = <168000000>;\n};`, {
    ...options,
    title: 'clock-frequency',
    leavesProblems: true,
  });
});

test('the stated rate is that of the core, after its prescaler', () => {
  expect(`
    &rcc { ahb-prescaler = <2>; };
  //                       ^^^ warning: says 84 MHz, so timers and baud rates will be wrong. Change the dividers`);
  clean('&rcc { ahb-prescaler = <2>; clock-frequency = <42000000>; };');
});

test('each family has its own arithmetic', () => {
  const runsAt = (hertz, text) => {
    clean(`${NO_USB} ${text} &rcc { clock-frequency = <${hertz}>; };`);
    expect(marking(`${NO_USB} ${text} &rcc { clock-frequency = <1000>; };`, '<1000>', `warning: run at ${hertz / 1e6} MHz`));
  };
  runsAt(168e6, '&pll { compatible = "st,stm32g4-pll-clock"; div-r = <2>; };');
  runsAt(21e6, '&pll { mul-n = <10>; div-m = <2>; div-p = <2>; fracn = <4096>; };');
  runsAt(4e6, '&rcc { clocks = <&clk_msi>; };');
  const f1 = 'compatible = "st,stm32f1-pll-clock"; /delete-property/ mul-n; mul = <9>;';
  runsAt(72e6, `&pll { ${f1} };`);
  runsAt(36e6, `&pll { ${f1} xtpre; };`);
  runsAt(72e6, `&pll { ${f1} clocks = <&clk_hsi>; };`);
});

test('what cannot be computed decides nothing', () => {
  clean('&pll { div-new = <2>; div-m = <4>; };');
  clean('&pll { div-m = <0>; };');
});

test('a source of the system clock that is off is reported once', () => {
  expectDiagnostics(
    'reference-disabled',
    `
    &clk_hse { status = "disabled"; };
  //           ^^^^^^^^^^^^^^^^^^^^ warning: clk_hse is disabled`,
    options,
  );
  const board = STM32['zephyr/boards/acme/anvil/anvil.dts'];
  const spare = '/ { pll2: pll2 { compatible = "st,stm32f4-pll-clock"; #clock-cells = <0>; clocks = <&clk_hsi48>; }; };';
  expectDiagnostics(
    'clock-config',
    `
    &rcc { clocks = <&pll2>; };
  //                ^^^^^^^ warning: The system clock comes from clk_hsi48, which is disabled`,
    { base: { ...STM32, 'zephyr/boards/acme/anvil/anvil.dts': board + spare } },
  );
});

test("a peripheral's own source must run, if it has a driver", () => {
  expectFix(
    'reference-disabled',
    `
    &rng { status = "okay"; };
  //       ^^^^^^^^^^^^^^^^ warning: clk_hsi48 is disabled, but rng takes its clock from it`,
    '&rng { status = "okay"; };\n\n&clk_hsi48 {\n\tstatus = "okay";\n};',
    options,
  );
  clean('&rng { status = "okay"; };\n--- app/prj.conf\nCONFIG_RNG=n');
  expect(`
    &usb { clocks = <&rcc 1 7>, <&rcc STM32_SRC_PLL_R 0>; };
  //                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: Give pll a div-r`);
});

test('USB needs 48 MHz', () => {
  expectFix(
    'clock-config',
    `
    &pll { div-q = <8>; };
  //               ^^^ warning: usb needs a clock of 48 MHz, but gets 42 MHz`,
    '&pll { div-q = <7>; };',
    { ...options, title: 'div-q' },
  );
  clean('&pll { div-q = <8>; };\n--- app/prj.conf\nCONFIG_UDC_STM32_CLOCK_CHECK=n');
});

test('hovers show the computed rates', async () => {
  const rates = async (text) => (await hoverText(text, options)).match(/(?<=^- )[\w ]+: \*\*[^*]+/gm)?.join().replaceAll('*', '');
  assert.equal(await rates('&r‸cc { };'), 'SYSCLK: 84 MHz,Core: 84 MHz,AHB: 84 MHz,APB1: 42 MHz');
  assert.equal(await rates('&p‸ll { };'), 'Output P: 84 MHz,Output Q: 48 MHz');
  assert.equal(await rates('&pll { div‸-p = <2>; };'), 'Output P: 168 MHz,Core: 168 MHz');
  assert.equal(await rates('&u‸sb { };'), 'Bus clock AHB: 84 MHz,Selected clock: 48 MHz');
  assert.equal(await rates('&la‸mp { };'), undefined);
});

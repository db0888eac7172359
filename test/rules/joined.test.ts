import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildOf, expectCure, expectQuiet, expectReports } from '../fixtures/kconfig';
import { at } from '../fixtures/memory-disk';
import { OVERLAY } from '../fixtures/zephyr';

const NOTHING_ON = '--- zephyr/boards/acme/anvil/anvil_defconfig';
const ADDED = `--- ${OVERLAY}
    &i2c0 {
      thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; };`;
const PWM_DRIVER = `--- zephyr/subsys/Kconfig
    config PWM_ACME
      bool "PWM"
      default y
      depends on DT_HAS_ACME_PWM_ENABLED`;

test('enables the node that an option needs', () => {
  expectCure('unmet-dependency', `
    CONFIG_THERMOMETER=y
  //^^^^^^^^^^^^^^^^^^^^ warning: onboard is disabled
    --- ${OVERLAY}
    &onboard { status = "disabled"; };`, `
    --- ${OVERLAY}
    &onboard { status = "okay"; };`);
});

test('edits both languages in one fix, and creates the overlay', () => {
  expectCure('unmet-dependency', `
    CONFIG_PWM_ACME=y
  //^^^^^^^^^^^^^^^^^ warning: pwm0 is disabled
    ${PWM_DRIVER}
      depends on SPI
    --- zephyr/boards/acme/anvil/anvil.dts
    /dts-v1/;
    #include <acme/a1.dtsi>
    &pwm0 { status = "disabled"; };`, `
    CONFIG_SPI=y
    CONFIG_PWM_ACME=y
    --- app/app.overlay
    &pwm0 {
    \tstatus = "okay";
    };`);
});

test('turns on what the driver of a new device needs', () => {
  expectCure('missing-driver', `
    ${ADDED}
  //  ^^^^^^^^^^^^^^ warning: CONFIG_THERMOMETER is off. It needs CONFIG_SENSOR=y
    };
    ${NOTHING_ON}`, 'CONFIG_SENSOR=y');
});

test('names the dependency that this board cannot meet', () => {
  const { found } = expectReports('missing-driver', `
    --- ${OVERLAY}
    &gpio1 { status = "okay"; };
  //         ^^^^^^^^^^^^^^^^ warning: cannot be turned on here, since it needs CONFIG_CPU_HAS_FPU
    --- zephyr/subsys/Kconfig
    config GPIO_ACME
      def_bool y
      depends on DT_HAS_ACME_GPIO_ENABLED && CPU_HAS_FPU`);
  assert.deepEqual(found[0].fixes(), []);
});

test("is quiet about the board's devices, and a driver that the user turned off", () => {
  expectQuiet(NOTHING_ON);
  expectQuiet(`
    CONFIG_SENSOR=n
    ${ADDED}
    };`);
});

test('is quiet about a device that the application drives through an option of its own', () => {
  expectQuiet(`
    CONFIG_HAL_GPIO1=y
    --- ${OVERLAY}
    &gpio1 { status = "okay"; };
    --- zephyr/subsys/Kconfig
    config GPIO_ACME
      bool "Driver"
      depends on DT_HAS_ACME_GPIO_ENABLED
    config HAL_GPIO1
      bool "HAL"
      depends on $(dt_nodelabel_exists,gpio1)`);
});

test("does not take another chip's driver for that of a generic node", () => {
  expectQuiet(`
    --- ${OVERLAY}
    / { crystal { compatible = "steady-clock"; }; };
    --- zephyr/dts/bindings/steady-clock.yaml
    description: A clock.
    compatible: steady-clock
    include: base.yaml
    --- zephyr/subsys/Kconfig
    config CLOCK_OF_ANOTHER_CHIP
      def_bool y
      depends on SOC_OTHER && DT_HAS_STEADY_CLOCK_ENABLED`);
});

test("an unsaved edit in one language changes the other's diagnostics", () => {
  const { files, diagnose } = buildOf(`
    ${ADDED}
    };
    ${NOTHING_ON}`);
  const codes = () => diagnose().map(({ code }) => code);
  assert.deepEqual(codes(), ['missing-driver']);
  files.setBuffer(at('app/prj.conf'), 'CONFIG_SENSOR=y\nCONFIG_THERMOMETER=y\n');
  assert.deepEqual(codes(), []);
  files.setBuffer(at(OVERLAY), '/delete-node/ &onboard;');
  assert.deepEqual(codes(), ['unmet-dependency']);
});

test('does not blame an option while the devicetree is incomplete', () => {
  expectReports('include-not-found', `
    CONFIG_RADIO=y
    --- ${OVERLAY}
    #include "radio.dtsi"
  //          ^^^^^^^^^^ error`);
});

const UNDRIVEN = `--- ${OVERLAY}\n&i2c0 { it@48 { compatible = "acme,thermometer"; reg = <0x48>; }; };\n${NOTHING_ON}\n`;
const severities = (text) => buildOf(text).diagnose().map(({ severity, code }) => `${severity} ${code}`);

test('a driver that another configuration of the application turns on is only mentioned', () => {
  assert.deepEqual(severities(`${UNDRIVEN}--- app/sensors.conf\nCONFIG_SENSOR=y\n`), ['info missing-driver']);
  const scenario = '--- app/sample.yaml\ntests:\n  a:\n    extra_configs:\n      - CONFIG_SENSOR=y\n';
  assert.deepEqual(severities(UNDRIVEN + scenario), ['info missing-driver']);
  assert.deepEqual(severities(`${UNDRIVEN}--- app/sensors.conf\n# CONFIG_SENSOR=y\n`), ['warning missing-driver']);
});

test('a line that waits for another configuration, or that a later fragment overrules, is only mentioned', () => {
  const history = '--- app/prj.conf\nCONFIG_SHELL_HISTORY=y\n';
  assert.deepEqual(severities(`${history}--- app/debug.conf\nCONFIG_SHELL=y\n`), ['info unmet-dependency']);
  assert.deepEqual(severities(`${history}CONFIG_SHELL=y\n--- app/boards/anvil.conf\nCONFIG_SHELL=n\n`), ['info unmet-dependency']);
  assert.deepEqual(severities(history), ['warning unmet-dependency']);
});

test("a shared line that tunes another board's driver is only mentioned", () => {
  const tuning = `--- app/prj.conf\nCONFIG_RADIO_POWER=3\n--- app/Kconfig\nsource "Kconfig.zephyr"\nconfig RADIO_POWER\n  int "Power"\n  depends on RADIO\n`;
  assert.deepEqual(severities(tuning), ['warning unmet-dependency']);
  assert.deepEqual(severities(`${tuning}--- app/testcase.yaml\ntests: {}\n`), ['info unmet-dependency']);
});

test("a shared line that belongs to another member of a board's choice is only mentioned", () => {
  const kconfig = 'choice\n  prompt "Library"\nconfig BIG\n  bool "Big"\nconfig SMALL\n  bool "Small"\nendchoice\nconfig TINY\n  bool "Tiny"\n  depends on SMALL\n';
  const app = `--- app/prj.conf\nCONFIG_TINY=y\n--- app/Kconfig\nsource "Kconfig.zephyr"\n${kconfig}`;
  assert.deepEqual(severities(app), ['warning unmet-dependency']);
  assert.deepEqual(severities(`${app}--- app/sample.yaml\ntests: {}\n`), ['info unmet-dependency']);
});

test('a driver is not missed when the user declined the option that selects it', () => {
  const kconfig = '--- app/Kconfig\nsource "Kconfig.zephyr"\nconfig APP_MEASURE\n  bool "Measure"\n  select SENSOR\n';
  assert.deepEqual(severities(`${UNDRIVEN}${kconfig}--- app/prj.conf\nCONFIG_APP_MEASURE=n\n`), []);
  assert.deepEqual(severities(UNDRIVEN + kconfig), ['warning missing-driver']);
});

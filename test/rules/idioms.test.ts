import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explain } from '../../server/src/features/story/explain';
import { Context } from '../../server/src/rules/context';
import { KconfigContext } from '../../server/src/rules/kconfig/context';
import { expectClean, expectDiagnostics, open } from '../fixtures/editor';
import { buildOf, expectQuiet } from '../fixtures/kconfig';
import { PIN_BOARD } from '../fixtures/pin-board';

const reports = (text, options?) => {
  const { service, file } = open(text, options);
  return service.diagnose(file);
};
const onPins = (text) => reports(text, { base: PIN_BOARD }).map(({ severity, code }) => `${severity} ${code}`);
const inKconfig = (text) => `--- app/Kconfig\nsource "Kconfig.zephyr"\n${text}`;

test('a configdefault may have a type and a help text, but no prompt or dependency', () => {
  expectQuiet(inKconfig('configdefault MAIN_STACK_SIZE\n  int\n  default 3000\n  help\n    More.'));
  for (const line of ['int "Size"', 'depends on LOG', 'range 1 2']) {
    const found = buildOf(inKconfig(`configdefault MAIN_STACK_SIZE\n  ${line}`)).diagnose();
    assert.deepEqual(found.map(({ severity, code }) => `${severity} ${code}`), ['error syntax-error']);
  }
});

test("another SDK's symbol is a hint, and a slip a warning", () => {
  const severityOf = (name) => buildOf(inKconfig(`config A\n  def_bool ${name}`)).diagnose().map(({ severity }) => severity);
  assert.deepEqual(['IDF_TARGET', 'SHELL_HISTROY', 'CONFIG_IDF_TARGET'].flatMap(severityOf), ['hint', 'warning', 'warning']);
});

test('i2c-device marks a device that the application drives, but spi-device loses its settings', () => {
  expectClean('&i2c0 { probe@50 { compatible = "i2c-device"; reg = <0x50>; }; };');
  const [found] = reports('&spi0 { cs-gpios = <&gpio0 5 0>; probe@0 { compatible = "spi-device"; reg = <0>; spi-max-frequency = <1>; }; };');
  assert.match(found.message, /spi-device.yaml is only for other bindings to include. Write one of your own/);
});

test("a table of a header's pins may list those that are in use or reserved", () => {
  const pins = '<&gpio0 7 0>, <&gpio0 0 0>, <&gpio1 4 0>, <&gpio1 5 0>';
  assert.deepEqual(onPins(`/ { zephyr,user { pin-gpios = ${pins}; adc-gpios = <&gpio1 4 0>; }; };`), ['info pin-conflict']);
});

test('a node that is enabled below a disabled one takes its pins', () => {
  const below = (status) => `/ { block { status = "disabled"; out { compatible = "acme,gadget"; ${status} dc-gpios = <&gpio0 7 0>; }; }; };`;
  assert.deepEqual(onPins(below('status = "okay";')), ['warning pin-conflict']);
  assert.deepEqual(onPins(below('')), []);
});

test('another instance is named, but not as a spelling', () => {
  const { found } = expectDiagnostics('undefined-label', `
    &uart7 { };
  //^^^^^^ error: It has &uart0, &uart1 and &uart2.`);
  assert.ok(found[0].fixes().every(({ isPreferred }) => !isPreferred));
});

test("the cure for a vendor's line is in the user's overlay", () => {
  const messageFor = (text) => reports(text).map(({ message }) => message).join('\n');
  assert.match(messageFor('&uart1 { compatible = "acme,fan"; status = "disabled"; };'), /Write \/delete-property\/ current-speed; in your overlay/);
  assert.match(messageFor('/ { uart1: other { }; };'), /Rename yours/);
  assert.match(messageFor('&uart2 { /delete-property/ reg; status = "disabled"; };'), /Give it one in your overlay/);
});

const WITHOUT_MODULE = `--- zephyr/west.yml
manifest:
  projects: [{ name: hal_laser, url: nowhere }]
--- zephyr/modules/hal_laser/Kconfig
config LASER
  bool "Laser"
  depends on HAS_LASER
config HAS_LASER
  bool
${inKconfig('if 0\nsource "modules/hal_laser/Kconfig"\nendif')}`;

test('an option of a module that was never fetched names the command that fetches it', () => {
  const [{ message }] = buildOf(`--- app/prj.conf\nCONFIG_LASER=y\n${WITHOUT_MODULE}`).diagnose();
  assert.match(message, /it needs the module hal_laser, which "west update hal_laser" fetches\.$/);
});

test('an explanation gives dependencies in words', () => {
  const { snapshot: current, configuration } = buildOf(WITHOUT_MODULE);
  const snapshot = current();
  const story = explain(snapshot, new KconfigContext(new Context(snapshot), configuration()), 'CONFIG_LASER');
  assert.match(JSON.stringify(story.lines.map(({ text }) => text)), /It depends on the module hal_laser and CONFIG_HAS_LASER\./);
});

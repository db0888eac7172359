import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ordinalsOf } from '../../server/src/bindings/dependencies';
import { storyAsText } from '../../server/src/features/story/print';
import { open } from '../fixtures/editor';

async function told(what, conf = '', overlay = '') {
  const { service, file, snapshot } = open(`/ { };${overlay}\n--- app/prj.conf\n${conf}`);
  const story = await service.kconfig.explain(file, typeof what === 'string' ? what : what(snapshot()));
  return story.refusal ?? storyAsText(story, snapshot());
}

test('a symbol is followed back through selects and defaults to a node', async () => {
  assert.match(
    await told('CONFIG_I2C'),
    /^CONFIG_I2C=y\n\n.*\n {2}It is selected by CONFIG_THERMOMETER\..*\n {4}CONFIG_THERMOMETER follows “default y”.*\n {6}The "acme,thermometer" node onboard is enabled\./,
  );
});

test('a symbol that is off says what it needs, or what would select it', async () => {
  assert.match(await told('SHELL_HISTORY'), /It is off: it needs CONFIG_SHELL=y\./);
  assert.match(await told('RING_BUFFER'), /it would be selected by CONFIG_SHELL_HISTORY/);
  assert.match(await told('THERMOMETER', '', '&onboard { status = "disabled"; };'), /onboard is disabled/);
  assert.match(
    await told('SIZE_OPTIMIZATIONS', 'CONFIG_SPEED_OPTIMIZATIONS=y'),
    /has CONFIG_SPEED_OPTIMIZATIONS\. {2}\(prj.conf:1\)/,
  );
});

test('an option names the default that applies, and why it does', async () => {
  const kconfig = `
--- app/Kconfig
source "Kconfig.zephyr"
config QUEUE
  int "Queue"
  default 64 if LOG
  default 32 if SHELL
  default 8
config TRACE
  bool "Trace"
config TOOLS
  bool "Tools"
  imply TRACE
`;
  const about = (what, conf) => told(what, conf + kconfig);
  assert.match(
    await about('QUEUE', 'CONFIG_QUEUE=1'),
    /It is assigned 1\..*\n {2}Its default is 8\. {2}\(Kconfig:6\)\n {2}It is def/,
  );
  assert.match(
    await about('QUEUE', 'CONFIG_QUEUE=1\nCONFIG_SHELL=y'),
    /Its default is 32, from “default 32 if SHELL”.*\n {4}That applies because of CONFIG_SHELL\.\n {4}It comes before “default 8”/,
  );
  assert.doesNotMatch(await about('QUEUE', ''), /Its default/);
  assert.match(await about('TRACE', 'CONFIG_TRACE=y'), /It would be off otherwise: it has no default/);
  assert.match(await about('TRACE', 'CONFIG_TOOLS=y\nCONFIG_TRACE=n'), /on by default, since CONFIG_TOOLS implies it/);
  assert.match(
    await about('SPEED_OPTIMIZATIONS', 'CONFIG_SPEED_OPTIMIZATIONS=y'),
    /The default of that choice is CONFIG_SIZE_OPTIMIZATIONS/,
  );
});

test("a link error's ordinal leads to the node, and to why it has no device", async () => {
  const message = ({ bound, tree }) =>
    `undefined reference to \`__device_dts_ord_${ordinalsOf(bound).get(tree.withLabel('onboard'))}'`;
  assert.match(
    await told(message, 'CONFIG_SENSOR=n'),
    /^onboard: .*\n[^]*will not link\. CONFIG_THERMOMETER needs CONFIG_SENSOR=y \(prj.conf:1/,
  );
  assert.match(
    await told(message, '', '&onboard { status = "disabled"; };'),
    /It is disabled, so it has no device.*anvil.overlay:1/,
  );
  assert.match(await told('&onboard'), /Its driver is on: CONFIG_THERMOMETER=y/);
});

test('an identifier that did not expand names the missing alias or label', async () => {
  assert.match(
    await told('__device_dts_ord_DT_N_ALIAS_my_led_P_gpios_IDX_0_PH_ORD'),
    /the alias my_led, which anvil.* does not have/,
  );
  assert.match(await told('__device_dts_ord_DT_N_NODELABEL_onbord_ORD'), /Did you mean onboard\?/);
});

test('an unknown subject is refused with the nearest name', async () => {
  assert.match(await told('CONFIG_SHEL'), /^There is no symbol CONFIG_SHEL .*Did you mean CONFIG_SHELL\?/);
  assert.match(await told('__device_dts_ord_9999'), /^No node .* has the ordinal 9999/);
  assert.match(await told(''), /^There is no node/);
});

test('the subject at the cursor is the node that a reference means, or else the one around it', async () => {
  for (const [text, ending] of [
    ['/ { chosen { zephyr,console = &ua‸rt0; }; };', /serial|uart/],
    ['&onboard { ‸ };', /thermometer@40$/],
  ]) {
    const { service, file, cursor } = open(text);
    assert.match(await service.subjectAt(file, cursor), ending);
  }
});

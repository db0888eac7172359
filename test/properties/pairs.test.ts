import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { diagnose } from '../../server/src/rules/diagnose';
import { WORKSPACE } from '../fixtures/zephyr';

/** Each of these nodes is quiet or not by what stands somewhere else in the tree. */
const FAR_SIGHTED = `/ {
  deep { down { }; };
  aliases { low = "/deep/down"; };
  shelf { a@1 { reg = <1>; }; b@2 { reg = <2>; }; };
  plug: plug { compatible = "acme,unheard-of"; #gpio-cells = <2>; };
  stray: stray { gpio-map = <0 0 &gpio0 1 0>; };
  lamps { compatible = "gpio-leds"; lamp: lamp { gpios = <&stray 0 0>; }; };
  bridge { #address-cells = <0>; #interrupt-cells = <1>; interrupt-map = <1 &intc 5>; card { interrupts = <1>; }; };
  fan_a: fan-a { compatible = "acme,fan"; sensor = <&fan_b>; };
  fan_b: fan-b { compatible = "acme,fan"; };
};`;
const FAR_EDITS = [
  '/ { };',
  '&{/deep} { /delete-node/ down; };',
  '&{/shelf} { /delete-node/ a@1; };',
  '&red_led { gpios = <&plug 0 0>; };',
  '&lamp { gpios = <&gpio0 2 0>; };',
  '&fan_b { sensor = <&fan_a>; };',
  '&uart0 { pinctrl-0 = <&uart1_pins>; };',
  '&uart0 { status = "disabled"; };',
  '&gpio0 { status = "disabled"; };',
  '&intc { #interrupt-cells = <3>; };',
  '&{/soc} { #size-cells = <0>; };',
  '&i2c0 { /delete-node/ thermometer@40; };',
  '&i2c1 { status = "okay"; far: far@41 { compatible = "acme,thermometer"; reg = <0x41>; }; };',
  '/ { chosen { zephyr,console = &uart1; }; };',
];
const QUESTIONS = [
  'dt_nodelabel_enabled,far',
  'dt_nodelabel_enabled,uart0',
  'dt_nodelabel_path,uart1_pins',
  'dt_nodelabel_reg_size_int,gpio0',
  'dt_chosen_path,$(CONSOLE)',
  'dt_chosen_enabled,$(CONSOLE)',
  'dt_path_enabled,/deep/down',
  'dt_alias_enabled,low',
  'dt_node_ph_prop_path,/fan-b,sensor',
  'dt_node_parent,$(dt_chosen_path,$(CONSOLE))',
  'dt_compat_enabled_num,$(THERMOMETER)',
  'dt_highest_controller_irq_number,/soc/intc@100,irq',
];

test('from any overlay to any other, the reports and the options are those of a fresh start', () => {
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  const version = 'VERSION_MAJOR = 4\nVERSION_MINOR = 4\nPATCHLEVEL = 0\n';
  const kconfig = `CONSOLE := zephyr,console\nTHERMOMETER := acme,thermometer\n${QUESTIONS.map((each, index) => `config ASKS_${index}\n\tstring\n\tdefault "$(${each})"\n`).join('')}source "Kconfig.zephyr"\n`;
  const base = {
    ...WORKSPACE,
    [board]: WORKSPACE[board] + FAR_SIGHTED,
    'zephyr/VERSION': version,
    'app/Kconfig': kconfig,
  };
  const resultsOf = ({ service, file }) => {
    const choice = service.openFiles.choiceFor(file);
    choice.build.kconfig.read();
    const reports = diagnose(choice, { isShown: () => true }).map(({ node, message }) => `${node}: ${message}`);
    return { reports, facts: choice.build.kconfig.current().facts.texts };
  };
  const fresh = FAR_EDITS.map((text) => resultsOf(open(`${text}\n`, { base })));
  assert.equal(new Set(fresh.map((each) => JSON.stringify(each))).size, FAR_EDITS.length);
  const editor = open('/ { };', { base });
  for (const before of FAR_EDITS) {
    for (const [index, after] of FAR_EDITS.entries()) {
      editor.service.setText(editor.file, `\n${before}`);
      resultsOf(editor);
      editor.service.setText(editor.file, `${after}\n`);
      assert.deepEqual(resultsOf(editor), fresh[index], `from ${before} to ${after}`);
    }
  }
});

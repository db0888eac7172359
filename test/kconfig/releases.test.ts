import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildOf } from '../fixtures/kconfig';
import { mapped, version } from '../fixtures/releases';

const HARDWARE = `
--- app/dts/bindings/pump-base.yaml
class: pump
--- app/dts/bindings/core.yaml
description: A processor.
compatible: acme,core
properties:
  extensions: { type: string-array }
  widths: { type: array }
  bias: { type: int }
--- zephyr/dts/bindings/pump.yaml
description: A pump.
compatible: acme,pump
class: [sensor]
include: [base.yaml, pump-base.yaml]
--- zephyr/dts/bindings/heater.yaml
description: A heater.
compatible: acme,heater
class: heater
--- app/app.overlay
/ {
  cpus {
    widths = <8 16>;
    big: cpu-a { compatible = "acme,core"; extensions = "i", "m"; bias = <(-6)>; };
    cpu-b { compatible = "acme,core"; extensions = "i"; };
    cpu-c { compatible = "acme,core"; status = "disabled"; };
  };
  heater { compatible = "acme,heater"; status = "disabled"; };
};
&uart0 { status = "disabled"; interrupts = <30 1>; };
&{/soc} {
  pump@a00 { compatible = "acme,pump"; reg = <0xa00 4>, <0x2000 4>; reg-names = "control", "fifo"; interrupts = <9 2>, <12 0>; };
  flash@8000 {
    compatible = "soc-nv-flash"; reg = <0x8000 0x1000>; ranges = <0 0x8000 0x1000>; #address-cells = <1>; #size-cells = <1>;
    ${mapped('boot', '100', '100')}
  };
};`;

function answerOf(call: string, minor: number): string {
  const kconfig = `--- app/Kconfig\nCORE := acme,core\nconfig ANSWER\n  def_string "$(${call})"`;
  const configuration = buildOf(`${kconfig}${HARDWARE}${version(minor, '')}`).configuration();
  const { value, isInDoubt } = configuration.outcomeOf(configuration.model.find('ANSWER'));
  return isInDoubt ? 'in doubt' : value;
}

for (const [call, now, before = now] of [
  ['dt_compat_all_has_prop,$(CORE),extensions', 'y'],
  ['dt_compat_all_has_prop,$(CORE),bias', 'n'],
  ['dt_compat_all_has_prop,none,bias', 'n'],
  ['dt_compat_all_has_prop,$(CORE),extensions,i', 'y', 'n'],
  ['dt_compat_all_has_prop,$(CORE),extensions,m', 'n'],
  ['dt_compat_any_has_prop,$(CORE),extensions,m', 'y', 'n'],
  ['dt_compat_any_has_prop,$(CORE),widths,16', 'y', 'n'],
  ['dt_nodelabel_array_prop_has_val,big,extensions,m', 'y', 'n'],
  ['dt_node_array_prop_has_val,/cpus/cpu-b,extensions,m', 'n'],
  ['dt_node_array_prop_int,/cpus/cpu-b,widths,1', '16', '0'],
  ['dt_node_int_prop_int,/cpus/cpu-a,bias', '-6', '4294967290'],
  ['dt_node_int_prop_hex,/cpus/cpu-a,bias', '-0x6', '0xfffffffa'],
  ['dt_node_reg_addr_by_name_hex,/soc/pump@a00,fifo', '0x2000'],
  ['dt_node_reg_addr_by_name_hex,/soc/pump@a00,fifo,K', '0x8'],
  ['dt_node_reg_addr_by_name_hex,/none,fifo', '0x0'],
  ['dt_highest_controller_irq_number,/soc/intc@100,irq', '12'],
  ['dt_highest_controller_irq_number,/soc/intc@100,none', '0'],
  ['dt_highest_controller_irq_number,/none,irq', '0'],
  ['dt_partition_mtd,$(dt_nodelabel_path,boot)', '/soc/flash@8000'],
  ['dt_partition_mtd,/soc', ''],
  ['dt_nodelabel_reg_addr_hex,boot', '0x8100'],
  ['dt_class_enabled,pump', 'y'],
  ['dt_class_enabled,sensor', 'y'],
  ['dt_class_enabled,heater', 'n'],
  ['dt_compat_of_tomorrow,none', 'in doubt'],
  ['dt_node_of_tomorrow_int,/none', 'in doubt'],
  ['dt_tomorrow', 'in doubt'],
  ['add,1,$(tomorrow,1)', 'in doubt'],
]) {
  test(`$(${call}) gives "${now}"`, () => assert.deepEqual([answerOf(call, 5), answerOf(call, 2)], [now, before]));
}

test('an unknown function puts in doubt whatever it may decide', () => {
  const configuration = buildOf(`
    --- app/Kconfig
    config SELECTOR
      def_bool y
      select SELECTED if $(dt_tomorrow,a)
      imply IMPLIED if $(dt_tomorrow,a)
    config SELECTED
      bool
    config IMPLIED
      bool
    config RANGED
      int
      default 5
      range 0 $(dt_tomorrow,a)
    if $(dt_tomorrow,a)
    config ENCLOSED
      def_bool y
    endif
    choice
      prompt "Which"
      default SECOND if $(dt_tomorrow,a)
    config FIRST
      bool "First"
    config SECOND
      bool "Second"
    endchoice`).configuration();
  const sure = configuration.model.defined.filter((symbol) => !configuration.outcomeOf(symbol).isInDoubt);
  assert.deepEqual(
    sure.map(({ name }) => name),
    ['SELECTOR'],
  );
});

test('a dependency may have a condition', () => {
  const text = `
    --- app/Kconfig
    config OFF
      bool
    config WAIVED
      def_bool y
      depends on OFF if OFF
    config BOUND
      def_bool y
      depends on OFF if WAIVED`;
  const now = buildOf(text + version(5));
  assert.deepEqual([now.valueOf('WAIVED'), now.valueOf('BOUND'), now.configuration().model.problems], ['y', 'n', []]);
  assert.match(
    buildOf(text + version(2)).configuration().model.problems[0].message,
    /takes no "if" after "depends on"/,
  );
});

test("a blank before a shield's name is a mistake only where it counts", () => {
  const problemsOn = (minor: number) =>
    buildOf(`--- app/Kconfig\nconfig A\n  def_bool $(shields_list_contains, hat)${version(minor, '')}`).configuration()
      .model.problems.length;
  assert.deepEqual([problemsOn(4), problemsOn(5)], [1, 0]);
});

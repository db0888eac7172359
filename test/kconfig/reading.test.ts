import assert from 'node:assert/strict';
import { test } from 'node:test';
import { helpOf } from '../../server/src/kconfig/model';
import { buildOf, configured } from '../fixtures/kconfig';
import { at } from '../fixtures/memory-disk';
import { OVERLAY } from '../fixtures/zephyr';

const expanded = (text: string, preamble = '') =>
  configured(`${preamble}\nconfig X\n  def_string "${text}"`).slice(3, -1);

test('source starts at Zephyr and rsource at its file, and globs go in order', () => {
  const kconfig = `
    source "top/Kconfig"
    rsource "parts/*/Kconfig.[ab]"
    osource "absent/Kconfig"
    orsource "absent/*"
    if n
    rsource "hidden"
    endif
    --- zephyr/top/Kconfig
    config TOP
      def_bool y
    --- app/parts/2/Kconfig.a
    config TWO
      def_bool y
    --- app/parts/1/Kconfig.b
    config ONE
      def_bool y
    --- app/parts/1/Kconfig.c
    config UNMATCHED
      def_bool y
    --- app/hidden
    config HIDDEN
      def_bool y`;
  assert.equal(configured(kconfig), 'TOP=y ONE=y TWO=y');
});

test('a template is read once for each set of variables', () => {
  const kconfig = `
    part = RADIO
    rsource "template"
    part = FAN
    rsource "template"
    --- app/template
    config $(part)_NAME
      def_string "the $(part)"`;
  assert.equal(configured(kconfig), 'RADIO_NAME="the RADIO" FAN_NAME="the FAN"');
});

test(':= expands at once, = at each use, and += as its variable does', () => {
  const preamble = 'a = 1\nnow := $(a)\nlater = $(a)\nnow += $(a)\nlater += $(a)\na = 2\npair = <$(1)|$(2)>';
  assert.equal(expanded('$(now), $(later), $(pair,$(a),(x,y))', preamble), '1 1, 2 2, <2|(x,y)>');
});

for (const [call, result] of [
  ['$(BOARD)$(BOARD_QUALIFIERS) ${BOARD}', 'anvil/a1 anvil'],
  ['$(ZEPHYR_TOOLCHAIN_VARIANT)', 'zephyr'],
  ['$(UNSET)', ''],
  ['$(normalize_upper,acme,x)', 'ACME'],
  ['$(substring,thermometer,6) $(substring,thermometer,0,-5)', 'meter thermo'],
  ['$(add,1,2,0x10) $(sub_hex,32,1) $(div,7,2) $(mod,7,4) $(max,$(inc,1,5))', '19 0x1f 3 3 6'],
  ['$(shields_list_contains,hat)', 'n'],
  ['$(dt_compat_enabled,acme,uart)', 'n'],
  ['$(dt_compat_enabled,$(uart)) $(dt_compat_enabled_num,$(uart))', 'y 1'],
  ['$(dt_compat_on_bus,$(thermometer),i2c) $(dt_compat_on_bus,$(thermometer),spi)', 'y n'],
  ['$(dt_compat_any_has_prop,$(uart),parity,none) $(dt_compat_any_has_prop,$(uart),data-bits)', 'y n'],
  ['$(dt_chosen_path,$(console)) $(dt_chosen_reg_addr_hex,$(console))', '/soc/uart@500 0x500'],
  ['$(dt_chosen_enabled,absent) $(dt_chosen_reg_size_int,absent)', 'n 0'],
  ['$(dt_nodelabel_exists,uart1) $(dt_nodelabel_enabled,uart1) $(dt_alias_enabled,led0)', 'y n y'],
  ['$(dt_node_int_prop_int,$(dt_nodelabel_path,uart0),current-speed,K)', '112'],
  ['$(dt_node_array_prop_int,/soc/uart@500,interrupts,1)', '1'],
  ['$(dt_node_ph_array_prop_int,/leds/red,gpios,0,pin)', '1'],
  ['$(dt_nodelabel_bool_prop,uart0,hw-flow-control) $(dt_node_str_prop_equals,/soc/uart@500,parity,none)', 'n y'],
  ['$(dt_node_parent,$(dt_nodelabel_path,onboard))', '/soc/i2c@700'],
  ['$(add,$(dt_nodelabel_reg_addr_int,gpio0),1)', '513'],
]) {
  test(`${call} expands to "${result}"`, () => {
    const preamble = 'uart := acme,uart\nthermometer := acme,thermometer\nconsole := zephyr,console';
    assert.equal(expanded(call, preamble), result);
  });
}

test('reads joined lines, Windows line ends, and help that looks like Kconfig', () => {
  const text =
    'config A\n\tbool "A # b" # why\n\tdefault n || \\\n\t\ty\n\thelp\n\t  One.\n\n\t    config B\n\tselect C\nconfig C\n\tbool\n';
  const { configuration, valueOf } = buildOf(`--- app/Kconfig\n${text.replaceAll('\n', '\r\n')}`);
  const { model } = configuration();
  assert.deepEqual(
    [model.find('A').prompt, helpOf(model.find('A')), model.find('B'), valueOf('C')],
    ['A # b', 'One.\n\n  config B', undefined, 'y'],
  );
});

test('a broken line or an unknown function puts only what rests on it in doubt', () => {
  const configuration = buildOf(`
    --- app/Kconfig
    config BROKEN
      bool "Broken"
      default y if (
    config UNKNOWN
      def_bool $(shell,echo y)
    config FOLLOWS
      def_bool UNKNOWN || BROKEN
    config SOUND
      def_bool y`).configuration();
  assert.deepEqual(
    configuration.model.defined.map((symbol) => configuration.outcomeOf(symbol).isInDoubt),
    [true, true, true, false],
  );
});

for (const [what, text, words] of [
  ['a file that sources itself', 'rsource "Kconfig"', 'sourcing itself'],
  ['a macro that calls itself', 'a = $(a)\nb := $(a)', 'never stops'],
  ['a variable that keeps doubling', `a := x\n${'a := $(a)$(a)\n'.repeat(21)}`, 'megabyte'],
  ['endless parentheses', `config A\n  def_bool ${'('.repeat(50000)}`, 'too long'],
]) {
  test(`reads on after ${what}`, () => {
    const { configuration, valueOf } = buildOf(`--- app/Kconfig\n${text}\nconfig LAST\n  def_bool y`);
    assert.match(configuration().model.problems[0].message, new RegExp(words));
    assert.equal(valueOf('LAST'), 'y');
  });
}

test('an edit to a fragment or an overlay needs no new reading, and one to a Kconfig file does', () => {
  const { files, kconfig, valueOf } = buildOf(`--- ${OVERLAY}\n--- app/Kconfig\nsource "Kconfig.zephyr"`);
  assert.deepEqual([valueOf('THERMOMETER'), valueOf('LOG')], ['y', 'n']);
  files.setBuffer(at(OVERLAY), '&onboard { status = "disabled"; };');
  files.setBuffer(at('app/prj.conf'), 'CONFIG_LOG=y');
  assert.deepEqual([kconfig.isFresh, valueOf('THERMOMETER'), valueOf('LOG')], [true, 'n', 'y']);
  files.setBuffer(at('app/Kconfig'), 'config NEW\n  def_int 3');
  assert.deepEqual([kconfig.isFresh, valueOf('NEW')], [false, '3']);
});

test("brings in a module's Kconfig, whether it is inside the module or in Zephyr", () => {
  const { valueOf } = buildOf(`
    --- zephyr/west.yml
    manifest: { projects: [{ name: inner }, { name: outer-lib }] }
    --- inner/zephyr/module.yml
    name: inner
    --- inner/zephyr/Kconfig
    config INNER
      def_bool ZEPHYR_INNER_MODULE
    --- outer-lib/zephyr/module.yml
    build: { kconfig-ext: true }
    --- zephyr/modules/outer-lib/Kconfig
    config OUTER
      def_bool ZEPHYR_OUTER_LIB_MODULE`);
  assert.deepEqual([valueOf('INNER'), valueOf('OUTER')], ['y', 'y']);
});

test('a module whose blobs were fetched says so', () => {
  const withBlobs = (fetched: string) => {
    const { valueOf } = buildOf(`
      --- zephyr/west.yml
      manifest: { projects: [{ name: hal }] }
      --- hal/zephyr/module.yml
      blobs:
      # - path: old.a
      - license-path: LICENSE
        path: "lib/radio.a"

      name: vendor
      --- hal/zephyr/blobs/${fetched}`);
    return valueOf('ZEPHYR_VENDOR_MODULE_BLOBS');
  };
  assert.deepEqual(['lib/radio.a', 'old.a', 'LICENSE'].map(withBlobs), ['y', 'n', 'n']);
});

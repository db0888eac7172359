import assert from 'node:assert/strict';
import { test } from 'node:test';
import { printConfig } from '../../server/src/kconfig/dot-config';
import { buildOf, configured } from '../fixtures/kconfig';
import { at } from '../fixtures/memory-disk';

const MODULES = `
    config MODULES
      bool "Modules"
      default y`;

test('takes the first default whose condition holds, unless the symbol is set', () => {
  const kconfig = `
    config FAST
      bool "Fast"
    config RATE
      int "Rate"
      default 100 if FAST
      default 10
      default 1`;
  assert.equal(configured(kconfig), 'FAST=n RATE=10');
  assert.equal(configured(kconfig, 'FAST=y'), 'FAST=y RATE=100');
  assert.equal(configured(kconfig, 'FAST=y RATE=7'), 'FAST=y RATE=7');
});

test('a dependency takes the default away, and a hidden prompt only the assignment', () => {
  const kconfig = `
    config A
      bool "A"
    config NEEDS
      int "Needs"
      default 1
      depends on A
    config HIDDEN
      int "Hidden" if A
      default 1
    menu "Expert"
      visible if A
    config INSIDE
      int "Inside"
      default 1
    endmenu`;
  assert.equal(configured(kconfig, 'NEEDS=2 HIDDEN=2 INSIDE=2'), 'A=n HIDDEN=1 INSIDE=1');
  assert.equal(configured(kconfig, 'A=y NEEDS=2 HIDDEN=2 INSIDE=2'), 'A=y NEEDS=2 HIDDEN=2 INSIDE=2');
});

test('select overrules the user and dependencies, and imply gives way to both', () => {
  const kconfig = `
    config A
      def_bool y
      select FORCED
      select NEVER if !A
      imply HINTED
      imply BLOCKED
    config FORCED
      bool "Forced"
      depends on NEVER
    config NEVER
      bool
    config HINTED
      bool "Hinted"
    config BLOCKED
      bool "Blocked"
      depends on NEVER`;
  assert.equal(configured(kconfig), 'A=y FORCED=y HINTED=y');
  assert.equal(configured(kconfig, 'FORCED=n HINTED=n'), 'A=y FORCED=y HINTED=n');
});

test('m limits a tristate, and counts as y for a bool or without modules', () => {
  const kconfig = `${MODULES}
    config BUS
      tristate "Bus"
    config DEVICE
      tristate "Device"
      depends on BUS
    config EXTRA
      def_bool BUS
    config ONLY_AS_MODULE
      tristate "Only as a module"
      default y
      depends on m`;
  assert.equal(configured(kconfig, 'BUS=m DEVICE=y'), 'MODULES=y BUS=m DEVICE=m EXTRA=y ONLY_AS_MODULE=m');
  assert.equal(configured(kconfig, 'MODULES=n BUS=m DEVICE=m'), 'MODULES=n BUS=y DEVICE=y EXTRA=y');
});

test('a choice has the last pick, else a default, else its first member, among those shown', () => {
  const kconfig = `
    config BIG
      bool "Big"
    choice
      prompt "Size"
      default L
    config S
      bool "S"
    config M
      bool "M"
    config L
      bool "L"
      depends on BIG
    endchoice`;
  assert.equal(configured(kconfig), 'BIG=n S=y M=n');
  assert.equal(configured(kconfig, 'BIG=y'), 'BIG=y S=n M=n L=y');
  assert.equal(configured(kconfig, 'BIG=y S=y M=y'), 'BIG=y S=n M=y L=n');
  assert.equal(configured(kconfig, 'M=y L=y'), 'BIG=n S=y M=n');
});

test('a named choice can be extended, and an optional one is off until it is picked', () => {
  const choice = (extra) => `
    choice KIND
      default B
    endchoice
    choice KIND
      prompt "Kind"
      default A
      ${extra}
    config A
      bool "A"
    config A_TUNED
      bool "Tuned"
      depends on A
    config B
      bool "B"
    endchoice`;
  assert.equal(configured(choice('')), 'A=n B=y');
  assert.equal(configured(choice('optional')), '');
  assert.equal(configured(choice('optional'), 'A=y A_TUNED=y'), 'A=y A_TUNED=y B=n');
});

test('a tristate choice may have several members as modules', () => {
  const kconfig = `${MODULES}
    choice
      tristate "Codec"
    config A
      tristate "A"
    config B
      tristate "B"
    endchoice`;
  assert.equal(configured(kconfig, 'A=m B=m'), 'MODULES=y A=m B=m');
  assert.equal(configured(kconfig, 'B=y'), 'MODULES=y A=n B=y');
  assert.equal(configured(kconfig, 'A=m B=m B=n'), 'MODULES=y A=m B=n');
  assert.equal(configured(kconfig, 'MODULES=n B=m'), 'MODULES=n A=y B=n');
});

test('a select that expands to nothing does not make its symbols wait for each other', () => {
  const kconfig = `
    config HELPER
      def_bool !BUS
    config BUS
      bool "Bus"
    config DEVICE
      def_bool y
      depends on HELPER
      select BUS if $(dt_nodelabel_enabled,uart1)`;
  assert.equal(configured(kconfig), 'HELPER=y BUS=n DEVICE=y');
});

test('a range clamps a default, and refuses an assignment', () => {
  const kconfig = `
    config TOP
      hex "Top"
      default 0x20
    config AT
      hex "At"
      range 0 1 if n
      range 0x10 TOP
      default 0x40`;
  assert.equal(configured(kconfig), 'TOP=0x20 AT=0x20');
  assert.equal(configured(kconfig, 'TOP=0x80 AT=0x8'), 'TOP=0x80 AT=0x40');
  assert.equal(configured(kconfig, 'AT=1f'), 'TOP=0x20 AT=1f');
});

test('several definitions add up: the first default wins, and any one dependency will do', () => {
  const kconfig = `
    config A
      bool "A"
    config B
      bool "B"
    if A
    config SIZE
      default 1
    endif
    config SIZE
      int "Size"
      default 2
      depends on B`;
  assert.equal(configured(kconfig, 'A=y SIZE=9'), 'A=y B=n SIZE=1');
  assert.equal(configured(kconfig, 'B=y'), 'A=n B=y SIZE=2');
  assert.equal(configured(kconfig), 'A=n B=n');
});

test('configdefault keeps to the dependencies of a definition that comes later', () => {
  const kconfig = `
    configdefault SIZE
      default 1
    config B
      bool "B"
    config SIZE
      int
      default 2
      depends on B`;
  assert.equal(configured(kconfig), 'B=n');
  assert.equal(configured(kconfig, 'B=y'), 'SIZE=1 B=y');
});

for (const [expression, value] of [
  ['TEN > 9', 'y'],
  ['TEN = 0xa', 'y'],
  ['TEXT > OTHER_TEXT', 'n'],
  ['TEXT = "10"', 'y'],
  ['!TEN = 9', 'y'],
  ['y || y && n', 'y'],
  ['(y || y) && n', 'n'],
  ['TEN', 'n'],
  ['NOWHERE', 'n'],
]) {
  test(`${expression} is ${value}`, () => {
    const kconfig = `
      config TEN
        def_int 10
      config TEXT
        def_string "10"
      config OTHER_TEXT
        def_string "9"
      config RESULT
        bool "Result"
        default ${expression}`;
    assert.equal(configured(kconfig).split('RESULT=')[1], value);
  });
}

test('writes headings and escapes as Zephyr does', () => {
  const { configuration } = buildOf(String.raw`
    CONFIG_NAME="a \"b\" \\"
    --- app/Kconfig
    menu "Empty"
    endmenu
    menu "Names"
    config NAME
      string "Name"
    endmenu
    config OFF
      bool "Off"`);
  assert.equal(
    printConfig(configuration()),
    '\n#\n# Empty\n#\n\n#\n# Names\n#\nCONFIG_NAME="a \\"b\\" \\\\"\n# end of Names\n\n# CONFIG_OFF is not set\n',
  );
});

test('each value keeps its reason', () => {
  const configuration = buildOf('CONFIG_SHELL=y\nCONFIG_SHELL_HISTORY=y').configuration();
  const names = ['SHELL', 'RING_BUFFER', 'MAIN_STACK_SIZE', 'SIZE_OPTIMIZATIONS', 'SPEED_OPTIMIZATIONS', 'FPU'];
  assert.deepEqual(
    names.map((name) => configuration.outcomeOf(configuration.model.find(name)).reason.kind),
    ['assigned', 'selected', 'default', 'chosen', 'passed-over', 'unset'],
  );
});

test("merges fragments in Zephyr's order, and the last one wins", () => {
  const order = [
    'zephyr/boards/acme/anvil/anvil_defconfig',
    'app/prj.conf',
    'app/socs/a1.conf',
    'app/boards/anvil.conf',
    'zephyr/boards/shields/hat/hat.conf',
    'zephyr/snippets/quick/quick.conf',
    'app/extra.conf',
  ];
  const { configuration, valueOf } = buildOf(
    `${order.map((name, index) => `--- ${name}\nCONFIG_MAIN_STACK_SIZE=${1000 + index}\n`).join('')}` +
      '--- zephyr/boards/shields/hat/Kconfig.shield\n--- zephyr/boards/shields/hat/hat.overlay\n' +
      '--- zephyr/snippets/quick/snippet.yml\nname: quick\nappend: { EXTRA_CONF_FILE: quick.conf }\n',
    { shields: ['hat'], snippets: ['quick'], extraConf: [at('app/extra.conf')] },
  );
  assert.deepEqual(
    configuration().fragments.map(({ source }) => source.path),
    order.map(at),
  );
  assert.equal(valueOf('MAIN_STACK_SIZE'), '1006');
});

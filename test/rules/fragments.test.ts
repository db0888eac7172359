import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixAll } from '../../server/src/rules/fix-all';
import { buildOf, expectCure, expectQuiet, expectReports } from '../fixtures/kconfig';
import { at } from '../fixtures/memory-disk';

/** Marks all of a line, or one part of it. */
const marked = (line, mark, part = line) => `
    ${line}
  //${' '.repeat(line.lastIndexOf(part))}${'^'.repeat(part.length)} ${mark}`;

test('accepts all that Zephyr does', () => {
  expectQuiet(`
    # A comment.
    CONFIG_LOG=y # and another
    # CONFIG_FPU is not set
    CONFIG_SHELL_HISTORY=n
    CONFIG_BOOT_OFFSET=1f
    CONFIG_GPIO=n
    CONFIG_LOG=y`);
});

for (const [line, words] of [
  ['CONFIG_LOG = y', 'no spaces'],
  ['LOG=y', 'starts with CONFIG_'],
  ['CONFIG_LOG: y', 'A value follows'],
  ['-DCONFIG_LOG=y', 'write CONFIG_LOG=y'],
]) {
  test(`mends ${line}`, () => expectCure('syntax-error', marked(line, `error: ${words}`), 'CONFIG_LOG=y'));
}

test('turns a C comment into a real one', () => {
  expectCure('syntax-error', marked('/* Logging */', 'error: starts with #'), '# Logging');
});

for (const [name, wrong, right] of [
  ['LOG', 'true', 'y'],
  ['LOG', '"n"', 'n'],
  ['MAIN_STACK_SIZE', '0x400', '1024'],
  ['BOOT_OFFSET', '"0x10"', '0x10'],
]) {
  test(`changes ${name}=${wrong} to ${right}`, () => {
    expectCure('invalid-value', marked(`CONFIG_${name}=${wrong}`, 'error: takes', wrong), `CONFIG_${name}=${right}`);
  });
}

test('quotes a string', () => {
  expectCure('invalid-value', `
    CONFIG_SHELL=y
    CONFIG_SHELL_PROMPT=hi
  //                    ^^ error: double quotes`, 'CONFIG_SHELL=y\nCONFIG_SHELL_PROMPT="hi"');
});

test('moves a comment away from a number', () => {
  expectCure('invalid-value', `
    CONFIG_MAIN_STACK_SIZE=512 # small
  //                       ^^^^^^^^^^^ error: a comment may not follow`, '# small\nCONFIG_MAIN_STACK_SIZE=512');
});

test('offers the nearest end of a range', () => {
  expectCure('invalid-value', `
    CONFIG_MAIN_STACK_SIZE=9000
  //                       ^^^^ error: from 256 to 8192`, 'CONFIG_MAIN_STACK_SIZE=8192', 'Change to');
});

test("blames the line that puts a vendor's default out of range", () => {
  expectReports('invalid-value', `
    CONFIG_POOL=4
  //^^^^^^^^^^^^^ error: The default of CONFIG_CHUNK, 8, is not from 1 to 4
    --- zephyr/subsys/Kconfig
    config POOL
      int "Pool"
    config CHUNK
      int "Chunk"
      range 1 POOL
      default 8`);
});

test('corrects a misspelt symbol', () => {
  expectCure('undefined-symbol', marked('CONFIG_SHEL=y', 'error: Did you mean CONFIG_SHELL?', 'CONFIG_SHEL'), 'CONFIG_SHELL=y');
});

test('refuses an unknown symbol that is only turned off, and the name of a choice', () => {
  expectReports('undefined-symbol', `
    # CONFIG_TELEPORT is not set
  //  ^^^^^^^^^^^^^^^ error: not defined
    CONFIG_OPTIMIZATION=y
  //^^^^^^^^^^^^^^^^^^^ error: the name of a choice`);
});

const codesOf = (text: string) => buildOf(text).diagnose().map(({ code }) => code);

test("calls nothing undefined while a vendor's file is missing or cannot be read", () => {
  for (const kconfig of ['source "$(UNKNOWN)/Kconfig"', 'newconfig TELEPORT\n  bool "Teleport"'])
    assert.deepEqual(codesOf(`CONFIG_TELEPORT=y\n--- zephyr/subsys/Kconfig\n${kconfig}`), ['unknown-sdk']);
});

test('names what selects a symbol that has no prompt', () => {
  expectReports('promptless-symbol', marked('CONFIG_RING_BUFFER=y', 'error: selected by CONFIG_SHELL_HISTORY', 'CONFIG_RING_BUFFER'));
});

test('removes an assignment to a symbol that has that value by itself', () => {
  expectCure('promptless-symbol', `
    CONFIG_BOARD_ANVIL=y
  //^^^^^^^^^^^^^^^^^^ error: It is y already
    CONFIG_LOG=y`, 'CONFIG_LOG=y');
});

test('names the root of a chain, and adds each link', () => {
  expectCure('unmet-dependency', `
    CONFIG_SHELL_HISTORY_SIZE=4
  //^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: it needs CONFIG_SERIAL=y
    --- zephyr/boards/acme/anvil/anvil_defconfig`, `
    CONFIG_SERIAL=y
    CONFIG_SHELL=y
    CONFIG_SHELL_HISTORY=y
    CONFIG_SHELL_HISTORY_SIZE=4`);
});

test('reports once for options that wait for the same line', () => {
  expectCure('unmet-dependency', `
    CONFIG_SHELL_HISTORY=y
  //^^^^^^^^^^^^^^^^^^^^^^ warning: it needs CONFIG_SHELL=y
    CONFIG_SHELL_HISTORY_SIZE=4`, 'CONFIG_SHELL=y\nCONFIG_SHELL_HISTORY=y\nCONFIG_SHELL_HISTORY_SIZE=4');
});

test('fixing everything adds a line once, however many options wait for it', () => {
  const text = 'CONFIG_SHELL_HISTORY=y\nCONFIG_LOG=y\nCONFIG_SHELL_PROMPT="$"\n';
  const { files, diagnose } = buildOf(text);
  fixAll(files, diagnose);
  assert.equal(files.read(at('app/prj.conf')).text, `CONFIG_SHELL=y\n${text}`);
});

test('adds no line for a link that turns on by itself', () => {
  expectCure('unmet-dependency', `
    CONFIG_TUNE=y
  //^^^^^^^^^^^^^ warning: CONFIG_SENSOR=y (for CONFIG_THERMOMETER)
    --- zephyr/boards/acme/anvil/anvil_defconfig
    --- zephyr/subsys/Kconfig
    config TUNE
      bool "Tune"
      depends on THERMOMETER`, 'CONFIG_SENSOR=y\nCONFIG_TUNE=y');
});

test("finds the driver that provides what is needed, among other boards' drivers", () => {
  const driver = (name) => `
    config ${name}_DRIVER
      def_bool y
      depends on SPI && DT_HAS_ACME_${name}_ENABLED
      select HAS_DRIVER`;
  expectCure('unmet-dependency', `
    CONFIG_X=y
  //^^^^^^^^^^ warning: it needs CONFIG_SPI=y${needing('HAS_DRIVER')}
    config HAS_DRIVER
      bool${['FAN', 'PWM', 'RADIO'].map(driver).join('')}`, 'CONFIG_SPI=y\nCONFIG_X=y');
});

test("does not undo the user's own line unasked", () => {
  expectCure('unmet-dependency', `
    CONFIG_SERIAL=n
    CONFIG_SHELL=y
  //^^^^^^^^^^^^^^ warning: prj.conf:1 sets it otherwise`, 'CONFIG_SERIAL=y\nCONFIG_SHELL=y', 'Set CONFIG_SERIAL=y');
});

const needing = (condition) => `
    --- zephyr/subsys/Kconfig
    config DEPRECATED_WAY
      bool "Old"
      select DEPRECATED
    config WAY
      bool "New"
    config X
      bool "X"
      depends on ${condition}`;

test('does not change a choice unasked', () => {
  const before = marked('CONFIG_X=y', 'warning: CONFIG_SPEED_OPTIMIZATIONS=y') + needing('SPEED_OPTIMIZATIONS');
  expectCure('unmet-dependency', before, 'CONFIG_SPEED_OPTIMIZATIONS=y\nCONFIG_X=y', 'Set');
});

test('takes the way that is open and not deprecated', () => {
  const before = marked('CONFIG_X=y', 'warning: needs CONFIG_WAY=y.') + needing('FPU || DEPRECATED_WAY || WAY');
  expectCure('unmet-dependency', before, 'CONFIG_WAY=y\nCONFIG_X=y');
});

test('turns on what a compared number needs, and then raises it', () => {
  const before = marked('CONFIG_X=y', 'warning: CONFIG_SPI=y (for CONFIG_SLOTS)') + needing('SLOTS > 0');
  const slots = '\n    config SLOTS\n      int "Slots"\n      default 0\n      depends on SPI';
  expectCure('unmet-dependency', before + slots, 'CONFIG_SPI=y\nCONFIG_SLOTS=1\nCONFIG_X=y');
});

test('raises a number that a dependency compares', () => {
  const before = marked('CONFIG_X=y', 'warning: CONFIG_MAIN_STACK_SIZE=4097') + needing('MAIN_STACK_SIZE > 4096');
  expectCure('unmet-dependency', before, 'CONFIG_MAIN_STACK_SIZE=4097\nCONFIG_X=y');
});

for (const [condition, words] of [
  ['WAY && FPU', 'needs CONFIG_CPU_HAS_FPU, which this board does not provide (for CONFIG_FPU).'],
  ['ZEPHYR_LASER_MODULE', 'the module laser, which this workspace lacks'],
  ['"$(TOOLCHAIN_HAS_NEWLIB)" = "y" && "$(TOOLCHAIN_HAS_LIBCXX)" = "y"', "a toolchain that comes with LLVM's C++ library."],
  ['"$(ZEPHYR_TOOLCHAIN_VARIANT)" = "iar"', 'needs iar as its toolchain.'],
  ['"$(FLAVOUR)" != ""', "needs the build's FLAVOUR to be other than empty."],
  ['SOC_B1 || (SOC_B2 && LOG)', 'needs CONFIG_SOC_B1 or CONFIG_SOC_B2, which this board does not provide.'],
  ['$(dt_nodelabel_exists,modem) || $(dt_alias_enabled,modem)', 'a node with the label modem or the alias modem to name an enabled node.'],
  ['0 && CPU_HAS_FPU', 'needs a module that this workspace lacks.'],
  ['DT_HAS_ACME_FAN_ENABLED', 'an enabled "acme,fan" node (the devicetree has none)'],
  ['$(dt_compat_any_has_prop,$(DT_COMPAT_ACME_UART),data-bits)', 'an enabled "acme,uart" node with data-bits'],
]) {
  test(`explains ${condition}, and offers no fix`, () => {
    const { found } = expectReports('unmet-dependency', marked('CONFIG_X=y', `warning: ${words}`) + needing(condition));
    assert.deepEqual(found[0].fixes(), []);
  });
}

test('judges no option whose dependency rests on a function that we do not know', () => {
  assert.deepEqual(codesOf(`\n    CONFIG_X=y${needing('$(dt_newer_function,a)')}`), ['unknown-sdk']);
});

test('warns of a member of an optional choice that is hidden', () => {
  expectCure('unmet-dependency', `
    CONFIG_A=y
  //^^^^^^^^^^ warning: CONFIG_SPI=y
    --- zephyr/subsys/Kconfig
    choice
      prompt "Mode"
      optional
      depends on SPI
    config A
      bool "A"
    endchoice`, 'CONFIG_SPI=y\nCONFIG_A=y');
});

test("blames the user's line for a vendor's select that breaks a dependency", () => {
  expectCure('unmet-dependency', `
    CONFIG_TOP=y
  //^^^^^^^^^^^^ error: CONFIG_TOP selects CONFIG_X, which needs CONFIG_SPI=y
    --- zephyr/subsys/Kconfig
    config TOP
      bool "Top"
      select X
    config X
      bool
      depends on SPI`, 'CONFIG_TOP=y\nCONFIG_SPI=y');
});

test('names what keeps an option on', () => {
  expectCure('forced-value', `
    CONFIG_LOG=y
    CONFIG_I2C=n
  //^^^^^^^^^^^^ warning: selected by CONFIG_THERMOMETER`, 'CONFIG_LOG=y', 'Remove');
});

test('a member of a choice goes off only when another is picked', () => {
  expectReports('forced-value', marked('CONFIG_SIZE_OPTIMIZATIONS=n', 'warning: Set another member'));
  expectQuiet('CONFIG_SIZE_OPTIMIZATIONS=n\nCONFIG_SPEED_OPTIMIZATIONS=y');
});

test('warns of a line that a later one overrules in the same file only', () => {
  expectCure('overridden-assignment', `
    CONFIG_LOG=y
  //^^^^^^^^^^^^ warning: line 2 has CONFIG_LOG=n
    CONFIG_LOG=n`, 'CONFIG_LOG=n', 'Remove');
  expectReports('overridden-assignment', `
    CONFIG_SIZE_OPTIMIZATIONS=y
  //^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: from the same choice
    CONFIG_SPEED_OPTIMIZATIONS=y`);
  expectQuiet('CONFIG_LOG=y\n--- app/boards/anvil.conf\nCONFIG_LOG=n');
  expectQuiet('CONFIG_SIZE_OPTIMIZATIONS=y\n--- app/boards/anvil.conf\nCONFIG_SPEED_OPTIMIZATIONS=y');
});

test('finds the successor of a deprecated option in its help', () => {
  expectCure('deprecated-symbol', marked('CONFIG_OLD_LOG=y', 'warning: Use CONFIG_LOG', 'CONFIG_OLD_LOG'), 'CONFIG_LOG=y', 'Replace');
});

test('a comment above a line silences it', () => {
  expectQuiet('# dtk-ignore unmet-dependency\nCONFIG_FPU=y');
});

import { test } from 'node:test';
import { expectCure, expectQuiet, expectReports } from '../fixtures/kconfig';

const inKconfig = (text) => `
    --- app/Kconfig
    source "Kconfig.zephyr"${text}`;

test('adds the line that brings in Zephyr, and blames nothing else', () => {
  expectCure('undefined-symbol', `
    --- app/Kconfig
    mainmenu "App"
  //^^^^^^^^^^^^^^ error: needs source "Kconfig.zephyr"
    --- app/prj.conf
    CONFIG_LOG=y`, `
    --- app/Kconfig
    mainmenu "App"

    source "Kconfig.zephyr"`);
});

test('drops CONFIG_ from a name', () => {
  expectCure('undefined-symbol', inKconfig(`
    config A
      def_bool CONFIG_LOG
  //           ^^^^^^^^^^ warning: names have no CONFIG_`), inKconfig(`
    config A
      def_bool LOG`));
});

test('lets a shared file mention other boards and modules', () => {
  expectQuiet(inKconfig(`
    config A
      def_bool BOARD_OTHER || SOC_OTHER || ZEPHYR_OTHER_MODULE`));
});

test('changes source to rsource for a file that is beside it', () => {
  expectCure('include-not-found', inKconfig(`
    source "Kconfig.more"
  //       ^^^^^^^^^^^^^^ error: "rsource" starts at this file
    --- app/Kconfig.more`), inKconfig(`
    rsource "Kconfig.more"`));
});

test('only warns of a missing file whose path has a variable', () => {
  expectReports('include-not-found', inKconfig(`
    source "$(MINE)/Kconfig"
  //       ^^^^^^^^^^^^^^^^^ warning: There is no file`));
});

for (const [line, words] of [
  ['depend on LOG', 'Did you mean depends?'],
  ['depends LOG', 'Expected "on"'],
  ['default y if (LOG', '")"'],
  ['prompt "A', 'no closing quote'],
  ['select LOG SHELL', 'Expected the end of the line'],
  ['endif', 'no open if'],
]) {
  test(`refuses ${line}, and reports nothing that follows from it`, () => {
    expectReports('syntax-error', inKconfig(`
    config A
      bool
      ${line}
  //  ${'^'.repeat(line.length)} error: ${words}
    --- app/prj.conf
    CONFIG_A=y`));
  });
}

test('takes a misspelt config for one mistake', () => {
  expectReports('syntax-error', inKconfig(`
    config A
      int "A"
    confg B
  //^^^^^^^ error: Did you mean config?
      bool "B"
      help
        Some words.
    --- app/prj.conf
    CONFIG_B=y`));
});

test('points to the block that is not closed', () => {
  expectReports('syntax-error', inKconfig(`
    menu "Mine"
  //^^^^ error: no endmenu`));
});

test('finds a loop through a select', () => {
  expectReports('dependency-loop', inKconfig(`
    config A
  //       ^ error: depend on each other
      bool "A"
      depends on SHELL
      select SERIAL`));
});

test('a link whose condition expands to n makes no loop, and selects nothing', () => {
  expectQuiet(inKconfig(`
    config A
      bool "A"
      depends on SHELL
      select SERIAL if $(dt_nodelabel_enabled,uart1)
      select SPEED_OPTIMIZATIONS if $(shields_list_contains,hat)`));
});

test('a member of a choice may depend on a later one', () => {
  expectQuiet(inKconfig(`
    choice
      prompt "Mode"
    config A
      bool "A"
      depends on B
    config B
      bool "B"
    endchoice`));
});

test('reports a select that breaks a dependency on its own line', () => {
  expectReports('unmet-dependency', inKconfig(`
    config A
      def_bool y
      select FPU
  //         ^^^ error: needs CONFIG_CPU_HAS_FPU`));
});

test('refuses definitions that Zephyr does', () => {
  expectReports('invalid-definition', inKconfig(`
    config MAIN_STAK_SIZE
  //       ^^^^^^^^^^^^^^ error: has no type
      default 512
    config A
      bool "A"
      select SPEED_OPTIMIZATIONS
  //         ^^^^^^^^^^^^^^^^^^^ error: a member of a choice
      select BOOT_OFFSET
  //         ^^^^^^^^^^^ error: only a bool can be selected
      range 1 2
  //  ^^^^^^^^^ error: Only an int or a hex
    config COUNT
      int "Count"
      default "many"
  //  ^^^^^^^^^^^^^^ error: this default is not
    config LOG
      int
  //  ^^^ error: already of type bool
    config SIZE_OPTIMIZATIONS
      default y
  //  ^^^^^^^^^ error: Put the default on the choice
    config SPEED_OPTIMIZATIONS
  //       ^^^^^^^^^^^^^^^^^^^ error: its prompt belongs inside
      bool "Faster"
    choice OPTIMISATION
  //       ^^^^^^^^^^^^ error: correct its name
      default SPEED_OPTIMIZATIONS
    endchoice`));
});

test("accepts new defaults for a vendor's symbols and choices", () => {
  expectQuiet(inKconfig(`
    config MAIN_STACK_SIZE
      default 512
    configdefault LOG
      default y
    choice OPTIMIZATION
      default SPEED_OPTIMIZATIONS
    endchoice`));
});

test('warns of a number that is used as a condition', () => {
  expectReports('invalid-definition', inKconfig(`
    config A
  //       ^ warning: Compare it with a value
      bool "A"
      depends on MAIN_STACK_SIZE`));
});

test("removes the space before a shield's name", () => {
  expectCure('invalid-definition', inKconfig(`
    config A
      def_bool $(shields_list_contains, hat)
  //                                   ^^^^ warning: never matches`), inKconfig(`
    config A
      def_bool $(shields_list_contains,hat)`));
});

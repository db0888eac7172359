import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';

test('corrects an include, and says nothing of what it would have defined', () => {
  expectFix('include-not-found', `
    #include <zephyr/dt-bindings/pwms.h>
  //          ^^^^^^^^^^^^^^^^^^^^^^^^^ error
    / { fan { compatible = "acme,fan"; pwms = <&pwm0 0 PWM_MSEC(1)>; }; };`, `
    #include <zephyr/dt-bindings/pwm.h>
    / { fan { compatible = "acme,fan"; pwms = <&pwm0 0 PWM_MSEC(1)>; }; };`);
});

test('adds the header of a macro below the opening comment', () => {
  expectFix('undefined-macro', `
    /* Licence */

    / { fan { compatible = "acme,fan"; pwms = <&pwm0 0 PWM_MSEC(1)>, <&pwm0 1 PWM_MSEC(2)>; }; };
  //                                                   ^^^^^^^^ error: <zephyr/dt-bindings/pwm.h>`, `
    /* Licence */

    #include <zephyr/dt-bindings/pwm.h>

    / { fan { compatible = "acme,fan"; pwms = <&pwm0 0 PWM_MSEC(1)>, <&pwm0 1 PWM_MSEC(2)>; }; };`);
});

test('adds the ampersand of a label', () => {
  expectFix('undefined-macro', `
    &red_led { gpios = <gpio0 1 0>; };
  //                    ^^^^^ error: &gpio0`, '&red_led { gpios = <&gpio0 1 0>; };');
});

test('corrects a macro', () => {
  expectFix('undefined-macro', `
    &red_led { gpios = <&gpio0 1 GPIO_ACTIV_LOW>; };
  //                             ^^^^^^^^^^^^^^ error`, '&red_led { gpios = <&gpio0 1 GPIO_ACTIVE_LOW>; };');
});

test('explains that Kconfig comes later', () => {
  expectDiagnostics('undefined-macro', `
    &uart0 { current-speed = <CONFIG_BAUD>; };
  //                          ^^^^^^^^^^^ error: before Kconfig`);
});

test('corrects a label, and does not judge what stands in its block', () => {
  expectFix('undefined-label', `
    &header_ic2 { mine: thermometer@41 { compatible = "acme,thermometer"; reg = <0x41>; }; };
  //^^^^^^^^^^^ error: &header_i2c
    / { aliases { temp = &mine; }; };`, `
    &header_i2c { mine: thermometer@41 { compatible = "acme,thermometer"; reg = <0x41>; }; };
    / { aliases { temp = &mine; }; };`);
});

test('does not pick another instance of a peripheral unseen', () => {
  const { found } = expectDiagnostics('undefined-label', `
    &spi1 { };
  //^^^^^ error`);
  assert.deepEqual(found[0].fixes().map(({ title, isPreferred }) => [title, isPreferred]), [['Change to &spi0', false]]);
});

test("blames the user's deletion for the board's reference", () => {
  expectDiagnostics('undefined-label', `
    /delete-node/ &red_led;
  //^^^^^^^^^^^^^^^^^^^^^^^ error: /aliases still refers to it`);
});

test('knows that a block cannot come before its label, though a value can', () => {
  expectDiagnostics('undefined-label', `
    &fan { };
  //^^^^ error: before it is defined
    / { aliases { fan = &fan; }; fan: fan { compatible = "acme,fan"; }; };`);
});

test('reports a label on two nodes, unless one is deleted', () => {
  expectClean('/ { leds { red_led: crimson { gpios = <&gpio0 2 0>; }; /delete-node/ red; }; };');
  expectDiagnostics('duplicate-label', `
    / { leds { red_led: crimson { gpios = <&gpio0 2 0>; }; }; };
  //           ^^^^^^^ error: /leds/red and /leds/crimson`);
});

test('corrects an alias', () => {
  expectFix('invalid-name', `
    / { aliases { Status_led = &red_led; }; };
  //              ^^^^^^^^^^ error: DT_ALIAS(status_led)`, '/ { aliases { status-led = &red_led; }; };');
});

test('corrects a label with a dash', () => {
  expectFix('invalid-name', `
    / { my-fan: fan { compatible = "acme,fan"; }; };
  //    ^^^^^^ error`, '/ { my_fan: fan { compatible = "acme,fan"; }; };');
});

test('refuses a compatible with a space', () => {
  expectFix('invalid-name', `
    / { fan { compatible = "acme, fan"; }; };
  //                       ^^^^^^^^^^^ error`, '/ { fan { compatible = "acme,fan"; }; };');
});

test('mends the argument that a macro pastes into a name', () => {
  expectFix('undefined-macro', `
    #define FUN_SEND 1
    #define PIN(fun) FUN_##fun
    &uart0 { current-speed = <PIN(SENT)>; };
  //                          ^^^^^^^^^ error: Did you mean SEND?`, `
    #define FUN_SEND 1
    #define PIN(fun) FUN_##fun
    &uart0 { current-speed = <PIN(SEND)>; };`);
});

test('quotes a choice that was written like a macro', () => {
  expectFix('undefined-macro', `
    &uart0 { parity = <odd>; };
  //                   ^^^ error: one of the strings`, '&uart0 { parity = "odd"; };');
});

test('warns that a condition on a Kconfig option never holds', () => {
  expectDiagnostics('undefined-macro', `
    #ifdef CONFIG_SERIAL
  //       ^^^^^^^^^^^^^ warning: never defined
    #endif`);
});

test('warns of a deletion that misses by a slip, and not of one that is only cautious', () => {
  expectDiagnostics('undefined-label', `
    &i2c0 { /delete-node/ onboard; /delete-node/ absent@1; };
  //                      ^^^^^^^ warning: Did you mean thermometer@40?
    &uart0 { /delete-property/ curent-speed; /delete-property/ pinctrl-1; };
  //                           ^^^^^^^^^^^^ warning unknown-property`);
});

test('blames a #define that ends with a semicolon', () => {
  expectDiagnostics('syntax-error', `
    #define PIN 3;
    &red_led { gpios = <&gpio0 PIN 0>; };
  //                           ^^^ error: must not end with ";"`);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';

test('adds the required properties after the others, with placeholders', () => {
  expectFix('missing-property', `
    &spi0 {
      radio@1 {
    //^^^^^^^ error: irq-gpios, band, reg and spi-max-frequency
        compatible = "acme,radio"; // ours
      };
    };`, `
    &spi0 {
      radio@1 {
        compatible = "acme,radio"; // ours
        irq-gpios = <&gpio0 0 0>;
        band = "low";
        reg = <1>;
        spi-max-frequency = <0>;
      };
    };`, { title: 'Add' });
});

test('adds unseen only what can have no other value', () => {
  expectFix('missing-property', `
    &i2c0 { thermometer@48 { compatible = "acme,thermometer"; }; };
  //        ^^^^^^^^^^^^^^ error`, '&i2c0 { thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; }; };');
  const { found } = expectDiagnostics('missing-property', `
    &uart2 { status = "okay"; };
  //^^^^^^ error: current-speed`);
  assert.equal(found[0].fixes()[0].isPreferred, false);
});

test('requires nothing of a disabled node, and something of a child', () => {
  expectDiagnostics('missing-property', `
    &spi0 { radio { compatible = "acme,radio"; status = "disabled"; }; };
    / { leds { blue { }; }; };
  //           ^^^^ error: a child of gpio-leds`);
});

test('wants pin states without gaps', () => {
  expectDiagnostics('missing-property', `
    &uart1 { status = "okay"; pinctrl-1 = <&uart1_pins>; };
  //                          ^^^^^^^^^ error: no pinctrl-0`);
});

test('renames a deprecated property to its successor', () => {
  expectFix('deprecated-property', `
    &uart2 { status = "disabled"; baud = <300>; };
  //                              ^^^^ warning: Use current-speed`, '&uart2 { status = "disabled"; current-speed = <300>; };');
});

test('takes a misspelt required property for one mistake', () => {
  expectFix('unknown-property', `
    &uart2 { status = "okay"; curent_speed = <300>; };
  //                          ^^^^^^^^^^^^ error`, '&uart2 { status = "okay"; current-speed = <300>; };');
});

test('says when a property belongs to the same device on another bus', () => {
  expectDiagnostics('unknown-property', `
    &onboard { spi-max-frequency = <1>; };
  //           ^^^^^^^^^^^^^^^^^ error: on i2c, only on spi`);
});

test('notices a misspelt zephyr,user', () => {
  expectFix('unknown-property', `
    / { zephyr-user { gain = <1>; }; };
  //    ^^^^^^^^^^^ warning: ignores gain`, '/ { zephyr,user { gain = <1>; }; };');
});

const RETYPED = [
  ['&uart0 { current-speed = ‹"9600"›; };', '<9600>'],
  ['/ { fan { compatible = "acme,fan"; sensor = ‹&onboard›; }; };', '<&onboard>'],
  ['/ { fan { compatible = "acme,fan"; serial = ‹<1 2>›; }; };', '/bits/ 8 <1 2>'],
  ['/ { aliases { serial = ‹<&uart0>›; }; };', '&uart0'],
];
for (const [marked, right] of RETYPED) {
  test(`retypes a value as ${right}`, () => {
    const [before, value, after] = marked.split(/[‹›]/);
    const marker = `//${' '.repeat(before.length)}${'^'.repeat(value.length)} error`;
    expectFix('wrong-type', `  ${before}${value}${after}\n${marker}`, before + right + after);
  });
}

test('turns a boolean with a value into what was meant', () => {
  expectFix('wrong-type', `
    &uart0 { hw-flow-control = <1>; };
  //                           ^^^ error`, '&uart0 { hw-flow-control; };');
  expectFix('wrong-type', `
    &uart0 { hw-flow-control; };
    &uart0 { hw-flow-control = <0>; };
  //                           ^^^ error`, `
    &uart0 { hw-flow-control; };
    &uart0 { /delete-property/ hw-flow-control; };`);
});

test('warns of what the build lets through: a chosen in brackets, and a name that clears nothing', () => {
  expectDiagnostics('wrong-type', `
    / { chosen { zephyr,shell-uart = <&uart0>; }; };
  //                                 ^^^^^^^^ warning: ignores it
    &uart0 { current-speed; };
  //         ^^^^^^^^^^^^^ warning: keeps its earlier value`);
});

test('holds zephyr,user to what can be inferred', () => {
  expectDiagnostics('wrong-type', `
    / { zephyr,user { pin = <&gpio0 1 0>; mixed = "a", <1>; fine-gpios = <&gpio0 1 0>; }; };
  //                        ^^^^^^^^^^^^ error: must end in "s"
  //                                              ^^^^^^^^ error: cannot infer`);
});

test('corrects a choice and a status', () => {
  expectFix('invalid-value', `
    &uart0 { parity = "evem"; };
  //                  ^^^^^^ error: "none", "odd" or "even"`, '&uart0 { parity = "even"; };');
  expectFix('invalid-value', `
    &uart1 { status = "enabled"; };
  //                  ^^^^^^^^^ error`, '&uart1 { status = "okay"; };');
});

test('accepts "ok" only from a Zephyr that does', () => {
  expectClean('&uart1 { status = "ok"; };\n--- zephyr/VERSION\nVERSION_MAJOR = 4\nVERSION_MINOR = 1');
  expectDiagnostics('invalid-value', `
    &uart1 { status = "ok"; };
  //                  ^^^^ error`);
});

test('checks const, min, max and max-len', () => {
  expectDiagnostics('invalid-value', `
    / { fan { compatible = "acme,fan"; blades = <3>; percent = <101>; curve = <1 2 3 4>; }; };
  //                                            ^^^ error: must be <4>
  //                                                            ^^^ error: at most 100
  //                                                                          ^^^^^^^^^ error cell-count: at most 3`);
});

test('lists the pins that a connector has', () => {
  expectDiagnostics('invalid-value', `
    &red_led { gpios = <&header 3 GPIO_ACTIVE_LOW>; };
  //                    ^^^^^^^^^^^^^^^^^^^^^^^^^ error: It has 0 to 1 and 4`);
});

test('names the cells of a specifier that is short', () => {
  expectDiagnostics('cell-count', `
    &red_led { gpios = <&gpio0 1>; };
  //                    ^^^^^^^^ error: (pin, flags)
    &uart0 { interrupts = <5>; };
  //                      ^^^ error: (irq, priority)
    &spi0 { cs-gpios = <&gpio0 1>, <&gpio0 2 0>; };
  //                    ^^^^^^^^ error: not 1`);
});

test('accepts holes, and only warns of a spare zero, as the build accepts it', () => {
  expectDiagnostics('cell-count', `
    &spi0 { cs-gpios = <&gpio0 1 0>, <0>, <&gpio0 2 0 0 &gpio0 3 0>; };
    &red_led { gpios = <&gpio0 1 0 0>; };
  //                    ^^^^^^^^^^^^ warning: not 3`);
});

test('refuses a node that is no controller', () => {
  expectDiagnostics('cell-count', `
    &red_led { gpios = <&pwm0 1 0>; };
  //                    ^^^^^ error: no #gpio-cells`);
});

test('counts names against entries', () => {
  expectDiagnostics('cell-count', `
    &uart0 { pinctrl-names = "default", "sleep"; reg-names = "a", "b"; };
  //                         ^^^^^^^^^^^^^^^^^^ error: 1 pinctrl-N property
  //                                                         ^^^^^^^^ error: reg has 1 entry`);
});

test("reports a parent's missing widths once, and adds them", () => {
  expectFix('cell-count', `
    &pwm0 {
      channel@0 { reg = <0>; };
    //                  ^^^ error: sets no #address-cells
      channel@1 { reg = <1>; };
    };`, `
    &pwm0 {
      #address-cells = <1>;
      #size-cells = <0>;

      channel@0 { reg = <0>; };
      channel@1 { reg = <1>; };
    };`);
});

test("blames the user's width for the board's reg", () => {
  expectDiagnostics('cell-count', `
    &i2c0 { #size-cells = <1>; };
  //                      ^^^ error`);
});

test('renames a node after its reg', () => {
  expectFix('unit-address', `
    &i2c0 { thermometer@48 { compatible = "acme,thermometer"; reg = <0x30>; }; };
  //        ^^^^^^^^^^^^^^ warning: reg says 0x30`, '&i2c0 { thermometer@30 { compatible = "acme,thermometer"; reg = <0x30>; }; };');
});

test('wants a unit address exactly where there is an address', () => {
  expectDiagnostics('unit-address', `
    / { a { reg = <1 1>; }; b@1 { }; c@x { reg = <1 1>; }; d { ranges; }; e { ranges = <>; }; };
  //    ^ error: a@1
  //                        ^^^ error: no reg
  //                                 ^^^ error: hexadecimal`);
});

test('corrects a compatible', () => {
  expectFix('unknown-compatible', `
    / { fan { compatible = "acne,fan"; blades = <4>; }; };
  //                       ^^^^^^^^^^ warning`, '/ { fan { compatible = "acme,fan"; blades = <4>; }; };');
});

test('makes an unknown compatible an error on a controller', () => {
  expectDiagnostics('unknown-compatible', `
    / { expander: expander { compatible = "other,expander"; #gpio-cells = <2>; }; };
  //                                      ^^^^^^^^^^^^^^^^ error: cannot be used as a controller
    &red_led { gpios = <&expander 1 0>; };`);
});

test('notes an unlisted vendor', () => {
  expectDiagnostics('unknown-compatible', `
    / { valve { compatible = "mine,valve"; }; };
  //                         ^^^^^^^^^^^^ info: vendor-prefixes.txt
    --- app/dts/bindings/valve.yaml
    description: A valve.
    compatible: mine,valve`);
});

test('names the bus that a device needs', () => {
  expectDiagnostics('wrong-bus', `
    &i2c0 { radio@1 { compatible = "acme,radio"; reg = <1>; }; };
  //                               ^^^^^^^^^^^^ warning: for spi, but i2c0 is i2c
    / { t { compatible = "acme,thermometer"; }; };
  //                     ^^^^^^^^^^^^^^^^^^ warning: on no bus`);
});

test('finds a loop of dependencies', () => {
  expectDiagnostics('dependency-loop', `
    / { a: a { compatible = "acme,fan"; sensor = <&b>; }; b: b { compatible = "acme,fan"; sensor = <&a>; child { }; }; };
  //                                             ^^^^ error: a has b in sensor`);
});

test('adds the 0x that an I2C address lost', () => {
  expectFix('unit-address', `
    &i2c0 { thermometer@49 { compatible = "acme,thermometer"; reg = <49>; }; };
  //        ^^^^^^^^^^^^^^ warning: 0x missing`, '&i2c0 { thermometer@49 { compatible = "acme,thermometer"; reg = <0x49>; }; };');
});

test('notices a label used as a name, and a misspelt choice', () => {
  expectDiagnostics('unknown-property', `
    / { uart1 { status = "okay"; }; chosen { zephyr,consol = &uart0; zephyr,shell-uart = &uart0; }; };
  //    ^^^^^ warning: Write &uart1
  //                                         ^^^^^^^^^^^^^ warning: zephyr,console`);
});

test("deletes the board's pin state that no longer has a name", () => {
  expectFix('cell-count', `
    &uart1 { pinctrl-names = "default"; status = "okay"; };
  //                         ^^^^^^^^^ error: pinctrl-1 is still there
    --- zephyr/boards/acme/anvil/anvil.dts
    /dts-v1/;
    #include <acme/a1.dtsi>
    &uart1 { pinctrl-0 = <&uart0_pins>; pinctrl-1 = <&uart1_pins>; pinctrl-names = "default", "sleep"; };`,
    '&uart1 { pinctrl-names = "default"; status = "okay"; /delete-property/ pinctrl-1; };');
});

test('points at a binding that is in the wrong folder', () => {
  expectDiagnostics('unknown-compatible', `
    / { v { compatible = "acme,valve"; }; };
  //                     ^^^^^^^^^^^^ warning: Move acme,valve.yaml into dts/bindings
    --- app/dts/acme,valve.yaml`);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, expectFix, open } from '../fixtures/editor';

const MENDED = [
  ['a missing semicolon', 'current-speed = <9600>', 'current-speed = <9600>;'],
  ['a boolean with no semicolon', 'hw-flow-control', 'hw-flow-control;'],
  ['a comma for a semicolon', 'current-speed = <9600>,', 'current-speed = <9600>;'],
  ['a missing equals sign', 'current-speed <9600>;', 'current-speed = <9600>;'],
  ['a colon for an equals sign', 'parity: "odd";', 'parity = "odd";'],
  ['a leading zero', 'current-speed = <09600>;', 'current-speed = <9600>;'],
  ['a bare number', 'current-speed = 9600;', 'current-speed = <9600>;'],
  ['bare references', 'pinctrl-0 = &uart0_pins &uart1_pins;', 'pinctrl-0 = <&uart0_pins &uart1_pins>;'],
  ['a missing "<"', 'current-speed = 9600>;', 'current-speed = <9600>;'],
  ['a missing ">"', 'current-speed = <9600;', 'current-speed = <9600>;'],
  ['an unclosed string', 'parity = "odd; // why', 'parity = "odd"; // why'],
  ['an unopened string', 'parity = odd";', 'parity = "odd";'],
  ['a bare word', 'parity = odd;', 'parity = "odd";'],
  ['single quotes', "parity = 'odd';", 'parity = "odd";'],
  ['typographic quotes', 'parity = “odd”;', 'parity = "odd";'],
  ['commas between cells', 'interrupts = <5, 1>;', 'interrupts = <5 1>;'],
  ['a missing comma', 'interrupts = <5 1> <6 1>;', 'interrupts = <5 1>, <6 1>;'],
  ['a trailing comma', 'interrupts = <5 1>,;', 'interrupts = <5 1>;'],
  ['a bare expression', 'interrupts = <5 GPIO_PULL_UP | GPIO_ACTIVE_LOW>;', 'interrupts = <5 (GPIO_PULL_UP | GPIO_ACTIVE_LOW)>;'],
  ['a bare negative number', 'interrupts = <5 -1>;', 'interrupts = <5 (-1)>;'],
  ['a second semicolon', 'hw-flow-control;;', 'hw-flow-control;'],
];

for (const [name, wrong, right] of MENDED) {
  test(`reports ${name} once, on its line, and mends it`, () => {
    const around = (line) => `&uart0 {\n\t${line}\n\tdata-bits = <8>;\n};\n`;
    const { service, file } = open(around(wrong));
    const [only, ...others] = service.diagnose(file);
    assert.deepEqual([only.code, only.span.source.positionAt(only.span.start).line, others], ['syntax-error', 1, []]);
    const { edits } = only.fixes().find((fix) => fix.isPreferred);
    const mended = edits.reduceRight((text, edit) => text.slice(0, edit.span.start) + edit.text + text.slice(edit.span.end), around(wrong));
    assert.equal(mended, around(right));
    expectClean(mended);
  });
}

test('puts a lost brace back before its semicolon', () => {
  expectFix('syntax-error', `
    &uart0 {
      data-bits = <8>;
    ;
  //^ error: Missing "}"`, `
    &uart0 {
      data-bits = <8>;
    };`);
});

test('finds the node that lacks its closing brace by indentation', () => {
  expectFix('syntax-error', `
    / {
      leds {
    //^^^^ error: no closing
        blue { gpios = <&gpio0 2 0>; };

      fan { compatible = "acme,fan"; };
    };`, `
    / {
      leds {
        blue { gpios = <&gpio0 2 0>; };
      };

      fan { compatible = "acme,fan"; };
    };`);
});

test('takes an early closing brace for one mistake', () => {
  expectDiagnostics('syntax-error', `
    &uart0 {
      };
      parity = "odd";
    //^^^^^^ error: outside any node
      data-bits = <8>;
    };`);
});

test('checks the rest of a node after a line that is half typed', () => {
  expectDiagnostics('syntax-error', `
    &uart0 {
      parity =
    //       ^ error: Expected a value
      data-bits = <9>;
    //             ^ error invalid-value
    };`);
});

test('does not call a property missing while its name is being typed', () => {
  expectDiagnostics('syntax-error', `
    &uart2 {
      status = "okay";
      current
    //^^^^^^^ error
    };`);
});

test('refuses a reference block inside a node', () => {
  expectDiagnostics('syntax-error', `
    / {
      &uart1 { status = "okay"; };
    //^^^^^^ error: top level
    };`);
});

test('refuses two new nodes of one name in one block, but not in two', () => {
  expectClean('/ { a { }; }; / { a { }; a { }; };');
  expectDiagnostics('syntax-error', `
    / { a { }; a { }; };
  //           ^ error: already has a node`);
});

test('refuses a header in an overlay', () => {
  expectFix('syntax-error', `
    /dts-v1/;
  //^^^^^^^^^ error
    / { };`, '/ { };');
});

test('names what is wrong with a number', () => {
  expectDiagnostics('syntax-error', `
    / { zephyr,user {
      a = <09>;
    //     ^^ error: octal
      b = <0x100000000>;
    //     ^^^^^^^^^^^ error: does not fit in 32 bits
      c = <(1 / 0)>;
    //          ^ error: divides by zero
    }; };`);
});

test('shows a character that cannot be seen', () => {
  expectDiagnostics('syntax-error', `
    &uart0 {
      \u00a0parity = "odd";
    //^ error: U+00A0
    };`);
});

test('reports unbalanced conditionals, and nothing that follows from them', () => {
  expectDiagnostics('syntax-error', `
    &uart0 {
    #if 0
  //^^^ error: no #endif
    };`);
});

test('blames the call when a macro writes the mistake, and offers no edit inside it', () => {
  const { found } = expectDiagnostics('syntax-error', `
    #define PINS <5, 1>
    &uart0 { interrupts = PINS; };
  //                      ^^^^ error: comes from the macro PINS`);
  assert.deepEqual(found[0].fixes(), []);
});

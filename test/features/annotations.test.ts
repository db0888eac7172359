import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { textOf } from '../../server/src/text/source';
import { open } from '../fixtures/editor';
import { openMarked } from '../fixtures/marked-spans';
import { at, dedent } from '../fixtures/memory-disk';

/** Hints are written in place, between `‹` and `›`. */
async function expectHints(marked: string) {
  const { service, file, files } = open(marked.replace(/‹.*?›/g, ''));
  const edits = (await service.devicetree.inlayHints(file)).map(({ kind, span, text }) => ({
    span: kind === 'name' ? { ...span, end: span.start } : { ...span, start: span.end },
    text: `‹${text}›`,
  }));
  assert.equal(applyEdits(files.read(file).text, edits), dedent(marked).replace(/^---.*\n|(?<=\n)---[^]*/g, ''));
}

async function signature(text: string) {
  const { service, file, cursor } = open(text);
  const found = await service.devicetree.signature(file, cursor);
  const parameters = found?.parameters.map((name, index) => (index === found.active ? `[${name}]` : name));
  return found && found.opening + parameters.join(found.separator) + found.closing;
}

async function expectDimmed(text: string) {
  const { devicetree, file, assertMarked } = openMarked(text);
  const found = await devicetree.dimmed(file);
  assertMarked(found.map(({ span, reason }) => ({ span, note: reason })));
  return found;
}

test('cells of specifiers are named, unless they name themselves', () =>
  expectHints(`
    #define LED_PIN 7
    &uart0 { interrupts = <‹irq:›5 ‹priority:›1>; };
    &spi0 { cs-gpios = <&gpio0 ‹pin:›1 ‹flags:›0>, <0>, <&header ‹pin:›4 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>; };
    &red_led { gpios = <&gpio0 LED_PIN‹= 7› GPIO_ACTIVE_LOW>; };
    / { unbound { pwms = <&pwm0 ‹channel:›1 ‹period:›MHZ(2)‹= 2000000›>; }; };`));

test('a list with a cell too few gets no names, since they would be wrong', () =>
  expectHints('&spi0 { cs-gpios = <&gpio0 1>, <&gpio0 2 0>; };'));

test('addresses are named where there is more than one address and size', () =>
  expectHints(`
    / {
      a { reg = <0x100 (4 * 1024)‹= 0x1000›>; };
      b { reg = <‹address:›1 ‹size:›2>, <‹address:›3 ‹size:›4>; };
      c { #address-cells = <2>; #size-cells = <1>; ranges = <‹child address:›0 1 ‹parent address:›2 ‹size:›3>; };
    };`));

test('values are shown where they are news', () =>
  expectHints(`
    #define PACK(a, b) ((a) << 8 | (b))
    #define TWO 1 2
    #define KEY_3 3
    #define SET(n) z = <n>;
    / { a = <(-1) (1 << 4)‹= 0x10› 'A'‹= 65› 0x10 PACK(1, 2) TWO KEY_3>, [ab cd]; SET(MHZ(1)‹= 1000000›) };`));

test('a vendor’s small constants read better by name', () =>
  expectHints(`
    #include <keys.h>
    / { a = <KEY_UP FAST‹= 400000› (64 * 1024)‹= 0x10000›>; };
    --- zephyr/include/keys.h
    #define KEY_UP 103
    #define FAST 400000`));

test('values need no board', () => expectHints('--- app/app.overlay\n&a { b-gpios = <&port (1 + 2)‹= 3› 0>; };'));

test('signature help follows the cells while they are typed', async () => {
  assert.equal(await signature('&spi0 { cs-gpios = <&gpio0 ‸'), '<&gpio0 [pin] flags>');
  assert.equal(await signature('&spi0 { cs-gpios = <&gpio0 1 0>, <&header 1 (A | ‸)>; };'), '<&header pin [flags]>');
  assert.equal(await signature('&uart0 { interrupts = <1 2 3 ‸>; };'), '<irq [priority]>');
  assert.equal(await signature('&uart0 { reg = <0x5‸00 4>; };'), '<[address] size>');
  assert.equal(await signature('/ { a { b { reg = <0 ‸ }; }; };'), '<address-high [address-low] size>');
  assert.equal(await signature('&{/soc} { ranges = <0 ‸>; };'), '<child-address [parent-address] size>');
  assert.equal(await signature('#if 0\n&gpio0 { a { pwms = <&pwm0 1 ‸>; }; };\n#endif'), '<&pwm0 channel [period]>');
  assert.equal(await signature('&gpio0 { hog { gpio-hog; gpios = <‸>; }; };'), '<[pin] flags>');
  assert.equal(await signature('&uart0 { current-speed = <‸>; };'), undefined);
  assert.equal(await signature('&spi0 { cs-gpios = <&gpio0 1 0>;‸ };'), undefined);
});

test('signature help knows the parameters of macros', async () => {
  const macros = '#define PIN(port, number) 0\n#define LIST(first, ...) 0\n';
  assert.equal(await signature(`${macros}/ { a = <PIN(MHZ(1), (2 + ‸`), 'PIN(port, [number])');
  assert.equal(await signature(`${macros}/ { a = <PIN(MHZ(‸), 2)>; };`), 'MHZ([count])');
  assert.equal(await signature(`${macros}LIST(a, b = <1>; , ‸)`), 'LIST(first, [...])');
  assert.equal(await signature(`${macros}/ { a = <PIN(1>;\n b = <‸>; };`), undefined);
});

test('branches that are not taken are dimmed, without their directives', () =>
  expectDimmed(`
    #ifdef GPIO_PULL_UP
    / { };
    #elif 1
      «inactive|/ { a; };
    #if 1
    #endif»
    #endif`));

test('with no board, a branch is dimmed only if no board could take it', () =>
  expectDimmed(`
    --- app/app.overlay
    #ifdef OF_SOME_BOARD
    / { a; };
    #endif
    #if 0
    «inactive|/ { b; };»
    #endif`));

test('a branch that one of two readings takes is not dimmed', async () => {
  const { service } = open(`
    #include "twice.dtsi"
    #define AGAIN
    #include "twice.dtsi"
    --- app/boards/twice.dtsi
    #ifdef AGAIN
    / { a; };
    #else
    / { b; };
    #endif`);
  assert.deepEqual(await service.devicetree.dimmed(at('app/boards/twice.dtsi')), []);
});

test('what is overridden or deleted later is dimmed, with its cause', async () => {
  const found = await expectDimmed(`
    #define BOTH c = <1>; d = <1>;
    / {
      x: a { «overridden|b = <1>;» BOTH «deleted|e;» kept = <1>; typing = <1>; };
      «deleted|gone { child { f; }; };»
    };
    &x { b = <2>; c = <2>; /delete-property/ e; kept; typing = <; };
    / { /delete-node/ gone; gone { f; }; };`);
  assert.deepEqual(
    found.map(({ cause }) => textOf(cause)),
    ['b', '/delete-property/ e;', '/delete-node/ gone;'],
  );
});

test('a vendor’s file shows what the overlay overrides', async () => {
  const { service, file } = open('&uart0 { current-speed = <300>; };');
  service.diagnose(file);
  const found = await service.devicetree.dimmed(at('zephyr/boards/acme/anvil/anvil.dts'));
  assert.deepEqual(
    found.map(({ span }) => textOf(span)),
    ['current-speed = <115200>;'],
  );
});

test('semantic tokens tell names apart', async () => {
  const { devicetree, file, assertMarked } = openMarked(`
    #define «macro|twice»(x) («parameter|x» * 2)
    «label|port»: «label|&uart0» {
      «deprecated|baud» = <«macro|twice»(«macro|GPIO_PULL_UP») UNKNOWN «label|&gpio0»>;
      «label|twice»: «node|child»@1 { «property|#size-cells» = <0>; };
    #if 0
      «dimmed|parity = "odd";»
    #endif
      «property|half»`);
  const tokens = await devicetree.semanticTokens(file, true);
  assertMarked(tokens.map(({ span, kind, isDeprecated }) => ({ span, note: isDeprecated ? 'deprecated' : kind })));
});

test('a keymap’s grid gets no hints', () =>
  expectHints('--- app/a.keymap\n#define LOWER 1\n/ { a { bindings = <&mo LOWER>; b = <LOWER‹= 1›>; }; };'));

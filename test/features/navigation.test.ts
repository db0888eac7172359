import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { textOf } from '../../server/src/text/source';
import { hoverText, open, relative } from '../fixtures/editor';
import { openMarked } from '../fixtures/marked-spans';

const NO_BOARD = '--- app/app.overlay\n';

async function expectDefinitions(text: string, ...elsewhere: string[]) {
  const { devicetree, file, cursor, assertMarked } = openMarked(text);
  assert.deepEqual(assertMarked(await devicetree.definitions(file, cursor)), elsewhere);
}

async function expectOccurrences(scope, text: string, ...elsewhere: string[]) {
  const { devicetree, file, cursor, assertMarked } = openMarked(text);
  assert.deepEqual(
    assertMarked(await devicetree[scope === 'file' ? 'highlights' : 'references'](file, cursor)),
    elsewhere,
  );
}

test('a node is defined at every place that touches it, in the order of the build', async () => {
  const board = ['a1.dtsi: i2c@700', 'anvil.dts: &i2c0'];
  await expectDefinitions('«&header_‸i2c» { };\n«&{/soc/i2c@700}» { };', ...board);
  await expectDefinitions('«‸&i2c0» { };', ...board);
  await expectDefinitions('/ { soc { «i2c@7‸00» { }; }; };', ...board);
  await expectDefinitions('/ { a { b = <&i2c0‸>; }; };', ...board);
  await expectDefinitions('/ { a { b = &{/so‸c/i2c@700}; }; };', 'a1.dtsi: soc');
});

test('a path in a string leads to its node, where the string is a path', async () => {
  await expectDefinitions('/ { aliases { bus = "/soc/spi‸@900"; }; };', 'a1.dtsi: spi@900');
  await expectDefinitions('/ { chosen { stdout-path = "/soc/spi‸@900:9600"; }; };', 'a1.dtsi: spi@900');
  await expectDefinitions('/ { chosen { a = "le‸d0"; }; };', 'anvil.dts: led0');
  await expectDefinitions('/ { a { mount-point = "/so‸c"; }; };');
});

test('a deleted node is still found, apart from the one that takes its label', async () => {
  await expectDefinitions('«/delete-node/ &red_‸led;»\n/ { red_led: other { }; };', 'anvil.dts: red');
  await expectDefinitions('/delete-node/ &red_led;\n/ { red_led: «other» { a = <&red_‸led>; }; };');
  await expectDefinitions('&{/leds} { «/delete-node/ r‸ed;» };', 'anvil.dts: red');
});

test('a property leads to its binding, or else to where it is set', async () => {
  await expectDefinitions('&uart0 { par‸ity = "odd"; };', 'uart.yaml: parity');
  await expectDefinitions('&uart0 { /delete-property/ r‸eg; };', 'base.yaml: reg');
  await expectDefinitions('/ { aliases { «le‸d0» = &uart0; }; };', 'anvil.dts: led0');
});

test('a compatible leads to the binding for its bus, or to all where the bus is unknown', async () => {
  const device = 't@0 { compatible = "acme,ther‸mometer"; };';
  await expectDefinitions(`&spi0 { ${device} };`, 'thermometer-spi.yaml: acme,thermometer');
  await expectDefinitions(
    `${NO_BOARD}&bus { ${device} };`,
    'thermometer-i2c.yaml: acme,thermometer',
    'thermometer-spi.yaml: acme,thermometer',
  );
  const { devicetree, file, cursor, assertMarked } = openMarked('/ { a { b = <&gp‸io0>; }; };');
  assert.deepEqual(assertMarked(await devicetree.bindings(file, cursor)), ['gpio.yaml: acme,gpio']);
});

test('a macro leads to the definition that holds where it is used', async () => {
  await expectDefinitions('&uart0 { current-speed = <M‸HZ(1)>; };', 'gpio.h: MHZ');
  await expectDefinitions('#define «A» 1\n/ { a = <A‸>; };\n#undef A\n#define A 2');
  await expectDefinitions('#if 1\n#define «A» 1\n#else\n#define A 2\n#endif\n#if ‸A\n#endif');
  await expectDefinitions('#define «FUN_TX» 1\n#define SEL(f) FUN_ ## f\n/ { a = <SEL(T‸X)>; };');
  await expectDefinitions('#include "a.h"\n/ { a = <GO‸NE>; };\n#undef GONE\n--- app/boards/a.h\n#define «GONE» 1');
});

test('names are found in macros, in their arguments and in branches that are not taken', async () => {
  await expectDefinitions('#define PIN(port) port 1 0\n/ { a = <PIN(&gp‸io1)>; };', 'a1.dtsi: gpio@300');
  await expectDefinitions('#define PIN(port) &port 1 0\n/ { a = <PIN(gp‸io1)>; };', 'a1.dtsi: gpio@300');
  await expectDefinitions('#define PIN &gp‸io1 1 0', 'a1.dtsi: gpio@300');
  await expectDefinitions('#if 0\n&uart0 { par‸ity = "odd"; };\n#endif', 'uart.yaml: parity');
  await expectDefinitions('#if 0\n/ { «x»: a { b = <&‸x>; }; };\n#endif');
  assert.match(await hoverText('#define PIN &gp‸io1 1 0'), /\/soc\/gpio@300/);
});

test('half-typed text and a missing board are no obstacle', async () => {
  await expectDefinitions('&uart0 {\n\tpar‸ity', 'uart.yaml: parity');
  await expectDefinitions('/ { a { b = <&gp‸io1', 'a1.dtsi: gpio@300');
  await expectDefinitions('&sp‸i0', 'a1.dtsi: spi@900');
  await expectDefinitions(`${NO_BOARD}&bus { x: «a» { }; };\n«&‸x» { };`);
  await expectDefinitions('// &ua‸rt0');
});

test('includes are links, also where they are not read', async () => {
  const { devicetree, file, cursor, assertMarked } = openMarked(`
    #include <«zephyr/dt-bindings/p‸wm.h»>
    #include <missing.h>
    /include/ "«a.dtsi»"
    #if 0
    #include "«a.dtsi»"
    #endif
    --- app/boards/a.dtsi`);
  assertMarked(await devicetree.links(file));
  const [header] = await devicetree.definitions(file, cursor);
  assert.equal(relative(header.source.path), 'zephyr/include/zephyr/dt-bindings/pwm.h');
});

test('references to a node are by any label or path, in every file of the build', async () => {
  await expectOccurrences(
    'build',
    `
    #define BUS «&i2c0»
    «&header_‸i2c» { };
    &{/soc/«i2c@700»/thermometer@40} { a = <«BUS»>; b = "i2c0"; };
    / { aliases { bus = "/soc/«i2c@700»"; }; other { i2c@700 { }; }; };
    #if 0
    /delete-node/ «&i2c0»;
    #endif`,
    'anvil.dts: header_i2c',
    'anvil.dts: &i2c0',
    'a1.dtsi: i2c0',
    'a1.dtsi: i2c@700',
  );
});

test('references to a property, a compatible and a macro', async () => {
  await expectOccurrences(
    'build',
    '&uart1 { «current‸-speed» = <1>; /delete-property/ «current-speed»; };\n&uart2 { current-speed = <1>; };',
    'a1.dtsi: current-speed',
  );
  await expectOccurrences('build', '/ { a { compatible = "x", "«acme,p‸wm»"; }; };', 'a1.dtsi: acme,pwm');
  await expectOccurrences(
    'build',
    '/ { a = <«GPIO_ACTIVE‸_LOW»>; /* GPIO_ACTIVE_LOW */ };',
    'anvil.dts: GPIO_ACTIVE_LOW',
    'gpio.h: GPIO_ACTIVE_LOW',
  );
});

test('highlights keep to the file, and work with no board', async () => {
  await expectOccurrences('file', '«&gpio‸0» { a = <«&gpio0» &gpio1>; };');
  await expectOccurrences('file', `${NO_BOARD}«&port» { a = <«&po‸rt» &other>; };`);
});

test('workspace symbols are ranked by closeness, with the user’s first', async () => {
  const { devicetree } = open('/ { gpio_keys: keys { }; };').service;
  const names = async (query) => (await devicetree.symbols(query)).map(({ name, container }) => `${name} ${container}`);
  assert.deepEqual((await names('gpio')).slice(0, 3), [
    'gpio_keys /keys',
    'gpio0 /soc/gpio@200',
    'gpio@200 /soc/gpio@200',
  ]);
  assert.deepEqual(await names('&rdld'), ['red_led /leds/red']);
  assert.deepEqual(await names('led0'), ['led0 /aliases']);
});

test('a selection grows from a name to the file', async () => {
  const { service, file, cursor } = open('/ {\n\ta {\n\t\tb = <&gp‸io0 1>;\n\t\tc;\n\t};\n};\n');
  const [chain] = await service.devicetree.selections(file, [cursor]);
  assert.deepEqual(chain.map(textOf).slice(0, 7), [
    'gpio0',
    '&gpio0',
    '&gpio0 1',
    '<&gpio0 1>',
    'b = <&gpio0 1>;',
    'b = <&gpio0 1>;\n\t\tc;',
    'a {\n\t\tb = <&gpio0 1>;\n\t\tc;\n\t};',
  ]);
});

test('comments and CRLF may stand between a name and its brace', async () => {
  const comments = '/* a */ '.repeat(60);
  await expectDefinitions(
    `#if 0\r\n&uart0 // b\r\n${comments}{ x ${comments} y; par‸ity; };\r\n#endif`,
    'uart.yaml: parity',
  );
});

test('every prefix of a file gets answers that lie within their files', async () => {
  const whole = `#include <zephyr/dt-bindings/pwm.h>
#define PIN(n) &gpio0 n 0
#if defined(PIN)
/ { aliases { a = "/b@1"; }; x: b@1 { reg = <1 (2 * 3)>; c-gpios = <PIN(1)>; d = &{/b@1}; }; };
#else
/delete-node/ &x;
#endif
&x { /delete-property/ d; pwms = <&pwm0 1 PWM_MSEC(2)>; };`;
  const { service, file } = open(whole);
  const { devicetree } = service;
  for (let length = 0; length <= whole.length; length++) {
    service.setText(file, whole.slice(0, length));
    const cursor = service.openFiles.sourceOf(file).positionAt(length);
    const tokens = await devicetree.semanticTokens(file, true);
    assert.ok(tokens.every(({ span }, index) => index === 0 || tokens[index - 1].span.end <= span.start));
    const spans = [
      tokens,
      await devicetree.definitions(file, cursor),
      await devicetree.references(file, cursor),
      await devicetree.inlayHints(file),
      await devicetree.dimmed(file),
      await devicetree.links(file),
      ...(await devicetree.selections(file, [cursor])),
      (await devicetree.rename(file, cursor, 'fresh')).edits ?? [],
    ].flatMap((list) => list.map((each) => each.span ?? each));
    for (const { source, start, end } of spans) assert.ok(start <= end && end <= source.text.length, `${length}`);
    await Promise.all([
      devicetree.signature(file, cursor),
      devicetree.actions(file, cursor),
      devicetree.mergedTree(file, cursor),
    ]);
  }
});

test('every syntax tree is freed, since the garbage collector cannot see into WebAssembly', async (t) => {
  // The product loads the CommonJS build, which is another copy than `import` would give.
  const { Parser, Tree } = createRequire(__filename)('web-tree-sitter');
  const [parse, free] = [t.mock.method(Parser.prototype, 'parse'), t.mock.method(Tree.prototype, 'delete')];
  const walk = t.mock.method(Tree.prototype, 'walk');
  const { service, file, cursor } = open('#if 0\n&uart0 {\n\t‸\n};\n#endif\n');
  await service.outline(file);
  await service.folds(file);
  await service.complete(file, cursor);
  await service.devicetree.selections(file, [cursor]);
  assert.ok(parse.mock.callCount() > 0);
  assert.equal(free.mock.callCount(), parse.mock.callCount());
  assert.equal(walk.mock.callCount(), 0, 'a cursor has to be freed too');
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { textOf } from '../../server/src/text/source';
import { open } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const SOC = 'zephyr/dts/arm/acme/a1.dtsi';

/** With the cursor on the first `words` in a vendor's file, while the user's file is open. */
async function overrideFrom(name: string, words: string, own: string, selections = {}) {
  const { service, files } = open(own);
  service.configure({ selections });
  const source = files.read(at(name));
  service.setText(source.path, source.text);
  return (await service.devicetree.actions(source.path, source.positionAt(source.text.indexOf(words))))?.override;
}

const result = ({ destination: { source, start } }) => `${source.text.slice(0, start)}‸${source.text.slice(start)}`;

async function identifiers(text: string) {
  const { service, file, cursor } = open(text);
  return service.devicetree.identifiers(file, cursor);
}

test('a vendor’s node gets a block in the overlay, by label or by path', async () => {
  const override = await overrideFrom(SOC, 'uart@600', '/ {\n  a;\n};\n');
  assert.equal(override.title, 'Override uart1 in boards/anvil.overlay');
  assert.equal(result(override), '/ {\n  a;\n};\n\n&uart1 {\n  ‸\n};\n');
  assert.equal(result(await overrideFrom(BOARD, 'leds {', '// Mine')), '// Mine\n\n&{/leds} {\n\t‸\n};\n');
});

test('a vendor’s property is copied as it is written', async () => {
  const override = await overrideFrom(BOARD, 'gpios =', '&red_led {\n\tlabel = "Red";\n};');
  assert.equal(result(override), '&red_led {\n\tlabel = "Red";\n\tgpios = <&gpio0 1 GPIO_ACTIVE_LOW>;‸\n};');
  assert.match(result(await overrideFrom(BOARD, 'gpios =', '#undef GPIO_ACTIVE_LOW')), /gpios = <&gpio0 1 1>;‸/);
});

test('an overlay is created where the application has none', async () => {
  const override = await overrideFrom(SOC, 'uart@600', '--- app/prj.conf\n', { [at('app')]: { board: 'anvil' } });
  assert.deepEqual([override.edit.span.source.path, result(override)], [at('app/app.overlay'), '&uart1 {\n\t‸\n};\n']);
});

test('an override that exists is gone to', async () => {
  const { title, edit, destination } = await overrideFrom(SOC, 'uart@600', '&uart1 { };');
  assert.deepEqual(
    [title, edit, textOf(destination)],
    ['Go to the override of uart1 in anvil.overlay', undefined, '&uart1'],
  );
});

test('in the overlay it is offered on references to the board’s nodes alone', async () => {
  const titleAt = async (text) => {
    const { service, file, cursor } = open(text);
    return (await service.devicetree.actions(file, cursor))?.override?.title;
  };
  assert.equal(await titleAt('/ { a { b = <&gp‸io1>; }; };'), 'Override gpio1 in boards/anvil.overlay');
  assert.equal(await titleAt('&gp‸io1 { };'), undefined);
  assert.equal(await titleAt('/ { x: a { b = <&‸x>; }; };'), undefined);
});

test('a node has an identifier for each label, alias and chosen entry, and for its path', async () => {
  assert.deepEqual(await identifiers('&red_led { ‸ };'), [
    'DT_NODELABEL(red_led)',
    'DT_ALIAS(led0)',
    'DT_PATH(leds, red)',
  ]);
  assert.deepEqual(await identifiers('My_‸Port: &uart0 { };'), [
    'DT_NODELABEL(my_port)',
    'DT_NODELABEL(uart0)',
    'DT_CHOSEN(zephyr_console)',
    'DT_PATH(soc, uart_500)',
  ]);
  assert.deepEqual(await identifiers('‸/ { };'), ['DT_ROOT']);
  assert.deepEqual(await identifiers('--- app/app.overlay\n&bus { ch‸ip@1 { }; };'), [
    'DT_CHILD(DT_NODELABEL(bus), chip_1)',
  ]);
  assert.deepEqual(await identifiers('&now‸here { };'), []);
});

test('a property has the macro that reads its type', async () => {
  const best = async (text) => (await identifiers(text))[0];
  assert.equal(await best('&uart0 { cur‸rent-speed = <1>; };'), 'DT_PROP(DT_NODELABEL(uart0), current_speed)');
  assert.equal(await best('&uart0 { r‸eg = <1 1>; };'), 'DT_REG_ADDR(DT_NODELABEL(uart0))');
  assert.equal(await best('&spi0 { cs-‸gpios = <&gpio0 1 0>; };'), 'GPIO_DT_SPEC_GET(DT_NODELABEL(spi0), cs_gpios)');
  assert.equal(await best('/ { aliases { my-‸bus = &spi0; }; };'), 'DT_ALIAS(my_bus)');
});

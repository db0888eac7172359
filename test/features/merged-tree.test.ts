import assert from 'node:assert/strict';
import { test } from 'node:test';
import { textOf } from '../../server/src/text/source';
import { open } from '../fixtures/editor';

const body = (text: string) =>
  text
    .replace(/\/\*.*\*\//g, '')
    .replace(/\s+/g, ' ')
    .trim();

test('the merged tree says where things came from, and where the cursor’s node is', async () => {
  const { service, file, cursor } = open('&uart1 {\n\tcurrent-‸speed = <MHZ(1)>;\n};');
  const { text, origins, line } = await service.devicetree.mergedTree(file, cursor);
  assert.deepEqual(
    text
      .split('\n')
      .slice(line, line + 6)
      .map((each) => each.trim()),
    [
      'uart1: uart@600 { /* a1.dtsi:15 */',
      'compatible = "acme,uart";',
      'reg = <0x600 0x4>;',
      'status = "disabled";',
      'current-speed = <1000000>; /* anvil.overlay:2 */',
      '};',
    ],
  );
  assert.equal(textOf(origins.find(({ comment }) => textOf(comment) === 'anvil.overlay:2').place), 'current-speed');
});

test('the difference has only the nodes that differ, in the same order on both sides', () => {
  const { service, file } = open(`
    &uart1 { current-speed = <300>; };
    &uart0 { status = "okay"; current-speed = <0x1c200>; };
    /delete-node/ &onboard;
    / { added { }; };`);
  const { before, after } = service.devicetree.boardDifference(file);
  const uart = (speed) =>
    `uart1: uart@600 { compatible = "acme,uart"; reg = <0x600 0x4>; current-speed = <${speed}>; status = "disabled"; };`;
  const thermometer = 'onboard: thermometer@40 { compatible = "acme,thermometer"; reg = <0x40>; };';
  assert.equal(body(before), `/ { soc { ${uart(9600)} i2c0: header_i2c: i2c@700 { ${thermometer} }; }; };`);
  assert.equal(body(after), `/ { soc { ${uart(300)} i2c0: header_i2c: i2c@700 { }; }; added { }; };`);
});

test('they say when nothing differs, when the sources have errors, and when there is no board', async () => {
  const same = open('&uart0 { status = "okay"; };');
  assert.match(same.service.devicetree.boardDifference(same.file).after, /Nothing differs from the bare anvil/);
  const broken = open('&nowhere { };');
  assert.match((await broken.service.devicetree.mergedTree(broken.file)).text, /The sources have errors/);
  const { service, file } = open('--- app/app.overlay\n/ { };');
  assert.match((await service.devicetree.mergedTree(file)).refusal, /needs a board/);
  assert.match(service.devicetree.boardDifference(file).refusal, /needs a board/);
});

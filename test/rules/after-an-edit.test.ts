import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DEVICETREE_RULES } from '../../server/src/rules/all';
import { wrongType } from '../../server/src/rules/checks/devicetree/wrong-type';
import { diagnose } from '../../server/src/rules/diagnose';
import { open } from '../fixtures/editor';
import { WORKSPACE } from '../fixtures/zephyr';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';

/** What the edit brings must be found although the nodes at fault are the board's, and the edit does not touch them. */
function expectAfterEdit(board: string, before: string, after: string, words: RegExp) {
  const base = { ...WORKSPACE, [BOARD]: `${WORKSPACE[BOARD]}\n${board}` };
  const messages = ({ service, file }) =>
    diagnose(service.openFiles.choiceFor(file), { isShown: () => true }).map(({ message }) => message);
  const editor = open(before, { base });
  assert.doesNotMatch(messages(editor).join('\n'), words);
  editor.service.setText(editor.file, after);
  assert.match(messages(editor).join('\n'), words);
  assert.deepEqual(messages(editor), messages(open(after, { base })));
}

const NOTHING = '/ { };';
const LAMP = '/ { lamps { compatible = "gpio-leds"; lamp { gpios = <&plug 0 0>; }; }; };';
const PLUG = `/ {
  port: port { compatible = "acme,gpio"; gpio-controller; #gpio-cells = <2>; status = "okay"; };
  plug: plug { #gpio-cells = <2>; gpio-map = <0 0 &port 5 0>; };
};`;

test('checks the users of a controller that was changed, also behind a connector', () =>
  expectAfterEdit(PLUG + LAMP, NOTHING, '&port { status = "disabled"; };', /port is disabled, but gpios of lamp/));

test('checks the users of a controller that was deleted', () =>
  expectAfterEdit(PLUG + LAMP, NOTHING, '/delete-node/ &plug;', /plug/));

test('checks what is below a bus that was changed', () =>
  expectAfterEdit('', NOTHING, '&{/soc} { #size-cells = <2>; };', /reg has 2 cells/));

test('checks a node that a new reference brings into the tree', () =>
  expectAfterEdit(
    '/ { /omit-if-no-ref/ spare: spare { status = "asleep"; }; };',
    NOTHING,
    '/ { aliases { spare = &spare; }; };',
    /"asleep" is not a status/,
  ));

test('checks a path in a string when its node goes', () =>
  expectAfterEdit(
    '/ { deep { down { }; }; aliases { low = "/deep/down"; }; };',
    NOTHING,
    '&{/deep} { /delete-node/ down; };',
    /no node at the path "\/deep\/down"/,
  ));

test('checks a node with no binding when it becomes a controller', () =>
  expectAfterEdit(
    '/ { plug: plug { compatible = "acme,unheard-of"; #gpio-cells = <2>; }; };',
    '/ { lamps { compatible = "gpio-leds"; }; };',
    LAMP,
    /cannot be used as a controller/,
  ));

test('keeps the finding on an interrupt-map that only a node below it uses', () => {
  const board = `/ {
    bridge { #address-cells = <0>; #interrupt-cells = <1>; interrupt-map = <1 &intc 5>; card { interrupts = <1>; }; };
  };`;
  const { service, file } = open(NOTHING, { base: { ...WORKSPACE, [BOARD]: `${WORKSPACE[BOARD]}\n${board}` } });
  for (const text of [NOTHING, `${NOTHING}\n`]) {
    service.setText(file, text);
    const found = diagnose(service.openFiles.choiceFor(file), { isShown: () => true });
    assert.match(found.map(({ message }) => message).join('\n'), /The interrupt-map of bridge/);
  }
});

test('remembers the labels of properties while a deletion misses its node', () => {
  const base = { ...WORKSPACE, [BOARD]: `${WORKSPACE[BOARD]}\n/ { deep { down { mark: size = <1>; }; }; };` };
  const { service, file } = open('/delete-node/ &nothing;', { base });
  service.diagnose(file);
  service.setText(file, '/ { mark: other { }; };');
  assert.deepEqual(
    service.diagnose(file).map(({ code }) => code),
    ['duplicate-label'],
  );
});

test('a rule that throws costs only its own findings, and only that once', (t) => {
  const { service, file } = open('&uart0 { current-speed = "fast"; parity = "purple"; };');
  const faults = [];
  const codes = () =>
    diagnose(service.openFiles.choiceFor(file), { isShown: () => false, onFault: (error) => faults.push(error.message) }).map(({ code }) => code);
  t.mock.method(wrongType, 'check', () => assert.fail('broken'), { times: 1 });
  assert.deepEqual([codes(), faults], [['invalid-value'], ['broken']]);
  service.setText(file, `${service.openFiles.sourceOf(file).text}\n`);
  assert.deepEqual([codes(), faults], [['wrong-type', 'invalid-value'], ['broken']]);
});

test('a rule that declares no scope is given every node after an edit, so it may compare distant ones', (t) => {
  const twins = {
    code: 'twins',
    *check(_, nodes) {
      const [first, second] = nodes.checkable().filter((node) => node.properties.get('current-speed')?.number === 9600n);
      if (second) yield { severity: 'warning', message: `${first.name} and ${second.name}`, places: first.nameSpans };
    },
  };
  DEVICETREE_RULES.push(twins);
  t.after(() => DEVICETREE_RULES.pop());
  expectAfterEdit('', NOTHING, '&uart0 { current-speed = <9600>; };', /uart@500 and uart@600/);
});

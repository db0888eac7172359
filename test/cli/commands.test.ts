import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { PROJECT_ROOT } from '../fixtures/memory-disk';
import { realWorkspace } from '../fixtures/real-folder';
import { OVERLAY } from '../fixtures/zephyr';

test('the example is clean with no SDK and no flags', () => {
  const { status, stdout, stderr } = dtk(PROJECT_ROOT, 'check examples/app --all-files');
  assert.deepEqual(
    [status, stdout, stderr],
    [0, 'No problems found.\n', 'Board: demo_board/demo_soc (a guess; name another with --board)\n'],
  );
});

test('ZEPHYR_BASE does not spoil the example, and still serves a library that has a Kconfig.zephyr', (t) => {
  const environment = { ZEPHYR_BASE: path.join(realWorkspace(t, '').top, 'zephyr') };
  assert.equal(dtk(PROJECT_ROOT, 'check examples/app', environment).stdout, 'No problems found.\n');
  const { top } = realWorkspace(t, '--- library/Kconfig.zephyr\nconfig PORT\n\tbool\n--- library/app/prj.conf\n');
  assert.ok(
    dtk(top, 'tree library/app --board anvil --format json', environment).stdout.includes(environment.ZEPHYR_BASE),
  );
});

test('check prints the fields of the contract, and exits with 1', (t) => {
  const { top } = realWorkspace(t, '&uart0 {\n\tdata-bits = <9>;\n};');
  const { status, stdout } = dtk(top, 'check app --board anvil --format json');
  const [{ related, ...diagnostic }] = JSON.parse(stdout).diagnostics;
  assert.equal(status, 1);
  assert.deepEqual(diagnostic, {
    ...{ file: path.join(top, OVERLAY), line: 2, column: 15, endLine: 2, endColumn: 16 },
    ...{ severity: 'error', code: 'invalid-value', message: 'data-bits cannot be 9. It takes 7 or 8.' },
    ...{ node: '/soc/uart@500', binding: path.join(top, 'zephyr/dts/bindings/uart.yaml') },
  });
  assert.equal(related[0].file, diagnostic.binding);
});

test('a warning alone exits with 0', (t) => {
  const { status, stdout } = dtk(realWorkspace(t, '&uart1 { parity = "odd"; };').top, `check ${OVERLAY}`);
  assert.equal(status, 0);
  assert.match(
    stdout,
    /^app.boards.anvil.overlay:1:1: warning: uart1 is disabled.* \[node-disabled\]\n[^]*0 errors, 1 warning\. --fix would mend 1\./,
  );
});

test('--fix goes on until nothing is left, and keeps the encoding, line ends and permissions', (t) => {
  const { top, read } = realWorkspace(t, '\uFEFF&uatr1 {\r\n\tcurent-speed = "300"\r\n};\r\n');
  fs.chmodSync(path.join(top, OVERLAY), 0o640);
  const { mode } = fs.statSync(path.join(top, OVERLAY));
  assert.equal(dtk(top, 'check app --fix').status, 0);
  assert.equal(read(OVERLAY), '\uFEFF&uart1 {\r\n\tstatus = "okay";\r\n\tcurrent-speed = <300>;\r\n};\r\n');
  assert.deepEqual(
    [fs.statSync(path.join(top, OVERLAY)).mode, fs.readdirSync(path.join(top, 'app/boards'))],
    [mode, ['anvil.overlay']],
  );
});

test("a file's text cannot steer the terminal", (t) => {
  const { stdout } = dtk(realWorkspace(t, '&uart0 { status = "\x1b[2J"; };').top, 'check app');
  assert.match(stdout, /\[2J" is not a status/);
  assert.ok(!stdout.includes('\x1b'));
});

test('tree prints source with its origins, and JSON', (t) => {
  const { top } = realWorkspace(t, '&uart0 { current-speed = <MHZ(1)>; };');
  assert.match(
    dtk(top, 'tree app').stdout,
    /^\/dts-v1\/;[^]*uart0: uart@500 \{[^]*current-speed = <0xf4240>; \/\* boards\/anvil.overlay:1 \*\//,
  );
  const { nodes } = JSON.parse(dtk(top, 'tree app --format json').stdout);
  const { status, binding, address } = nodes.find((node) => node.path === '/soc/uart@600');
  assert.deepEqual([status, path.basename(binding), address, nodes[0].ordinal], ['disabled', 'uart.yaml', '0x600', 0]);
});

test('binding prints a page, from the workspace or ZEPHYR_BASE or the starter set', (t) => {
  const { top } = realWorkspace(t, '');
  assert.match(
    dtk(top, 'binding acme,uart').stdout,
    /Vendor: Acme[^]*current-speed \(int, required\)[^]*Deprecated properties[^]*reg \(array, from base.yaml\)/,
  );
  assert.match(dtk(PROJECT_ROOT, 'binding acme,fan', { ZEPHYR_BASE: path.join(top, 'zephyr') }).stdout, /Must be: <4>/);
  assert.match(dtk(PROJECT_ROOT, 'binding gpio-keys').stdout, /Child properties/);
});

test('wrong usage exits with 2 and one clear line', (t) => {
  const { top } = realWorkspace(t, '--- app/app.overlay\n/ { };');
  for (const [line, words, env] of [
    ['chek app', 'Did you mean check?'],
    ['check', 'Give one path'],
    ['check nowhere', 'does not exist'],
    ['check app --bord anvil', "Unknown option '--bord'"],
    ['check app --format xml', 'text, json, sarif or github'],
    ['check app --board anvill', 'Did you mean anvil?'],
    ['check app/app.overlay --board anvill', 'Did you mean anvil?'],
    ['check app --extra-overlay gone.overlay', 'no file gone.overlay'],
    ['check zephyr/VERSION', 'not a devicetree file'],
    ['check app', 'not a Zephyr tree', { ZEPHYR_BASE: top }],
    ['tree app', 'needs a board'],
    ['binding thermometer', 'Did you mean acme,thermometer?'],
  ]) {
    const { status, stdout, stderr } = dtk(top, line, env);
    assert.deepEqual(
      [status, stdout, stderr.split('\n').length, stderr.includes(words)],
      [2, '', 2, true],
      `${line}: ${stderr}`,
    );
  }
});

test('--fix mends a binding, and then the node that it describes', (t) => {
  const binding = 'app/dts/bindings/valve.yaml';
  const { top, read } = realWorkspace(
    t,
    `/ { v { compatible = "acme,valve"; ms = "5"; }; };\n--- ${binding}\ndescription: V\ncompatible: acme,valve\npropeties: { ms: { type: int } }`,
  );
  const { status, stderr } = dtk(top, 'check app --fix');
  assert.deepEqual([status, stderr.match(/Fixed/g).length], [0, 2]);
  assert.match(read(binding) + read(OVERLAY), /properties:[^]*ms = <5>;/);
});

test('config prints the .config, and explain tells why', (t) => {
  const { top } = realWorkspace(t, '\n--- app/prj.conf\nCONFIG_LOG=y\n');
  assert.match(dtk(top, 'config app --board anvil').stdout, /^CONFIG_MAIN_STACK_SIZE=2048$/m);
  const { status, stdout } = dtk(top, 'explain app --board anvil CONFIG_MAIN_STACK_SIZE');
  assert.equal(status, 0);
  assert.match(stdout, /CONFIG_LOG is assigned y\. {2}\(prj.conf:1\)/);
  for (const line of ['explain app', 'explain app --board anvil nothing']) assert.equal(dtk(top, line).status, 2);
});

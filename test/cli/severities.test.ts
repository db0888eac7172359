import assert from 'node:assert/strict';
import { test } from 'node:test';
import { undefinedLabel } from '../../server/src/rules/checks/c/undefined-label';
import { invalidBindingFile } from '../../server/src/rules/checks/binding-file/invalid-binding';
import { MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const BINDING = 'app/dts/bindings/acme,valve.yaml';
const MAIN = 'app/src/main.c';
const CODE = {
  'app/CMakeLists.txt': 'find_package(Zephyr)\nproject(app)\ntarget_sources(app PRIVATE src/main.c)',
  [MAIN]: 'int a = DT_REG_ADDR(DT_ALIAS(port));\nvoid *b = DEVICE_DT_GET(DT_NODELABEL(uart1));',
};

async function check(files, ...args) {
  const result = await runOn(
    new MemoryDisk({ ...WORKSPACE, ...files }),
    'check',
    '--format',
    'json',
    '-b',
    'anvil',
    ...args,
  );
  const diagnostics = result.stdout === '' ? [] : JSON.parse(result.stdout).diagnostics;
  return { ...result, diagnostics, found: diagnostics.map(({ severity, code }) => `${severity} ${code}`) };
}

test('--rule sets a severity in every kind of file, and the exit status follows it', async () => {
  const kinds = [
    ['app', { [OVERLAY]: '&uart0 { data-bits = <9>; };' }, 'invalid-value'],
    ['app', { 'app/prj.conf': 'CONFIG_NONSENSE=y' }, 'undefined-symbol'],
    [MAIN, { ...CODE, [MAIN]: 'int a = DT_REG_ADDR(DT_ALIAS(port));' }, 'undefined-label'],
    [BINDING, { [BINDING]: 'description: A valve.\ncompatible: acme,valve\nproperites: {}' }, 'invalid-binding'],
  ];
  for (const [target, files, code] of kinds) {
    for (const [severity, status] of [
      ['error', 1],
      ['hint', 0],
      ['off', 0],
    ]) {
      const result = await check(files, target, '--rule', `${code}=warning`, '--rule', `${code}=${severity}`);
      assert.deepEqual([result.found, result.status], [severity === 'off' ? [] : [`${severity} ${code}`], status]);
    }
  }
});

test('--rule holds with --all-boards, and --fix leaves alone what is off', async () => {
  const disk = new MemoryDisk({ ...WORKSPACE, [OVERLAY]: '&uart1 { parity = "odd"; };' });
  const { stdout, status } = await runOn(
    disk,
    'check',
    'app',
    '--all-boards',
    '--fix',
    '--fail-on',
    'hint',
    '--rule',
    'node-disabled=off',
  );
  assert.deepEqual([status, disk.text(OVERLAY)], [0, '&uart1 { parity = "odd"; };'], stdout);
});

test('--fail-on counts a severity and those that are worse', async () => {
  const files = { [OVERLAY]: '&uart1 { parity = "odd"; };' };
  const statuses = [];
  for (const severity of ['error', 'warning', 'info'])
    statuses.push((await check(files, 'app', '--fail-on', severity)).status);
  assert.deepEqual(statuses, [0, 1, 1]);
});

test('a wrong --rule or --fail-on is refused, with what would be right', async () => {
  for (const [flag, value, words] of [
    ['--rule', 'node-disbled=off', /No rule has the code node-disbled. Did you mean node-disabled\?/],
    ['--rule', 'node-disabled', /takes CODE=SEVERITY/],
    ['--rule', 'node-disabled=never', /is error, warning, info, hint or off, not never/],
    ['--fail-on', 'off', /--fail-on is error, warning, info or hint, not off/],
  ]) {
    const { status, stderr } = await check({}, 'app', flag, value);
    assert.equal(status, 2);
    assert.match(stderr, words);
  }
});

const BROKEN_BOARD = {
  'zephyr/boards/shields/hat/hat.overlay': '&uart0 { data-bits = <5>; };\n&nowhere { };',
  'zephyr/boards/shields/hat/Kconfig.shield': '',
};
const withShield = (overlay, ...args) =>
  check({ ...BROKEN_BOARD, [OVERLAY]: overlay }, 'app', '--shield', 'hat', ...args);

test("silencing an error of the user's does not hide a vendor's that stops the build", async () => {
  for (const [overlay, ...args] of [
    ['\n&uart0 { parity = 3; }; // dtk-ignore'],
    ['&uart0 { parity = <3>; }; // dtk-ignore'],
    ['&nothing { }; // dtk-ignore undefined-label'],
    ['&uart0 { parity = <3>; };', '--rule', 'wrong-type=off'],
    ['&uart0 { parity = <3>; };', '--rule', 'wrong-type=warning'],
  ]) {
    const { status, diagnostics } = await withShield(overlay, ...args);
    assert.equal(status, 1, overlay);
    assert.match(diagnostics.find(({ severity }) => severity === 'error').message, /^The build stops at .*hat.overlay/);
  }
});

test("turning off one of a vendor's errors brings forward the next", async () => {
  assert.deepEqual((await withShield('/ { };')).found, ['error undefined-label']);
  assert.deepEqual((await withShield('/ { };', '--rule', 'undefined-label=off')).found, ['error invalid-value']);
});

test('a comment that serves no other report silences the error that was brought to its line', async () => {
  assert.deepEqual((await withShield('/ { }; // dtk-ignore')).found, []);
});

test('a rule for C or for bindings that throws costs only its own findings', async (t) => {
  t.mock.method(undefinedLabel, 'check', () => assert.fail('broken rule'));
  t.mock.method(invalidBindingFile, 'check', () => assert.fail('broken rule'));
  const inCode = await check({ ...CODE, [OVERLAY]: '&uart0 { data-bits = <9>; };' }, MAIN);
  assert.deepEqual([inCode.found, inCode.status], [['error invalid-value', 'warning node-disabled'], 2]);
  const inBinding = await check({ [BINDING]: 'description: A valve.' }, BINDING);
  assert.deepEqual([inBinding.found, inBinding.status], [[], 2]);
  for (const { stderr } of [inCode, inBinding]) assert.match(stderr, /fault in dtk[^]*broken rule/);
});

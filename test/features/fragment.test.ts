import assert from 'node:assert/strict';
import { test } from 'node:test';
import { textOf } from '../../server/src/text/source';
import { completions, expectAccepted, hoverText, labelsOffered, open, relative } from '../fixtures/editor';

const conf = (text, overlay = '') => `--- app/prj.conf\n${text}\n--- app/boards/anvil.overlay\n${overlay}`;

test('offers what can be set now, then what could be, and nothing that this board rules out', async () => {
  const labels = await labelsOffered(conf('CONFIG_‸'));
  assert.ok(labels.includes('CONFIG_SHELL'));
  assert.ok(labels.indexOf('CONFIG_SHELL') < labels.indexOf('CONFIG_SHELL_HISTORY'));
  assert.deepEqual(
    labels.filter((label) => /FPU|RING_BUFFER|DT_HAS/.test(label)),
    [],
  );
});

test('an offer shows the prompt, the value and what it still needs', async () => {
  const items = await completions(conf('CONFIG_LOG=y\nCONFIG_‸'));
  const item = (name) => items.find(({ label }) => label === `CONFIG_${name}`);
  assert.equal(item('MAIN_STACK_SIZE').detail, 'Main stack size (int, now 2048)');
  assert.match(item('SHELL_HISTORY').documentation, /Needs CONFIG\\_SHELL=y/);
  assert.equal(item('OLD_LOG').isDeprecated, true);
});

test('of very many options, those whose names fit best are offered, and the list is asked for again', async () => {
  const many = (stem) => Array.from({ length: 300 }, (_, index) => `config ${stem}${index}\n  bool "It"\n`).join('');
  const kconfig = `--- app/Kconfig\n${many('P_U_M_P')}${many('MY_PUMP')}config PUMP_DRIVER_CLASS\n  bool "It"\n`;
  const offered = async (typed) => {
    const { service, file, cursor } = open(`${conf(`${typed}‸`)}\n${kconfig}`);
    const { items, isPartial } = await service.complete(file, cursor);
    assert.ok(isPartial && items.length <= 150);
    return items.slice(0, 2).map(({ label }) => label);
  };
  assert.deepEqual(await offered('CONFIG_PUMP'), ['CONFIG_PUMP_DRIVER_CLASS', 'CONFIG_MY_PUMP0']);
  assert.deepEqual(await offered('pump299'), ['CONFIG_MY_PUMP299', 'CONFIG_P_U_M_P299']);
});

test('accepting a symbol writes a value, unless the line has one', async () => {
  await expectAccepted('CONFIG_LOG', conf('lo‸'), 'CONFIG_LOG=y');
  await expectAccepted('CONFIG_MAIN_STACK_SIZE', conf('CONFIG_MA‸'), 'CONFIG_MAIN_STACK_SIZE=1024');
  await expectAccepted(
    'CONFIG_SHELL_PROMPT',
    conf('CONFIG_SHELL=y\nCONFIG_‸'),
    'CONFIG_SHELL=y\nCONFIG_SHELL_PROMPT="> "',
  );
  await expectAccepted('CONFIG_LOG', conf('CONFIG_L‸X=n'), 'CONFIG_LOG=n');
  await expectAccepted('CONFIG_LOG', conf('# CONFIG_L‸ is not set'), '# CONFIG_LOG is not set');
});

test('offers values by type, and nothing in a comment', async () => {
  assert.deepEqual(await labelsOffered(conf('CONFIG_LOG=‸')), ['y', 'n']);
  assert.deepEqual(await labelsOffered(conf('CONFIG_MAIN_STACK_SIZE=‸')), ['1024', '256', '8192']);
  assert.deepEqual(await labelsOffered(conf('# turn on‸')), []);
});

test('hover gives the help, the value and its reason', async () => {
  const text = await hoverText(conf('CONFIG_LOG=y\nCONFIG_MAIN_‸STACK_SIZE=1'));
  for (const part of [
    /CONFIG_MAIN_STACK_SIZE=2048/,
    /stack of the main thread/,
    /default 2048 if LOG/,
    /LOG is assigned y\. \[prj.conf:1\]/,
    /assignment of 1 has no effect/,
    /range is 256 to 8192/,
  ])
    assert.match(text, part);
});

test('a prompt stays text in a hover', async () => {
  const text = await hoverText(
    `${conf('CONFIG_MI‸NE=y')}\n--- app/Kconfig\nconfig MINE\n  bool "[x](y) <img>"\n  help\n    ![a](b)`,
  );
  assert.doesNotMatch(text, /[^\\]<img|[^\\]\[[xa]\]/);
  assert.match(text, /img/);
});

test('a hint shows the value on each line that does not get its way', async () => {
  const { service, file } = open(
    conf('CONFIG_LOG=n\nCONFIG_LOG=y\nCONFIG_SHELL_HISTORY=y\nCONFIG_SHELL_PROMPT="$"\nCONFIG_GPIO=y'),
  );
  assert.deepEqual(
    (await service.kconfig.inlayHints(file)).map(({ span, text }) => `${textOf(span)} ${text}`),
    ['CONFIG_LOG=n → y', 'CONFIG_SHELL_HISTORY=y → n', 'CONFIG_SHELL_PROMPT="$" → not set'],
  );
});

test('definition leads to the Kconfig file', async () => {
  const { service, file, cursor } = open(conf('CONFIG_SH‸ELL=y'));
  const [span, ...others] = await service.kconfig.definitions(file, cursor);
  assert.deepEqual([relative(span.source.path), textOf(span), others], ['zephyr/subsys/Kconfig', 'SHELL', []]);
});

test("a node's hover shows its driver option once Kconfig is read", async () => {
  const { service, file, cursor } = open('&onb‸oard { };\n--- app/prj.conf\nCONFIG_SENSOR=n');
  assert.doesNotMatch((await service.hover(file, cursor)).markdown, /Driver/);
  await service.loader.read(service.openFiles.choiceFor(file).build);
  assert.match((await service.hover(file, cursor)).markdown, /Driver: \[CONFIG\\_THERMOMETER=n\]/);
});

test('the exact name comes first, then those that start with what was typed', async () => {
  assert.deepEqual((await labelsOffered(conf('CONFIG_LOG‸'))).slice(0, 2), ['CONFIG_LOG', 'CONFIG_OLD_LOG']);
  assert.equal((await labelsOffered(conf('CONFIG_SHELL_H‸')))[0], 'CONFIG_SHELL_HISTORY');
});

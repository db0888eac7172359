import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lineOf, textOf } from '../../server/src/text/source';
import { hoverText, labelsOffered, open, relative } from '../fixtures/editor';

const kconfig = (text) =>
  `--- app/Kconfig\n${text}\nsource "Kconfig.zephyr"\n--- app/prj.conf\nCONFIG_LOG=y\n--- app/boards/anvil.overlay\n`;
const SAMPLE = `menu "Mine"
config A # first
  bool "The A"
  help
    config NOT_ONE
    more

if A
choice
  prompt "Mode"
config B
  bool "B"
endchoice
endif
endmenu`;

test('the outline nests, and skips help text', async () => {
  const { service, file } = open(kconfig(SAMPLE));
  const flat = (items, indent = '') =>
    items.flatMap(({ name, labels, children }) => [
      `${indent}${textOf(name)} ${labels}`.trimEnd(),
      ...flat(children, `${indent} `),
    ]);
  assert.deepEqual(flat(await service.outline(file)), ['"Mine"', ' A The A', ' if A', '  choice Mode', '   B B']);
});

test('blocks, entries and help fold', async () => {
  const { service, file } = open(kconfig(SAMPLE));
  const folds = (await service.folds(file)).map(
    ({ span }) => `${lineOf(span)}-${lineOf({ ...span, start: span.end })}`,
  );
  assert.deepEqual(folds, ['1-15', '2-6', '8-14', '9-13', '11-12', '4-6']);
});

test('completion knows keywords from symbols, and is silent in prose', async () => {
  assert.equal((await labelsOffered(kconfig('config A\n  ‸')))[0], 'bool');
  assert.equal((await labelsOffered(kconfig('‸')))[0], 'config');
  assert.ok(
    (await labelsOffered(kconfig('config A\n  bool\n  depends on LOG && \\\n  ‸'))).includes('MAIN_STACK_SIZE'),
  );
  const targets = await labelsOffered(kconfig('config A\n  bool\n  select ‸'));
  assert.deepEqual(
    ['RING_BUFFER', 'MAIN_STACK_SIZE', 'SIZE_OPTIMIZATIONS'].filter((name) => targets.includes(name)),
    ['RING_BUFFER'],
  );
  for (const text of ['bool "Use if ‸', 'bool\n  help\n    select ‸', 'default y # or ‸'])
    assert.deepEqual(await labelsOffered(kconfig(`config A\n  ${text}`)), []);
});

test('hover takes a bare name in a statement, and only a CONFIG_ name in prose', async () => {
  assert.match(await hoverText(kconfig('config A\n  def_bool LO‸G')), /CONFIG_LOG=y/);
  assert.equal(await hoverText(kconfig('config A\n  bool "A LO‸G"')), undefined);
  assert.equal(await hoverText(kconfig('config A\n  bool\n  help\n    A LO‸G')), undefined);
  assert.match(await hoverText(kconfig('config A\n  bool\n  help\n    See CONFIG_LO‸G')), /CONFIG_LOG=y/);
});

test('references cover Kconfig files and fragments, and follow an edit', async () => {
  const { service, file, cursor } = open(kconfig('config A\n  def_bool LO‸G'));
  const places = async (at) =>
    (await service.kconfig.references(file, at, true)).map((span) => `${relative(span.source.path)}:${lineOf(span)}`);
  assert.deepEqual(await places(cursor), [
    'zephyr/subsys/Kconfig:1',
    'app/prj.conf:1',
    'app/Kconfig:2',
    'zephyr/kernel/Kconfig:6',
  ]);
  service.setText(file, `\n${service.openFiles.sourceOf(file).text}`);
  assert.equal((await places({ ...cursor, line: 2 }))[2], 'app/Kconfig:3');
});

test('a source line leads to its files', async () => {
  const { service, file, cursor } = open(`${kconfig('rsource "*/Kc‸onfig"')}--- app/a/Kconfig\n--- app/b/Kconfig\n`);
  assert.deepEqual(
    (await service.kconfig.definitions(file, cursor)).map(({ source }) => relative(source.path)),
    ['app/a/Kconfig', 'app/b/Kconfig'],
  );
  assert.deepEqual((await service.kconfig.links(file)).at(-1).files.map(relative), ['zephyr/Kconfig.zephyr']);
});

test('every feature answers at every position of a truncated file', async () => {
  const { service, file } = open(kconfig(''));
  const text = `${SAMPLE}\nconfig C\n  default "a\\"" if $(dt_has_compat,x) \\\n  && A\nrsource "x"`;
  let offers = 0;
  for (let end = 0; end <= text.length; end++) {
    service.setText(file, text.slice(0, end));
    const position = service.openFiles.sourceOf(file).positionAt(end);
    await Promise.all([
      service.hover(file, position),
      service.outline(file),
      service.folds(file),
      service.kconfig.definitions(file, position),
    ]);
    offers += (await service.complete(file, position)).items.length;
    service.diagnose(file);
  }
  assert.ok(offers > 0);
});

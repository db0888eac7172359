import assert from 'node:assert/strict';
import { test } from 'node:test';
import { makePlan } from '../../server/src/project/planner';
import { Projects } from '../../server/src/project/projects';
import { FileHost } from '../../server/src/text/file-host';
import { relative } from '../fixtures/editor';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { WORKSPACE } from '../fixtures/zephyr';

const BELLOWS = splitFiles(`
  --- zephyr/soc/acme/soc.yml
  family: [{ name: acme, series: [{ name: b, socs: [{ name: b2, cpuclusters: [{ name: big }, { name: little }] }] }] }]
  --- zephyr/boards/acme/bellows/board.yml
  board:
    name: bellows
    revision: { format: major.minor.patch, default: "1.10.0", revisions: [{ name: "1.2.0" }, { name: "1.10.0" }] }
    socs: [{ name: b2, variants: [{ name: ns, cpucluster: big }] }]
  --- zephyr/boards/acme/bellows/bellows_b2_big.dts
  --- zephyr/boards/acme/bellows/bellows_big_ns.dts
  --- zephyr/boards/acme/bellows/bellows_b2_big_1_10_0.overlay`);

function projectWith(text, environment = {}, application = 'app') {
  const files = new FileHost(new MemoryDisk({ ...WORKSPACE, ...BELLOWS, ...splitFiles(text) }));
  return new Projects(files, environment).ofApplication(at(application));
}
const empty = (...names) => names.map((name) => `--- ${name}\n`).join('');
const inputs = (text, options) =>
  makePlan(projectWith(text), options)
    .inputs.slice(1)
    .map(({ file }) => relative(file));
const moduleNames = (text) => projectWith(text).modules.map(({ name }) => name);
const modules = (...folders) => folders.map((folder) => `--- ${folder}/zephyr/module.yml\nbuild: {}\n`).join('');

for (const [written, target] of [
  ['anvil', 'anvil/a1'],
  ['bellows/b2/big', 'bellows@1.10.0/b2/big'],
  ['bellows@1.9/b2/big', 'bellows@1.2.0/b2/big'],
  ['bellows//big/ns', 'bellows@1.10.0/b2/big/ns'],
  ['old_anvil', 'anvil/a1'],
]) {
  test(`${written} is ${target}`, () => {
    const project = projectWith('--- zephyr/boards/deprecated.cmake\nset(old_anvil_DEPRECATED\n  anvil/a1\n)');
    assert.equal(makePlan(project, { board: written }).board, target);
  });
}

for (const [options, words] of [
  [{ board: 'anvill' }, /Did you mean anvil\?/],
  [{ board: 'bellows_b2_big' }, /Did you mean bellows\/b2\/big\?/],
  [{ board: 'bellows' }, /bellows\/b2\/big, bellows\/b2\/big\/ns and bellows\/b2\/little/],
  [{ board: 'bellows@1.0/b2/big' }, /no revision 1.0/],
  [{ board: 'anvil@A' }, /no revisions/],
  [{ board: 'bellows/b2/little' }, /no devicetree/],
  [{ board: 'anvil', shields: ['hat'] }, /no shield named hat/],
]) {
  test(`refuses ${JSON.stringify(options)}`, () => assert.throws(() => makePlan(projectWith(''), options), words));
}

test('reads a revision with an empty name as none', () => {
  const text =
    '--- zephyr/boards/acme/anvil/board.yml\nboard: { name: anvil, socs: [{ name: a1 }], revision: { format: custom, default: "", revisions: [{ name: "" }] } }';
  assert.equal(makePlan(projectWith(text), { board: 'anvil' }).board, 'anvil/a1');
});

test('applies every kind of overlay in order', () => {
  const order = [
    'zephyr/boards/acme/bellows/bellows_b2_big_1_10_0.overlay',
    'zephyr/boards/shields/hat/hat.overlay',
    'zephyr/boards/shields/hat/boards/bellows_b2_big.overlay',
    'zephyr/boards/shields/hat/boards/hat/bellows_b2_big.overlay',
    'app/socs/b2_big.overlay',
    'app/boards/bellows_big.overlay',
    'app/boards/bellows_b2_big_1_10_0.overlay',
    'zephyr/snippets/fast/all.overlay',
    'zephyr/snippets/fast/big.overlay',
    'app/extra.overlay',
  ];
  const text = `${empty(...order, 'app/app.overlay')}--- zephyr/boards/shields/hat/shield.yml
shield: { name: hat }
--- zephyr/snippets/fast/snippet.yml
name: fast
boards:
  /.*/b2/big/: { append: { EXTRA_DTC_OVERLAY_FILE: big.overlay } }
  anvil/a1: { append: { EXTRA_DTC_OVERLAY_FILE: other.overlay } }
append: { EXTRA_DTC_OVERLAY_FILE: all.overlay, DTS_EXTRA_CPPFLAGS: -DFAST=2 }`;
  const options = {
    board: 'bellows/b2/big',
    shields: ['hat'],
    snippets: ['fast'],
    extraOverlays: [at('app/extra.overlay')],
  };
  assert.deepEqual(inputs(text, options), order);
  assert.deepEqual(makePlan(projectWith(text), options).defines, ['__DTS__', 'FAST=2']);
});

test('falls back to app.overlay, and prefers a file with the suffix', () => {
  assert.deepEqual(inputs(empty('app/app.overlay', 'app/boards/other.overlay'), { board: 'anvil' }), [
    'app/app.overlay',
  ]);
  assert.deepEqual(inputs(empty('app/app.overlay', 'app/anvil.overlay'), { board: 'anvil' }), ['app/anvil.overlay']);
  assert.deepEqual(inputs(empty('app/app.overlay', 'app/app_x.overlay'), { board: 'anvil', fileSuffix: 'x' }), [
    'app/app_x.overlay',
  ]);
  assert.deepEqual(
    inputs(empty('app/boards/anvil.overlay', 'app/app_x.overlay'), { board: 'anvil', fileSuffix: 'x' }),
    ['app/boards/anvil.overlay'],
  );
});

test("searches modules, the application, the board and Zephyr in that order, and finds a module's boards", () => {
  const plan = makePlan(
    projectWith(`
    --- zephyr/west.yml
    manifest: { projects: [{ name: hal, path: modules/hal }, { name: absent }] }
    --- modules/hal/zephyr/module.yml
    build: { settings: { dts_root: ., board_root: extra } }
    --- modules/hal/extra/boards/anvil/board.yml
    board: { extend: anvil, variants: [{ name: turbo, qualifier: a1 }] }
    --- modules/hal/extra/boards/anvil/anvil_a1_turbo.dts
    --- modules/hal/dts/bindings/a.yaml
    --- app/dts/bindings/b.yaml
    --- zephyr/boards/acme/anvil/dts/c.dtsi`),
    { board: 'anvil/a1/turbo' },
  );
  assert.equal(relative(plan.inputs[0].file), 'modules/hal/extra/boards/anvil/anvil_a1_turbo.dts');
  assert.deepEqual(plan.includePaths.map(relative), [
    'modules/hal/dts',
    'app/dts',
    'zephyr/boards/acme/anvil/dts',
    'zephyr/include',
    'zephyr/include/zephyr',
    'zephyr/dts/arm',
    'zephyr/dts',
  ]);
  assert.deepEqual(plan.bindingPaths.map(relative), [
    'modules/hal/dts/bindings',
    'app/dts/bindings',
    'zephyr/dts/bindings',
  ]);
  assert.deepEqual([plan.absentProjects, plan.usesStarterBindings], [['absent'], false]);
});

test('follows imports, with their allowlists and prefixes, and lets the first definition win', () => {
  const project = projectWith(`${modules('app', 'mine/b', 'deps/a', 'deps/b', 'deps/c', 'early')}--- .west/config
[manifest]
path = app
--- app/west.yml
manifest:
  self: { import: more }
  projects:
    - { name: zephyr, path: ../zephyr, import: { path-prefix: deps, name-allowlist: [a, b] } }
    - { name: b, path: mine/b }
--- app/more/1.yml
manifest: { projects: [{ name: early }], self: { import: west.yml } }
--- zephyr/west.yml
manifest: { projects: [{ name: a }, { name: b }, { name: c }] }`);
  assert.deepEqual(
    project.modules.map(({ folder }) => relative(folder)),
    ['app', 'early', 'mine/b', 'deps/a'],
  );
  assert.equal(relative(project.workspace.zephyr.base), 'zephyr');
});

test('leaves out inactive groups, unless the configuration says otherwise', () => {
  const manifest = `${modules('a', 'b', 'c')}--- zephyr/west.yml
manifest:
  group-filter: [-optional]
  projects: [{ name: a, groups: [optional] }, { name: b, groups: [optional, hal] }, { name: c }]\n`;
  const config = (line) => `${manifest}--- .west/config\n[manifest]\npath = zephyr\n${line}`;
  assert.deepEqual(moduleNames(manifest), ['b', 'c']);
  assert.deepEqual(moduleNames(config('group-filter = +optional')), ['a', 'b', 'c']);
  assert.deepEqual(moduleNames(config('project-filter = -.*,+a')), ['a']);
});

test('puts a module after those that it depends on', () => {
  assert.deepEqual(
    moduleNames(
      `${modules('b')}--- a/zephyr/module.yml\nbuild: { depends: [b] }\n--- zephyr/west.yml\nmanifest: { projects: [{ name: a }, { name: b }] }`,
    ),
    ['b', 'a'],
  );
});

test('a broken manifest still leaves Zephyr', () => {
  assert.equal(makePlan(projectWith('--- zephyr/west.yml\nmanifest: ]['), { board: 'anvil' }).board, 'anvil/a1');
});

test('ZEPHYR_BASE brings its workspace to a freestanding application, which may be in a module', () => {
  const text = `${modules('hal', '../elsewhere')}--- ../elsewhere/app/prj.conf\n--- zephyr/west.yml\nmanifest: { projects: [{ name: hal }] }`;
  assert.equal(projectWith(text, {}, '../elsewhere/app').workspace.zephyr, undefined);
  assert.deepEqual(
    projectWith(text, { zephyrBase: at('zephyr') }, '../elsewhere/app').modules.map(({ name }) => name),
    ['hal', 'elsewhere'],
  );
});

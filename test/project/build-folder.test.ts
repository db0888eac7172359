import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Builds } from '../../server/src/build/builds';
import { FileHost } from '../../server/src/text/file-host';
import { open, relative } from '../fixtures/editor';
import { at, MemoryDisk, PROJECT_ROOT, splitFiles } from '../fixtures/memory-disk';
import { WITH_MORE_BOARDS } from '../fixtures/more-boards';

const FORGE = 'forge2000dk/f2000';
const base = {
  ...WITH_MORE_BOARDS,
  ...splitFiles(`
--- zephyr/boards/shields/hat/Kconfig.shield
--- zephyr/boards/shields/hat/hat.overlay
/ { brim: brim { }; };
--- zephyr/snippets/loud/snippet.yml
{ name: loud, append: { EXTRA_CONF_FILE: loud.conf } }
--- zephyr/snippets/loud/loud.conf
--- laser/zephyr/module.yml
name: laser
--- app/a.conf
--- app/b.conf
--- app/a.overlay
`),
};

const cache = (lines: string, folder = 'app/build', source = at('app')) =>
  `--- ${folder}/CMakeCache.txt\n// Selected board\nAPPLICATION_SOURCE_DIR:PATH=${source}\n${lines.replace(/^(\w+)=/gm, '$1:STRING=')}\n`;
const lists = (lines: string) => `--- app/CMakeLists.txt\n${lines}\nfind_package(Zephyr)\n`;

/** A file that comes later in `text` is newer. */
function choose(text: string, options = {}, environment = {}) {
  const own = splitFiles(text);
  const disk = new MemoryDisk({ ...base, ...own });
  const stat = disk.stat.bind(disk);
  disk.stat = (file) => stat(file) && { ...stat(file), modifiedAt: Object.keys(own).indexOf(relative(file)) + 1 };
  return new Builds(new FileHost(disk), environment, `${PROJECT_ROOT}/bindings`).forApplication(at('app'), options);
}

function summary(...args: Parameters<typeof choose>) {
  const { build, origin } = choose(...args);
  const { board, inputs, fragments } = build.plan;
  const files = [...inputs, ...fragments].filter(({ role }) => role !== 'board');
  return [board, origin, ...files.map(({ file }) => relative(file).split('/').at(-1))].filter(Boolean).join(' ');
}

const FULL = cache(
  'CACHED_BOARD=anvil\nCACHED_SHIELD=hat\nCACHED_SNIPPET=loud\nEXTRA_CONF_FILE=a.conf;b.conf\nEXTRA_DTC_OVERLAY_FILE=a.overlay',
);

test('a cache gives the board and its options', () => {
  assert.equal(summary(FULL), 'anvil/a1 build-folder hat.overlay a.overlay prj.conf loud.conf a.conf b.conf');
  assert.equal(summary(FULL.replace(/(=.*)\n/g, '$1\r\n')), summary(FULL));
});

test('so does build_info.yml alone', () => {
  const info = `--- app/build/build_info.yml
cmake:
  application: { source-dir: '${at('app')}' }
  board: { name: bellows, qualifiers: twin/big, revision: '1.2.0' }
  devicetree: { files: ['${at('zephyr/boards/shields/hat/hat.overlay')}'], user-files: [a.overlay] }
  kconfig: { extra-user-files: ['${at('zephyr/snippets/loud/loud.conf')}', a.conf] }`;
  assert.equal(summary(info), 'bellows@1.2.0/twin/big build-folder hat.overlay a.overlay prj.conf loud.conf a.conf');
  assert.deepEqual(choose(info).build.plan.snippets, ['loud']);
});

test('flags win one by one, and another board gets none of the options', () => {
  const flags = { board: 'anvil/a1', shields: [], extraConf: [at('app/b.conf')] };
  assert.equal(summary(FULL, flags), 'anvil/a1 picked a.overlay prj.conf loud.conf b.conf');
  assert.equal(summary(FULL, { board: FORGE }), `${FORGE} picked prj.conf`);
});

test("the board is the build folder's, else west's, else that of CMakeLists.txt", () => {
  const west = '--- .west/config\n[manifest]\npath = zephyr\n[build]\nboard = forge2000dk/f1000\n';
  const own = lists(`set(BOARD ${FORGE})`);
  assert.equal(summary(own + west + cache('CACHED_BOARD=anvil')), 'anvil/a1 build-folder prj.conf');
  assert.equal(summary(own + west), 'forge2000dk/f1000 west-config prj.conf');
  assert.equal(summary(own), `${FORGE} cmake-lists prj.conf`);
  assert.equal(summary(lists('if(NOT DEFINED BOARD)\nset(BOARD anvil)\nendif()')), 'anvil/a1 cmake-lists prj.conf');
  assert.equal(summary(lists('if(A)\nset(BOARD anvil)\nendif()')), 'prj.conf');
});

test('the newest folder counts, wherever west was run', () => {
  const older = cache('CACHED_BOARD=anvil');
  for (const folder of ['build', 'app/build_forge', 'app/anything', 'build/forge2000dk/f2000/app'])
    assert.equal(summary(older + cache(`CACHED_BOARD=${FORGE}`, folder)), `${FORGE} build-folder prj.conf`);
});

for (const [what, text] of [
  ["another application's", cache('CACHED_BOARD=anvil', 'build', at('other'))],
  ["another machine's", cache('CACHED_BOARD=anvil', 'app/build', 'C:/work/app')],
  ['one whose board is gone', cache('CACHED_BOARD=gone')],
  ['one whose shield is gone', cache('CACHED_BOARD=anvil\nCACHED_SHIELD=gone')],
  ['one whose fragment is gone', cache('CACHED_BOARD=anvil\nEXTRA_CONF_FILE=gone.conf')],
  ['one whose Zephyr is gone', cache('CACHED_BOARD=anvil\nZEPHYR_BASE=/gone')],
  ['one that got no further than its first lines', cache('')],
  ['a damaged one', '--- app/build/CMakeCache.txt\n\0=:\n--- app/build/build_info.yml\ncmake: [{{'],
]) {
  test(`${what} changes nothing`, () => {
    const withModule = text.replace('// Selected board', `EXTRA_ZEPHYR_MODULES:STRING=${at('laser')}`);
    const { build } = choose(withModule);
    assert.deepEqual([build.plan, build.project.modules], [choose('--- app/prj.conf\n').build.plan, []]);
  });
}

test('files that Zephyr found by itself are looked for again, and those that were listed stay', () => {
  const files = '--- app/app.overlay\n--- app/boards/anvil.overlay\n--- app/boards/anvil.conf\n';
  const found = cache(`CACHED_BOARD=anvil\nDTC_OVERLAY_FILE=${at('app/app.overlay')}\nCONF_FILE=${at('app/prj.conf')}`);
  assert.equal(summary(found + files), 'anvil/a1 build-folder anvil.overlay prj.conf anvil.conf');
  const listed = cache('CACHED_BOARD=anvil\nDTC_OVERLAY_FILE=a.overlay\nCONF_FILE=prj.conf .\\a.conf');
  assert.equal(summary(listed + files), 'anvil/a1 build-folder a.overlay prj.conf a.conf');
  const suffixed = cache('CACHED_BOARD=anvil\nFILE_SUFFIX=x');
  assert.equal(summary(`${suffixed}--- app/prj_x.conf\n`), 'anvil/a1 build-folder prj_x.conf');
});

test('a cache wins over CMakeLists.txt, until that is edited', () => {
  const [kept, own] = [cache('CACHED_BOARD=anvil\nCONF_FILE=a.conf'), lists('set(CONF_FILE b.conf)')];
  assert.equal(summary(own + kept), 'anvil/a1 build-folder a.conf');
  assert.equal(summary(kept + own), 'anvil/a1 build-folder b.conf');
});

test("the extra files of CMakeLists.txt come before a snippet's, and those of the command line after", () => {
  const own = lists('set(SNIPPET loud)\nlist(APPEND OVERLAY_CONFIG b.conf)\nset(DTC_OVERLAY_FILE a.overlay)');
  assert.equal(
    summary(own, { board: 'anvil', extraConf: [at('app/a.conf')] }),
    'anvil/a1 picked a.overlay prj.conf b.conf loud.conf a.conf',
  );
});

test('it gives modules and the toolchain, and the environment wins', () => {
  const text = `${cache('CACHED_BOARD=anvil\nZEPHYR_TOOLCHAIN_VARIANT=llvm')}--- app/build/zephyr_modules.txt
"laser":"${at('laser')}":"x"
--- app/Kconfig
config TOOLS
  def_string "$(ZEPHYR_TOOLCHAIN_VARIANT) $(ZEPHYR_LASER_MODULE_DIR)"`;
  const tools = (environment) => {
    const { kconfig } = choose(text, {}, environment).build;
    kconfig.read();
    return kconfig.current().outcomeOf(kconfig.current().model.find('TOOLS')).value;
  };
  assert.deepEqual([tools({}), tools({ toolchain: 'host' })], [`llvm ${at('laser')}`, `host ${at('laser')}`]);
});

test("sysbuild's folder gives the options of the image that is this application", () => {
  const text = `--- app/build/CMakeCache.txt\nCMAKE_HOME_DIRECTORY:INTERNAL=${at('zephyr/share/sysbuild')}
--- app/build/domains.yaml
--- app/build/app_sysbuild_cache.txt
EXTRA_CONF_FILE:UNINITIALIZED=a.conf
app_EXTRA_DTC_OVERLAY_FILE:UNINITIALIZED=a.overlay
boot_EXTRA_CONF_FILE:UNINITIALIZED=b.conf
SYSBUILD_MAIN_APP:BOOL=True
${cache('CACHED_BOARD=anvil\nSYSBUILD_CACHE=x', 'app/build/app')}${cache(`CACHED_BOARD=${FORGE}`, 'app/build/boot', at('boot'))}`;
  assert.equal(summary(text), 'anvil/a1 build-folder a.overlay prj.conf a.conf');
});

test("a file named for a board gets the options of that board's folder, and an extra file joins them", () => {
  for (const name of ['boards/anvil.overlay', 'b.overlay']) {
    const { service, file } = open(`--- app/${name}\n&brim { };\n${FULL}`, { base });
    assert.deepEqual(service.diagnose(file), []);
    assert.ok(service.buildStatus(file).files.some(({ path }) => path === at('app/a.overlay')));
  }
});

test('its own variables and CONFIG_ entries count', () => {
  const own = lists('if(WITH_HAT)\nset(SHIELD hat)\nendif()');
  const { plan, kconfig } = choose(own + cache('CACHED_BOARD=anvil\nWITH_HAT=ON\nCLI_CONFIG_LOG=y')).build;
  kconfig.read();
  const log = kconfig.current().outcomeOf(kconfig.current().model.find('LOG'));
  assert.deepEqual([plan.shields, log.value, plan.unread], [['hat'], 'y', []]);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { splitFiles } from '../fixtures/memory-disk';
import { WITH_SYSBUILD, MCUBOOT } from '../fixtures/sysbuild';
import { loadForWindows, windowsDisk } from '../fixtures/windows';

const { LanguageService, FileHost, Uris, readSelections } = loadForWindows();

function start(text: string, environment = {}) {
  const files = new FileHost(windowsDisk({ ...WITH_SYSBUILD, ...splitFiles(text) }));
  const service = new LanguageService(files, { bindings: 'C:\\dtk\\bindings' }, environment);
  const open = (file, edited?) => service.setText(file, edited ?? files.read(file).text);
  const reports = (file) => {
    service.openFiles.choiceFor(file).build.kconfig.read();
    return service.diagnose(file).map(({ code, span }) => `${code} ${span.source.path}`);
  };
  return { service, open, reports };
}

const OVERLAY = 'c:\\Work\\app\\app.overlay';

test("a URI's drive letter has one case, and the client gets its own spelling back", () => {
  const uris = new Uris();
  assert.equal(uris.pathOf('file:///C:/Work/app/app.overlay'), OVERLAY);
  assert.equal(uris.pathOf('file:///c%3A/Work/app/app.overlay'), OVERLAY);
  assert.equal(uris.uriOf('C:\\Work\\app\\app.overlay'), 'file:///c%3A/Work/app/app.overlay');
  assert.equal(uris.pathOf('file://server/share/a.dts'), '\\\\server\\share\\a.dts');
});

test('devicetree and Kconfig are read, with a pick that was stored in another spelling', () => {
  const { service, open, reports } = start(
    '--- app/app.overlay\n&uatr0 { };\n--- app/prj.conf\nCONFIG_LOG=y\nCONFIG_NO=y',
  );
  service.configure({ selections: readSelections({ 'C:/Work/app': { board: 'anvil' } }) });
  open(OVERLAY);
  assert.equal(service.buildStatus(OVERLAY).boardOrigin, 'picked');
  assert.deepEqual(reports(OVERLAY), [`undefined-label ${OVERLAY}`, 'undefined-symbol c:\\Work\\app\\prj.conf']);
});

test('a cache with another case and either slash is ours', () => {
  const { service, open, reports } = start(`--- app/app.overlay\n&mine { };
--- app/more/a.overlay\n/ { };
--- laser/zephyr/module.yml\nname: laser
--- app/first.overlay\n/ { mine: mine { }; };
--- app/build/CMakeCache.txt
APPLICATION_SOURCE_DIR:PATH=C:/work/App
ZEPHYR_BASE:PATH=C:/work/zephyr
CACHED_BOARD:STRING=anvil
DTC_OVERLAY_FILE:STRING=C:\\work\\App\\first.overlay;app.overlay
EXTRA_DTC_OVERLAY_FILE:UNINITIALIZED=more\\a.overlay
EXTRA_ZEPHYR_MODULES:UNINITIALIZED=C:\\Work\\laser`);
  open(OVERLAY);
  const { files, zephyrBase } = service.buildStatus(OVERLAY);
  assert.equal(zephyrBase, 'c:\\Work\\zephyr');
  assert.deepEqual(
    files.filter(({ path }) => path.endsWith('.overlay')).map(({ path }) => path),
    ['c:\\Work\\app\\first.overlay', OVERLAY, 'c:\\Work\\app\\more\\a.overlay'],
  );
  assert.equal(service.openFiles.scopeOf(OVERLAY).project.modules[0].name, 'laser');
  assert.deepEqual(reports(OVERLAY), []);
});

test("a buffer counts in a Zephyr that ZEPHYR_BASE spells otherwise, and stays the vendor's", () => {
  const { service, open, reports } = start('--- app/app.overlay\n&uart9 { };', { zephyrBase: 'C:\\WORK\\zephyr' });
  const soc = 'c:\\Work\\zephyr\\dts\\arm\\acme\\a1.dtsi';
  open(OVERLAY);
  assert.equal(reports(OVERLAY).length, 1);
  open(soc, service.openFiles.sourceOf(soc).text.replace('uart2:', 'uart9:'));
  assert.deepEqual(reports(OVERLAY), []);
  assert.ok(service.openFiles.choiceFor(OVERLAY).build.current().isVendor(soc));
});

test('a name in the wrong case is applied there, and a misspelt one is not', () => {
  const { open, reports } = start('--- app/boards/Anvil.overlay\n/ { };\n--- app/boards/forge2000_dk.overlay\n/ { };');
  const [applied, misspelt] = ['Anvil', 'forge2000_dk'].map((name) => `c:\\Work\\app\\boards\\${name}.overlay`);
  for (const file of [applied, misspelt]) open(file);
  assert.deepEqual(reports(applied), [`file-not-applied ${misspelt}`]);
});

test("a manifest's backslashes and sysbuild's files are understood", () => {
  const moved = MCUBOOT.replaceAll('--- mcuboot/', '--- boot/mcuboot/').replace(
    'mcuboot }',
    "mcuboot, path: 'boot\\mcuboot' }",
  );
  const { open, reports } = start(`--- app/sysbuild/mcuboot.conf\nCONFIG_BOOT_SERIAL=y\nCONFIG_NO=y\n${moved}`);
  const file = 'c:\\Work\\app\\sysbuild\\mcuboot.conf';
  open(file);
  assert.deepEqual(reports(file), [`undefined-symbol ${file}`]);
});

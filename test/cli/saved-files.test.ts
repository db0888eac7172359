import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { installationAt } from '../../server/src/features/installation';
import { LanguageService } from '../../server/src/features/service';
import { placeOf } from '../../server/src/features/place';
import { asPlainUtf8 } from '../../server/src/text/encoding';
import { FileHost } from '../../server/src/text/file-host';
import { dtk } from '../fixtures/command-line';
import { startServer } from '../fixtures/lsp-client';
import { at, MemoryDisk, PROJECT_ROOT, splitFiles } from '../fixtures/memory-disk';
import { KERNEL } from '../fixtures/kernel-tree';
import { realWorkspace } from '../fixtures/real-folder';
import { BINDINGS, BOARDS, SCHEMA_TREE_TEXT } from '../fixtures/schemas';
import { runOn } from '../fixtures/shell';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const latin1 = (text) => Buffer.from(text, 'latin1');
const marked = (bytes) => Buffer.concat([Buffer.from('\uFEFF'), Buffer.from(bytes)]);
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

/** Each with the troubles that it has, the one to be named first. */
const VARIANTS = {
  'a byte-order mark': [marked, 'mark'],
  'UTF-16 and CRLF': [(text) => utf16(text.replaceAll('\n', '\r\n')), 'utf16'],
  'Latin-1': [latin1, 'latin1'],
  'a mark and Latin-1': [(text) => marked(latin1(text)), 'latin1', 'mark'],
  'mixed line ends and no last one': [(text) => text.replace(/\n(.*\n)/g, '\r\n$1').trimEnd()],
};
const WORDS = { mark: /byte-order mark/, utf16: /UTF-16/, latin1: /not saved as UTF-8/ };

const APP = 'my prøjekt';
const BOARD = `${APP}/boards/acme/forge`;
/** Every file has a part in the result, and several have a mistake that must stay where it is. */
const ZEPHYR = {
  ...WORKSPACE,
  ...splitFiles(`
--- .west/config
[manifest]
path = manifest
--- manifest/west.yml
manifest:
  projects:
    - name: zephyr
--- manifest/zephyr/module.yml
name: extras
build:
  kconfig: Kconfig.extras
--- manifest/Kconfig.extras
config EXTRA
  bool "Extra"
--- ${APP}/CMakeLists.txt
set(EXTRA_CONF_FILE more.conf)
find_package(Zephyr)
target_sources(app PRIVATE main.c)
--- ${APP}/main.c
void *port = DEVICE_DT_GET(DT_NODELABEL(uart1));
--- ${APP}/prj.conf
CONFIG_LOGG=y
CONFIG_VALVES=3
CONFIG_EXTRA=y
--- ${APP}/more.conf
CONFIG_MAIN_STACK_SIZE=512
--- ${APP}/Kconfig
config VALVES
  int "Valves" \\
    if EXTRA
  help
    How many.
source "Kconfig.zephyr"
--- ${APP}/app.overlay
&uart0 { data-bits = <9>; };
#include "flow rate.h"
/ { valve { compatible = "acme,valve"; flow = <FLOW>; }; };
/include/ "plain.dtsi"
--- ${APP}/flow rate.h
#define FLOW \\
  12
--- ${APP}/plain.dtsi
&uart0 { parity = "odd"; };
--- ${APP}/dts/bindings/valve.yaml
compatible: acme,valve
description: |
  A valve.
properties:
  flow:
    type: int
    const: 11
--- ${BOARD}/board.yml
board:
  name: forge
  socs:
    - name: a1
--- ${BOARD}/forge.dts
/dts-v1/;
#include <acme/a1.dtsi>
&uart0 { status = "okay"; current-speed = <300>; };
--- ${BOARD}/forge_defconfig
CONFIG_SERIAL=y
`),
};
const DEFCONFIG = 'linux/arch/arm64/configs/defconfig';
const LINUX = {
  ...KERNEL,
  ...splitFiles(SCHEMA_TREE_TEXT),
  [DEFCONFIG]: 'CONFIG_CORES=9\nCONFIG_BELTT=y\n',
  [`${BOARDS}/mine.dts`]: '/dts-v1/;\n/ { pump { compatible = "acme,deep-pump"; }; };\n',
};

const ALL = { mark: 'error', latin1: 'error', utf16: 'error' };
const PYTHON = { latin1: 'error', utf16: 'error' };
const ONLY_UTF16 = { utf16: 'error' };
const METADATA = { ...PYTHON, latin1: path.sep === '/' ? 'error' : 'warning' };

/** The file, what its real reader makes of each trouble, and whether it can be named to `check` and served. */
const KINDS = [
  [`${APP}/app.overlay`, ONLY_UTF16, 'served'],
  [`${APP}/flow rate.h`, ONLY_UTF16],
  [`${APP}/plain.dtsi`, ALL],
  [`${BOARD}/forge.dts`, ONLY_UTF16],
  [`${APP}/prj.conf`, ALL, 'served'],
  [`${BOARD}/forge_defconfig`, ALL],
  [`${APP}/Kconfig`, ALL, 'served'],
  [`${APP}/dts/bindings/valve.yaml`, PYTHON],
  [`${APP}/dts/bindings/valve.yaml`, PYTHON, 'served'],
  ['manifest/west.yml', PYTHON],
  ['manifest/zephyr/module.yml', METADATA],
  [`${BOARD}/board.yml`, METADATA],
  ['.west/config', ALL],
  [`${APP}/CMakeLists.txt`, ONLY_UTF16],
  [`${APP}/main.c`, { utf16: 'warning' }, 'served'],
  [`${BOARDS}/mine.dts`, ONLY_UTF16, 'served'],
  [DEFCONFIG, { mark: 'warning', utf16: 'warning' }, 'served'],
  ['linux/drivers/Kconfig', { mark: 'warning', utf16: 'error' }, 'served'],
  [`${BINDINGS}/misc/acme,pump.yaml`, { latin1: 'warning', utf16: 'warning' }, 'served'],
];

const isOfEncoding = ({ message }) => /UTF-8/.test(message);

async function byCommandLine(disk, name, isServed) {
  const build = name.startsWith('linux') ? [] : ['-b', 'forge'];
  const { stdout, stderr } = await runOn(disk, 'check', isServed ? name : APP, ...build, '--format', 'json');
  assert.ok(stdout, stderr);
  const config = isServed || /\.(h|dtsi?|yaml)$/.test(name) ? '' : (await runOn(disk, 'config', APP, ...build)).stdout;
  return { config, found: JSON.parse(stdout).diagnostics };
}

/** An editor hands over the text with no trace of its encoding. */
async function byServer(disk, name, text) {
  const service = new LanguageService(new FileHost(disk), installationAt(PROJECT_ROOT), {});
  const isCompanion = !service.openFiles.claims(at(name));
  const keeper = isCompanion ? service.companions : service;
  service.setText(at(name), text);
  if (!isCompanion) service.openFiles.choiceFor(at(name)).build.kconfig.read();
  const found = keeper.diagnose(at(name));
  return { found: found.map(({ span, severity, message }) => ({ ...placeOf(span), severity, message })) };
}

for (const [name, verdicts, isServed] of KINDS) {
  test(`${name} gives one result however it is saved${isServed ? ', also when open' : ''}`, async () => {
    const base = name.startsWith('linux') ? LINUX : ZEPHYR;
    const comment = /\.(c|h|dtsi?|overlay)$/.test(name) ? '/* Größe */' : '# Größe';
    const text = base[name].replace('\n', `\n${comment}\n`).replace(`\\\n${comment}`, '\\');
    const clean = text.includes(comment) ? text : `${comment}\n${text}`;
    const results = async (bytes) => {
      const disk = new MemoryDisk({ ...base, [name]: bytes });
      const opened = isServed && (await byServer(disk, name, asPlainUtf8(Buffer.from(bytes)).toString()));
      return [await byCommandLine(disk, name, isServed), opened || []].flat();
    };
    const expected = await results(clean);
    for (const [variant, [save, ...troubles]] of Object.entries(VARIANTS)) {
      const trouble = troubles.find((each) => verdicts[each]);
      for (const [index, { found, ...rest }] of (await results(save(clean))).entries()) {
        assert.deepEqual({ ...rest, found: found.filter((each) => !isOfEncoding(each)) }, expected[index], variant);
        assert.deepEqual(
          found
            .filter(isOfEncoding)
            .map(({ file, severity, message }) => [file, severity, WORDS[trouble]?.test(message)]),
          trouble ? [[at(name), verdicts[trouble], true]] : [],
          variant,
        );
      }
    }
  });
}

test('every file of that workspace counts', async () => {
  const { config, found } = await byCommandLine(new MemoryDisk(ZEPHYR), APP, false);
  for (const line of ['VALVES=3', 'EXTRA=y', 'MAIN_STACK_SIZE=512', 'SERIAL=y']) assert.ok(config.includes(line), line);
  assert.deepEqual(
    found.map(({ file, line, code }) => `${path.basename(file)}:${line} ${code}`),
    [
      'app.overlay:1 invalid-value',
      'app.overlay:3 invalid-value',
      'prj.conf:1 undefined-symbol',
      'main.c:1 node-disabled',
    ],
  );
});

async function checked(files, ...flags) {
  const disk = new MemoryDisk({ ...WORKSPACE, ...files });
  const result = await runOn(disk, 'check', 'app', '-b', 'anvil', '--format', 'json', ...flags);
  const found = result.stdout ? JSON.parse(result.stdout).diagnostics : [];
  return { ...result, disk, places: found.map(({ line, column, code }) => `${line}:${column} ${code}`) };
}

test('a stray byte in devicetree matters only where the preprocessor passes it on', async () => {
  const harmless = '// "é"\n#if 0\n"é"\n#endif\n#define UNUSED "é"\n/* é\n é */\n';
  assert.deepEqual((await checked({ [OVERLAY]: latin1(harmless) })).places, []);
  assert.deepEqual((await checked({ [OVERLAY]: latin1(`${harmless}/ { model = "//é"; };`) })).places, [
    '8:16 syntax-error',
  ]);
  const mixed = Buffer.concat([Buffer.from('/ { model = "é"; };'), latin1('// é')]);
  assert.deepEqual((await checked({ [OVERLAY]: mixed })).places, []);
});

test('a binding that no node has stops the build too', async () => {
  const binding = latin1('compatible: acme,spare\ndescription: 5 °C\n');
  assert.deepEqual((await checked({ 'app/dts/bindings/spare.yaml': binding })).places, ['2:16 invalid-binding']);
});

test('--fix drops a mark that stops the build, and changes no encoding', async () => {
  const { disk, places, stderr } = await checked(
    {
      '.west/config': marked(WORKSPACE['.west/config']),
      'app/prj.conf': marked('CONFIG_LOG = y\r\n'),
      'app/Kconfig': latin1('# é\nsource "Kconfig.zephyr"\n'),
      [OVERLAY]: utf16('&uart0 { parity = "odd" };'),
    },
    '--fix',
  );
  assert.match(stderr, /prj.conf: Remove the byte-order mark/);
  assert.equal(disk.text('.west/config'), WORKSPACE['.west/config']);
  assert.equal(disk.text('app/prj.conf'), 'CONFIG_LOG=y\r\n');
  assert.deepEqual(disk.read(at(OVERLAY)), utf16('&uart0 { parity = "odd"; };'));
  assert.deepEqual(places, ['1:1 syntax-error', '1:3 syntax-error']);
});

test('a fix that a Latin-1 file cannot hold leaves it as it was', async () => {
  const overlay = latin1('/* é */ / { load { compatible = "acme,load"; unit = "kiloohm-"; }; };');
  const binding =
    'compatible: acme,load\ndescription: A load.\nproperties:\n  unit: { type: string, enum: [kiloohmΩ] }';
  const { disk, status, stderr } = await checked(
    { [OVERLAY]: overlay, 'app/dts/bindings/load.yaml': binding },
    '--fix',
  );
  assert.match(stderr, /is as it was: its encoding has no "Ω"/);
  assert.deepEqual([status, disk.read(at(OVERLAY))], [2, overlay]);
});

test('a line that a fix adds does not run into a last line with no newline', async () => {
  const overlay = '&spi0 { radio@0 { compatible = "acme,radio"; reg = <0>; }; }; // last';
  const { disk } = await checked(
    {
      [OVERLAY]: overlay,
      'zephyr/boards/acme/anvil/anvil_defconfig': 'CONFIG_GPIO=y',
      'app/prj.conf': '# Mine\r\nCONFIG_LOG=y',
      'app/Kconfig': '# Mine\r\n# too',
    },
    '--fix',
  );
  assert.equal(disk.text('app/Kconfig'), '# Mine\r\n# too\r\nsource "Kconfig.zephyr"\r\n');
  assert.match(disk.text('app/prj.conf'), /^# Mine\r\nCONFIG_LOG=y\r\n(\r\n)?CONFIG_WIRELESS=y(\r\n)?$/);
});

test('conversion keeps what is UTF-8, and takes the rest for Windows-1252', () => {
  assert.equal(
    asPlainUtf8(marked(Buffer.concat([Buffer.from('é温😀'), latin1(' é \x80 \x9f')]))).toString(),
    'é温😀 é € Ÿ',
  );
});

test('--fix keeps permissions and links, and leaves no other file', { skip: path.sep !== '/' }, (t) => {
  const { top, write, read } = realWorkspace(t, '');
  write('common/prj.conf', marked('CONFIG_LOG=y\n'));
  const [real, link] = ['common', 'app'].map((folder) => path.join(top, folder, 'prj.conf'));
  fs.chmodSync(real, 0o664);
  fs.rmSync(link);
  fs.symlinkSync(real, link);
  assert.equal(dtk(top, 'check app -b anvil --fix').status, 0);
  assert.deepEqual(
    [read('common/prj.conf'), fs.statSync(real).mode & 0o777, fs.readdirSync(path.dirname(real))],
    ['CONFIG_LOG=y\n', 0o664, ['prj.conf']],
  );
});

test('the quick fix converts the saved file, and not the buffer', { timeout: 60_000 }, async (t) => {
  const server = await startServer(t, '&uart0 {};');
  const run = (name) =>
    server.connection.sendRequest('workspace/executeCommand', {
      command: 'dtk.saveAsUtf8',
      arguments: [server.uriOf(name)],
    });
  server.write('app/prj.conf', latin1('# é\r\nCONFIG_LOG=y\r\n'));
  server.write('app/image.bin', latin1('\xff'));
  await server.open('app/prj.conf');
  const [{ range }] = await server.diagnostics('app/prj.conf', 'syntax-error');
  assert.deepEqual(range.start, { line: 0, character: 2 });
  const [{ edit, command }] = await server.ask('textDocument/codeAction', 'app/prj.conf', { range, context: {} });
  assert.deepEqual(
    [edit, command.command, command.arguments],
    [undefined, 'dtk.saveAsUtf8', [server.uriOf('app/prj.conf')]],
  );
  await run('app/image.bin');
  await run('app/prj.conf');
  await server.diagnostics('app/prj.conf');
  assert.deepEqual([server.read('app/prj.conf'), server.read('app/image.bin')], ['# é\r\nCONFIG_LOG=y\r\n', '\uFFFD']);
});

test('an emoji before the cursor shifts nothing', { timeout: 60_000 }, async (t) => {
  const line = '/* 😀😀 */ &uart0 { data-bits = <9>; };';
  const server = await startServer(
    t,
    `${line}\n--- app/Kconfig\nsource "Kconfig.zephyr"\nconfig A\n  bool "😀😀" if LOG`,
  );
  await server.open(OVERLAY);
  const [{ range }] = await server.diagnostics(OVERLAY, 'invalid-value');
  assert.equal(line.slice(range.start.character, range.end.character), '9');
  await server.open('app/Kconfig');
  for (const [name, position, words] of [
    [OVERLAY, { line: 0, character: line.indexOf('uart0') }, /uart@500/],
    ['app/Kconfig', { line: 2, character: 17 }, /Collects messages/],
  ])
    assert.match((await server.ask('textDocument/hover', name, { position })).contents.value, words);
});

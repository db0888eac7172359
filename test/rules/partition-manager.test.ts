import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { APP_CORE, NORDIC, NORDIC_3 } from '../fixtures/nordic';
import { runOn } from '../fixtures/shell';

const ON = '--- app/prj.conf\nCONFIG_BOOTLOADER_MCUBOOT=y\n';
const EXTERNAL = '--- app/app.overlay\n/ { chosen { nordic,pm-ext-flash = &chip; }; };\n';

const run = (text: string, args: string[], base = NORDIC) => runOn(new MemoryDisk({ ...base, ...splitFiles(text) }), ...args);

async function reports(text: string, flags: string[] = [], base = NORDIC) {
  const { stdout } = await run(text, ['check', 'app', '-b', APP_CORE, '--format', 'json', ...flags], base);
  return JSON.parse(stdout).diagnostics.map(({ file, line, severity, code, message }) => {
    assert.equal(code, 'partition-layout', message);
    return `${file.split(/[\\/]/).at(-1)}:${line} ${severity}: ${message}`;
  });
}

/** One partition a line: its name, address and size, and then any other keys. */
const layout = (...lines: string[]) =>
  lines
    .map((line) => line.replace(/^(\S+) (\S+) (\S+) ?(.*)/, '$1: { address: $2, size: $3, $4 }\n'))
    .join('');
const inStatic = (...lines: string[]) => reports(`${ON}${EXTERNAL}--- app/pm_static.yml\n${layout(...lines)}`);

const SOUND = [
  'boot 0x0 0x8000',
  'pad 0x8000 0x200',
  'app 0x8200 0x17e00',
  'slot0 0x8000 0x18000 span: [pad, app]',
  'slot1 0x20000 0x1c000',
  'settings 0x3c000 0x4000',
  'shared_sram 0x20000000 0x1000',
  'logs 0x0 0x1000 region: external_flash',
];

test('a sound layout gets no report', async () => {
  assert.deepEqual(await inStatic(...SOUND), []);
  assert.deepEqual(await inStatic('settings 0x3c000 0x4000', 'alias 0x3c000 0x4000'), []);
  assert.deepEqual(await inStatic('settings 0x3e000 0x2000', 'EMPTY_0 0x3c000 0x4000'), []);
});

test('an overlap is an error where Partition Manager stops, and a warning where it goes on', async () => {
  assert.deepEqual(await inStatic('slot1 0x20000 0x1d000', 'settings 0x3c000 0x4000'), [
    "pm_static.yml:2 error: settings (0x3c000 to 0x3ffff) overlaps slot1 (0x20000 to 0x3cfff). Writing to one destroys the other's data.",
  ]);
  assert.match((await inStatic('settings 0x3c000 0x4000', 'keys 0x3f000 0x1000'))[0], /^pm_static.yml:2 warning: keys .* overlaps settings/);
});

test('so is a partition past the end of its region', async () => {
  assert.deepEqual(await inStatic('settings 0x3c000 0x5000'), [
    'pm_static.yml:1 error: settings ends 4 KiB past the end of flash_primary, which has 256 KiB.',
  ]);
  assert.deepEqual(await inStatic('logs 0x0 0x101000 region: external_flash'), [
    'pm_static.yml:1 warning: logs ends 4 KiB past the end of external_flash, which has 1 MiB.',
  ]);
  assert.deepEqual(await inStatic('shared 0x0 0x1000 region: sram_primary'), [
    'pm_static.yml:1 error: shared starts before sram_primary, which is at 0x20000000.',
  ]);
});

test('a second gap, or none, stops it', async () => {
  assert.match((await inStatic('settings 0x3a000 0x4000'))[0], /:1 error: Nothing covers the 8 KiB from 0x3e000 to 0x3ffff\. .* one gap/);
  assert.match((await inStatic('all 0x0 0x40000'))[0], /:1 error: .* leave no room for app\.$/);
  assert.match((await inStatic('logs 0x1000 0x1000 region: external_flash'))[0], /:1 error: .* packed from its start/);
});

test('a span must cover its members and cut no other partition, and the numbers of app are not used', async () => {
  const base = ['pad 0x0 0x200', 'slot1 0x20000 0x20000'];
  assert.match((await inStatic(...base, 'slot0 0x200 0x1fe00 span: [pad, app]'))[0], /:3 warning: slot0 .* does not cover pad/);
  assert.match((await inStatic(...base, 'slot0 0x0 0x21000 span: [pad, app]'))[0], /:3 warning: slot0 .* reaches into slot1/);
  assert.match((await inStatic(...base, 'app 0x200 0x21000'))[0], /:3 info: app .* gives app what is left/);
});

test('what is half typed gets one plain report', async () => {
  const only = async (text: string) => (await reports(`${ON}--- app/pm_static.yml\n${text}`)).join('|');
  assert.match(await only('settings:\n  size: 0x4000\n'), /^pm_static.yml:1 error: settings needs a number for both[^|]*$/);
  assert.match(await only('settings: [\n'), /^[^|]* error: This is not valid YAML[^|]*$/);
  assert.match(await only('# Nothing yet.\n'), /^[^|]* names no partition\.$/);
  assert.match(await only(layout('logs 0x0 0x1000 region: external_flash')), /warning: logs is left out: .* nordic,pm-ext-flash\.$/);
});

test("the SDK's own script picks the file", async () => {
  const files = ['pm_static', 'pm_static_duo', 'pm_static_debug', 'pm_mine'].map((name) => `--- app/${name}.yml\n${layout('all 0x0 0x40000')}`);
  const taken = async (...flags: string[]) => (await reports(ON + files.join(''), flags)).map((each) => each.split(':')[0]);
  assert.deepEqual(await taken(), ['pm_static_duo.yml']);
  assert.deepEqual(await taken('--file-suffix', 'debug'), ['pm_static_debug.yml']);
  assert.deepEqual(await taken('-DPM_STATIC_YML_FILE=pm_mine.yml'), ['pm_mine.yml']);

  const named = await run(ON + files.join(''), ['check', 'app/pm_static_debug.yml', '-b', APP_CORE]);
  assert.match(named.stdout, /leave no room/);
  const passedOver = await run(ON + files.join(''), ['check', 'app/pm_static.yml', '-b', APP_CORE]);
  assert.match(passedOver.stderr, /is not taken by a build for duo/);
});

test('a static file starts Partition Manager by itself only where there are child images', async () => {
  const text = `--- app/pm_static.yml\n${layout('all 0x0 0x40000')}`;
  assert.equal((await reports(text)).length, 1);
  assert.deepEqual(await reports(text, [], NORDIC_3), []);
});

test("the devicetree's partitions are said once to be unused, and their overlaps no longer matter", async () => {
  const overlay = '--- app/app.overlay\n&code { reg = <0 0x9000>; };\n&storage { reg = <0x8000 0x2000>; };\n';
  assert.match((await reports(overlay))[0], /overlaps/);
  const unused = "Partition Manager lays out the flash in this build, so the devicetree's partitions are not used.";
  assert.deepEqual(await reports(ON + overlay), [`app.overlay:1 warning: ${unused} To fix a partition's place, put it in pm_static.yml.`]);
  assert.deepEqual(await reports(`${ON}${overlay}--- app/pm_static.yml\n${layout(SOUND[0])}`), [
    `app.overlay:1 info: ${unused} pm_static.yml fixes the layout.`,
  ]);
});

test('the topology has the fixed partitions, and the gap as what the build places', async () => {
  const text = `${ON}${EXTERNAL}--- app/pm_static.yml\n${layout(...SOUND)}`;
  const { memory } = JSON.parse((await run(text, ['topology', 'app', '-b', APP_CORE, '--format', 'json'])).stdout);
  const rows = (name: string) =>
    memory.find((each) => each.name === name).partitions.map((each) => `${each.depth} ${each.isDynamic ? '?' : each.name} ${each.offset} ${each.size}`);
  assert.deepEqual(memory[0].laidOutBy, { tool: 'Partition Manager', file: 'pm_static.yml' });
  assert.deepEqual(rows('flash0'), [
    '0 boot 0x0 0x8000',
    '0 slot0 0x8000 0x18000',
    '1 pad 0x8000 0x200',
    '1 ? 0x8200 0x17e00',
    '0 slot1 0x20000 0x1c000',
    '0 settings 0x3c000 0x4000',
  ]);
  assert.deepEqual(rows('sram0'), ['0 shared_sram 0x0 0x1000', '0 ? 0x1000 0xf000']);
  assert.deepEqual(rows('chip'), ['0 logs 0x0 0x1000', '0 ? 0x1000 0xff000']);
});

test('an open static file is checked as it is typed, in a build that takes it', async () => {
  const { service } = open(`${ON}--- app/boards/duo_d2_cpuapp.conf\n--- app/pm_static_debug.yml\n`, { base: NORDIC });
  const file = at('app/pm_static_debug.yml');
  const after = (text: string) => {
    service.setText(file, text);
    return service.companions.diagnose(file).map(({ message }) => message);
  };
  // The first look starts the reading of Kconfig.
  for (let turns = 0; turns < 1000 && after(layout('all 0x0 0x40000')).length === 0; turns++) await new Promise(setImmediate);
  assert.match(after(layout('settings 0x3c000 0x5000'))[0], /past the end/);
  assert.deepEqual(after(layout('settings 0x3c000 0x4000')), []);
});

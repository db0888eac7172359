import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HARDWARE } from '../fixtures/hardware';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { SYSBUILD_CMAKE, WITH_SYSBUILD } from '../fixtures/sysbuild';

function workspace(text = '', without = /^$/) {
  const files = { ...WITH_SYSBUILD, ...splitFiles(SYSBUILD_CMAKE), ...(text && splitFiles(text)) };
  const disk = new MemoryDisk(Object.fromEntries(Object.entries(files).filter(([name]) => !without.test(name))));
  const run = (line: string) => runOn(disk, ...line.split(' '), '--board', 'anvil');
  return {
    run,
    read: (name) => disk.read(at(name)).toString(),
    option: async (name, flags = '--sysbuild') =>
      new RegExp(`^CONFIG_${name}=(.*)`, 'm').exec((await run(`config app ${flags}`.trim())).stdout)?.[1],
    reports: async (flags = '') =>
      JSON.parse((await run(`check app --format json ${flags}`.trim())).stdout).diagnostics.map(
        ({ code, image, message }) => `${image ?? 'main'} ${code}: ${message}`,
      ),
  };
}

const REMOTE = `--- app/sysbuild.cmake
ExternalZephyrProject_Add(APPLICATION radio SOURCE_DIR \${APP_DIR}/remote BOARD \${SB_CONFIG_RADIO_BOARD})
--- app/Kconfig.sysbuild
source "share/sysbuild/Kconfig"
config RADIO_BOARD
  string
  default "bellows/twin/little" if $(BOARD) = "anvil"
--- app/remote/CMakeLists.txt
find_package(Zephyr)
--- app/remote/prj.conf
`;

test('each image gets the options that sysbuild forces, and config uses sysbuild only when west would', async () => {
  const { option, run } = workspace();
  assert.deepEqual([await option('BOOT_OFFSET'), await option('BOOT_OFFSET', '')], ['0xc000', '0x0']);
  assert.match((await run('config app')).stderr, /without sysbuild.*--sysbuild/);
  assert.equal(await option('SPEED_OPTIMIZATIONS', '--domain mcuboot -DSB_CONFIG_QUICK_IMAGES=y'), 'y');
  const told = workspace('--- .west/config\n[manifest]\npath = zephyr\n[build]\nsysbuild = true');
  assert.deepEqual(
    [await told.option('BOOT_OFFSET', ''), await told.option('BOOT_OFFSET', '--no-sysbuild')],
    ['0xc000', '0x0'],
  );
});

test('a variable is for the main image, or for the one whose name it starts with', async () => {
  const { option } = workspace('--- app/log.conf\nCONFIG_LOG=y');
  const [main, boot] = ['-DEXTRA_CONF_FILE=log.conf', `-Dmcuboot_EXTRA_CONF_FILE=${at('app/log.conf')}`];
  const logs = async (flag) => [
    await option('LOG', `--sysbuild ${flag}`),
    await option('LOG', `--domain mcuboot ${flag}`),
  ];
  assert.deepEqual(await logs(main), ['y', undefined]);
  assert.deepEqual(await logs(boot), [undefined, 'y']);
  assert.deepEqual(await logs('-Dmcuboot_CONFIG_LOG=y'), [undefined, 'y']);
});

test("the application's and a module's CMake for sysbuild take part", async () => {
  const { option } = workspace(`--- app/sysbuild.cmake
set(app_EXTRA_CONF_FILE \${APP_DIR}/log.conf CACHE INTERNAL "")
--- app/log.conf\nCONFIG_LOG=y
--- mcuboot/zephyr/module.yml\n{ name: mcuboot, build: { sysbuild-cmake: more } }
--- mcuboot/more/CMakeLists.txt\nset_config_int(app CONFIG_MAIN_STACK_SIZE 512)`);
  assert.deepEqual([await option('LOG'), await option('MAIN_STACK_SIZE')], ['y', '512']);
});

test("an image's board may come from sysbuild's Kconfig, for --domain and for the image's files", async () => {
  const { run } = workspace(`${REMOTE}--- app/sysbuild/radio.conf\nCONFIG_LOG=y`);
  for (const line of ['config app --domain radio', 'config app/sysbuild/radio.conf']) {
    const { stdout, stderr } = await run(line);
    assert.match(stdout, /^CONFIG_LOG=y/m);
    assert.match(stderr, /Board: bellows@1.2.0\/twin\/little\nSysbuild image: radio \(of app, mcuboot and radio\)/);
  }
});

test('check covers sysbuild itself and every image, unless one is named or sysbuild is off', async () => {
  const { reports } = workspace(`${REMOTE}CONFIG_A=y
--- app/sysbuild/mcuboot.conf\nCONFIG_B=y
--- app/sysbuild.conf\nSB_CONFIG_BOOTLOADER_MCUBOOT=y\nSB_CONFIG_C=y`);
  const images = async (flags) => (await reports(flags)).map((each) => each.replace(/:.*/, ''));
  assert.deepEqual(
    await images(''),
    ['sysbuild', 'mcuboot', 'radio'].map((name) => `${name} undefined-symbol`),
  );
  assert.deepEqual(await images('--domain radio'), ['main undefined-symbol']);
  assert.deepEqual(await images('--no-sysbuild'), []);
});

test('an assignment that sysbuild overrides is reported, with the option to set instead', async () => {
  const { reports } = workspace(`--- app/prj.conf\nCONFIG_GREETING="ho"\nCONFIG_BOOTLOADER_MCUBOOT=y
--- app/sysbuild/mcuboot.conf\nCONFIG_SPEED_OPTIMIZATIONS=y`);
  assert.deepEqual(await reports(), [
    'main overridden-assignment: This has no effect: sysbuild sets CONFIG_GREETING="hi". Set SB_CONFIG_GREETING="ho" in sysbuild.conf instead.',
    'mcuboot overridden-assignment: This has no effect: sysbuild sets CONFIG_SIZE_OPTIMIZATIONS=y. Set SB_CONFIG_QUICK_IMAGES=y in sysbuild.conf instead.',
  ]);
});

test("--fix edits the application's file for an image, and never adds what sysbuild would override", async () => {
  const { run, read, reports } = workspace(
    `--- app/sysbuild/mcuboot.conf\nCONFIG_SHELL_HISTORY=y\n--- app/prj.conf\nCONFIG_UPDATES=y`,
  );
  await run('check app --fix');
  assert.equal(read('app/sysbuild/mcuboot.conf').trim(), 'CONFIG_SHELL=y\nCONFIG_SHELL_HISTORY=y');
  assert.deepEqual([read('app/prj.conf').trim(), read('mcuboot/boot/zephyr/prj.conf')], ['CONFIG_UPDATES=y', '']);
  const off = '-DSB_CONFIG_BOOTLOADER_MCUBOOT=n';
  await run(`check app --fix ${off}`);
  assert.match(
    (await reports(off)).join(),
    /Sysbuild decides that. Set SB_CONFIG_BOOTLOADER_MCUBOOT=y in sysbuild.conf/,
  );
});

test('explain follows a value from an image to sysbuild, and back', async () => {
  const { run } = workspace();
  assert.match(
    (await run('explain app CONFIG_BOOT_OFFSET')).stdout,
    /CONFIG_BOOTLOADER_MCUBOOT is set to y by sysbuild.*\n +SB_CONFIG_BOOTLOADER_MCUBOOT is assigned y.*sysbuild.conf:1/,
  );
  assert.match(
    (await run('explain app SB_CONFIG_SMALL_IMAGES')).stdout,
    /image mcuboot, it gives CONFIG_SIZE_OPTIMIZATIONS=y/,
  );
});

const FROM_IMAGE = `--- app/sysbuild.cmake
sysbuild_get(size IMAGE mcuboot CACHE)
set_property(TARGET app APPEND_STRING PROPERTY CONFIG "CONFIG_MAIN_STACK_SIZE=\${size}\\n")
`;
const FOLDER = `--- app/build/CMakeCache.txt
--- app/build/domains.yaml
--- app/build/app_sysbuild_cache.txt
mcuboot_CONFIG_LOG:UNINITIALIZED=y
SYSBUILD_MAIN_APP:BOOL=True
--- app/build/app/CMakeCache.txt
CACHED_BOARD:STRING=anvil
SYSBUILD_CACHE:FILEPATH=x
ZEPHYR_TOOLCHAIN_VARIANT:INTERNAL=gnuarmemb
APPLICATION_SOURCE_DIR:PATH=${at('app')}
--- app/build/app/zephyr/.config.sysbuild
CONFIG_BOOTLOADER_MCUBOOT=y
CONFIG_MAIN_STACK_SIZE=4096
`;

test("a value that only another image's build gives leaves that one option in doubt", async () => {
  const { stdout, stderr } = await workspace(FROM_IMAGE).run('config app --sysbuild');
  assert.match(stdout, /BOOT_OFFSET=0xc000/);
  assert.match(stderr, /not known, and may be wrong: CONFIG_MAIN_STACK_SIZE\.\n$/);
});

test("a build folder asks for sysbuild, and its options and its images' variables count", async () => {
  const { option, run } = workspace(FROM_IMAGE + FOLDER);
  assert.match((await run('doctor app --domain mcuboot')).stdout, /^Toolchain +gnuarmemb/m);
  assert.deepEqual([await option('MAIN_STACK_SIZE', ''), await option('LOG', '--domain mcuboot')], ['4096', 'y']);
  assert.equal(await workspace(FOLDER, /share\/sysbuild\/CMakeLists/).option('BOOT_OFFSET', ''), '0xc000');
});

test('a broken sysbuild.cmake gets one report, and an image that is not there is named', async () => {
  const broken = await workspace('--- app/sysbuild.cmake\nif(A)').reports();
  assert.deepEqual(broken, ['main invalid-project-file: app/sysbuild.cmake:1 has no endif() for this if().']);
  const { stdout, status } = await workspace('', /^mcuboot\//).run('check app');
  assert.equal(status, 0);
  assert.match(stdout, /The image mcuboot was not checked.*west update mcuboot/);
});

test('a guessed build takes the fragment that its test scenario gives to sysbuild', async () => {
  const disk = new MemoryDisk({
    ...WITH_SYSBUILD,
    ...splitFiles(`${SYSBUILD_CMAKE}--- app/greeting.conf\nSB_CONFIG_GREETING="ho"
--- app/sample.yaml\ntests: { one: { integration_platforms: [anvil], extra_args: SB_CONF_FILE=greeting.conf } }`),
  });
  assert.match((await runOn(disk, 'config', 'app', '--sysbuild')).stdout, /^CONFIG_GREETING="ho"/m);
});

test("a variant has its original's configuration, and is not checked again", async () => {
  const { option, reports } = workspace(`--- app/sysbuild.cmake
ExternalZephyrProject_Add(APPLICATION second SOURCE_DIR \${APP_DIR})
set_property(TARGET second APPEND PROPERTY _EP_CMAKE_ARGS -DPRELOAD_BINARY_DIR=\${CMAKE_BINARY_DIR}/app)
--- app/prj.conf\nCONFIG_UPDATES=y`);
  assert.deepEqual([await option('UPDATES', '--domain second'), await reports()], ['y', []]);
});

test("an image's file is seen with a board of the application that has this image", async () => {
  const onlyForAnvil = REMOTE.replace(
    /ExternalZephyrProject_Add.*/,
    (call) => `if(SB_CONFIG_RADIO_BOARD)\n${call}\nendif()`,
  );
  const disk = new MemoryDisk({
    ...WITH_SYSBUILD,
    ...splitFiles(`${SYSBUILD_CMAKE}${onlyForAnvil}--- app/sysbuild/radio.conf\nCONFIG_LOG=y
--- app/sample.yaml\ntests: { one: { integration_platforms: [forge2000dk/f1000, anvil] } }`),
  });
  assert.match((await runOn(disk, 'config', 'app/sysbuild/radio.conf')).stderr, /Board: bellows/);
});

test('a file that sysbuild.cmake hands to an image is seen in that image, whatever its name', async () => {
  const { run } = workspace(`--- app/sysbuild.cmake
set(mcuboot_EXTRA_CONF_FILE \${APP_DIR}/loader.conf CACHE INTERNAL "")
--- app/loader.conf\nCONFIG_BOOT_SERIAL=y`);
  const { status, stderr } = await run('check app/loader.conf');
  assert.deepEqual([status, /Sysbuild image: (\w+)/.exec(stderr)[1]], [0, 'mcuboot']);
});

test('an image that may be added is named, and costs the others nothing', async () => {
  const { run, option } = workspace(`--- app/sysbuild.cmake
if($ENV{WITH_RADIO})\nExternalZephyrProject_Add(APPLICATION radio SOURCE_DIR \${APP_DIR})\nendif()`);
  assert.equal(await option('BOOT_OFFSET'), '0xc000');
  assert.match((await run('check app')).stdout, /An image that rests on \$ENV\{WITH_RADIO\} was not checked/);
});

test('a fragment that sysbuild may hand to the application is said to be left out', async () => {
  const { run } = workspace('--- app/sysbuild.cmake\nset(app_EXTRA_CONF_FILE $ENV{MORE} CACHE INTERNAL "")');
  assert.match((await run('check app')).stdout, /leaves out line 1 of sysbuild.cmake, which rests on \$ENV\{MORE\}/);
});

test('wrong flags are refused', async () => {
  const { run } = workspace();
  for (const [line, words] of [
    ['config app --domain boot', /no image boot\. It has app, mcuboot/],
    ['check app -DSB_CONF_FILE=none.conf', /There is no file .*none\.conf/],
    ['config app --sysbuild --no-sysbuild', /not both/],
    ['config app/prj.conf --domain mcuboot', /takes an application's folder/],
  ] as const) {
    const { status, stderr } = await run(line);
    assert.equal(status, 2);
    assert.match(stderr, words);
  }
});

test('MCUboot must have the slots where its application has them', async () => {
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  const moved = '&slot0_partition { reg = <0x8000 0x4000>; };';
  const files = `--- ${board}\n${HARDWARE[board]}\nslot0_partition: &image { };
--- zephyr/dts/bindings/partitions.yaml\n${HARDWARE['zephyr/dts/bindings/mtd/partitions.yaml']}
--- mcuboot/boot/zephyr/Kconfig\nconfig MCUBOOT\n  def_bool y\nsource "Kconfig.zephyr"
--- app/app.overlay\n${moved}\n`;
  const about = async (text) => (await workspace(text).reports()).filter((each) => each.includes('partition-layout'));
  const [report, ...others] = await about(files);
  assert.match(report, /^mcuboot .*0x8000 to 0xbfff for the application, but 0x8000 to 0x37fff for mcuboot/);
  assert.deepEqual(others, []);
  assert.deepEqual(await about(`${files}--- mcuboot/boot/zephyr/app.overlay\n${moved}\n`), []);
});

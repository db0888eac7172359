import assert from 'node:assert/strict';
import { test } from 'node:test';
import { programOf, readProgram } from '../../server/src/program/programs';
import { stopsIn } from '../../server/src/rules/diagnose';
import { applyEdits } from '../../server/src/text/edit';
import { finished } from '../../server/src/text/pace';
import { WITH_DRIVERS } from '../fixtures/drivers';
import { assertAsMarked, open } from '../fixtures/editor';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { OVERLAY } from '../fixtures/zephyr';

function compiled(editor) {
  const { build } = editor.service.openFiles.choiceFor(editor.file);
  build.kconfig.read();
  finished(readProgram(build));
  return { program: programOf(build), found: editor.service.diagnose(editor.file) };
}

/** Returns the reports. `files` replace those of the workspace. */
function expectMarked(code: string, text: string, files = {}) {
  const editor = open(text, { base: { ...WITH_DRIVERS, ...files } });
  const { found } = compiled(editor);
  assertAsMarked(found, editor.expected, code);
  return found;
}

const afterFix = ({ edits }) => applyEdits(edits[0].span.source.text, edits);
const ALERTS = { 'app/prj.conf': 'CONFIG_THERMOMETER_ALERT=y\n' };
const changed = (file: string, from, to) => ({ [file]: WITH_DRIVERS[file].replace(from, to) });

test('the stock board compiles, and its devices have the levels and priorities that their drivers give', () => {
  const { program, found } = compiled(open('/ { };', { base: WITH_DRIVERS }));
  assert.deepEqual(found, []);
  assert.deepEqual(
    [...program.devices.values()].map(({ node, level, priority, option }) => [
      node.displayName,
      level,
      priority,
      option,
    ]),
    [
      ['gpio0', 'POST_KERNEL', 40, undefined],
      ['i2c0', 'POST_KERNEL', 50, 'CONFIG_I2C_INIT_PRIORITY'],
      ['uart0', 'PRE_KERNEL_1', 50, undefined],
      ['onboard', 'POST_KERNEL', 90, 'CONFIG_SENSOR_INIT_PRIORITY'],
    ],
  );
});

test('a property that a driver reads once an option is on is missing, and the fix adds it', () => {
  const overlay = `
    &onboard { alert-gpios = <&gpio0 2 0>; };
    &i2c0 {
      second: thermometer@41 {
    //        ^^^^^^^^^^^^^^ error: second lacks alert-gpios, which thermometer.c (CONFIG_THERMOMETER) reads
        compatible = "acme,thermometer";
        reg = <0x41>;
      };
    };`;
  const [{ fixes, related }] = expectMarked('missing-property', overlay, ALERTS);
  assert.match(afterFix(fixes()[0]), /reg = <0x41>;\s+alert-gpios = </);
  assert.equal(related[0].span.source.path, at('zephyr/drivers/thermometer.c'));
  expectMarked('missing-property', overlay.replace(/.*\^.*\n/, ''));
});

test('a deleted property, and a cell that the controller lacks, are told on their lines', () => {
  expectMarked(
    'missing-property',
    `
    &uart0 { /delete-property/ interrupts; };
    //       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: uart0 lacks interrupts`,
  );
  expectMarked(
    'missing-property',
    `
    &onboard { alert-gpios = <&gpio0 2 0>; };
    //                       ^^^^^^^^^^^^ error: reads the cell "pin" in alert-gpios of onboard`,
    { ...ALERTS, ...changed('zephyr/dts/bindings/gpio.yaml', 'pin,', 'line,') },
  );
});

test('a chosen node that a driver needs is missing', () =>
  void expectMarked(
    'undefined-label',
    `
    / { chosen { /delete-property/ zephyr,console; }; };
    --- app/prj.conf
    CONFIG_CONSOLE=y
  //^^^^^^^^^^^^^^^^ error: console.c (CONFIG_CONSOLE) needs the chosen node zephyr,console`,
  ));

test('a value that is pasted into a name which the chip lacks is invalid', () => {
  expectMarked(
    'invalid-value',
    `
    &uart0 { data-bits = <7>; };
    //                   ^^^ error: CHIP_DATA_BITS_7 is not defined`,
  );
  expectMarked(
    'invalid-value',
    '&uart0 { data-bits = <7>; };',
    changed('zephyr/drivers/hal/chip.h', /$/, 'enum { CHIP_DATA_BITS_7 };'),
  );
});

test('a value is found in the middle of a pasted name too', () => {
  const withSuffix = {
    ...changed('zephyr/drivers/hal/chip.h', /BITS_\d/g, '$&_Val'),
    ...changed('zephyr/drivers/uart.c', 'CAT(CHIP_DATA_BITS_, DT_PROP(node, data_bits))', 'CAT($&, _Val)'),
  };
  expectMarked(
    'invalid-value',
    `
    &uart0 { data-bits = <7>; };
    //                   ^^^ error: CHIP_DATA_BITS_7_Val is not defined`,
    withSuffix,
  );
  expectMarked('invalid-value', '&uart0 { data-bits = <8>; };', withSuffix);
});

test("an assertion and an #error are told in the driver's words", () => {
  expectMarked(
    'driver-assertion',
    `
    &uart0 { interrupts = <5 4>; };
    //                    ^^^^^ error: uart.c (CONFIG_SERIAL) refuses to compile for uart0: "The priority is too low"`,
  );
  expectMarked(
    'driver-assertion',
    `
    / { };
    --- app/prj.conf
    CONFIG_CONSOLE=y
    CONFIG_SERIAL=n
  //^^^^^^^^^^^^^^^ error: "The console needs a serial driver"`,
  );
});

test('a device that is used and disabled is one error, in place of the warning', () => {
  const [{ fixes }] = expectMarked(
    'parent-disabled',
    `
    &i2c0 { status = "disabled"; };
    //      ^^^^^^^^^^^^^^^^^^^^ error: i2c0 is disabled, but thermometer.c (CONFIG_THERMOMETER) needs its device for onboard`,
  );
  assert.deepEqual(
    fixes().map(({ title }) => title.split(':')[0]),
    ['Enable i2c0', 'Disable onboard'],
  );
});

const GPIO_OFF = `
  &onboard { alert-gpios = <&gpio0 2 0>; };
  --- app/prj.conf
  CONFIG_THERMOMETER_ALERT=y
  CONFIG_GPIO=n
//^^^^^^^^^^^^^ error: uses gpio0, but no driver defines its device`;
const unmarked = (text: string) => text.replace(/\n.*\^.*/, '');

test('a device that no compiled driver defines stops the linker', () => void expectMarked('missing-driver', GPIO_OFF));

test('a use that the linker may drop is no error', () => {
  const inFunction = (body: string) => ({
    'zephyr/drivers/thermometer.c': `#include <zephyr/device.h>\nstatic int start(void) { ${body} }\nSYS_INIT(start, POST_KERNEL, 1);`,
  });
  const use = 'return device_is_ready(DEVICE_DT_GET(DT_NODELABEL(gpio0)));';
  expectMarked('missing-driver', GPIO_OFF, inFunction(use));
  expectMarked('missing-driver', unmarked(GPIO_OFF), inFunction(`if (IS_ENABLED(CONFIG_GPIO)) { ${use} }`));
  expectMarked('missing-driver', unmarked(GPIO_OFF), inFunction(`} int unused(void) { ${use}`));
});

test('what cannot be had decides nothing', () => {
  const late = '&uart0 { interrupts = <5 4>; };';
  const uart = 'zephyr/drivers/uart.c';
  const lists = 'zephyr/drivers/CMakeLists.txt';
  for (const files of [
    changed(uart, '<chip.h>', '<chip.h>\n#include <absent.h>'),
    changed(uart, '<chip.h>', '<chip.h>\n#ifdef __ARM_FP\n#endif'),
    changed(uart, 'LOWEST_PRIORITY', 'sizeof(int)'),
    changed(
      lists,
      /$/,
      '\nexecute_process(COMMAND x OUTPUT_VARIABLE low)\nzephyr_compile_definitions(LOWEST_PRIORITY=${low})',
    ),
    changed(
      'zephyr/drivers/uart.cmake',
      /.*/,
      'execute_process(COMMAND x OUTPUT_VARIABLE on)\nzephyr_library_sources_ifdef(on uart.c)',
    ),
  ])
    expectMarked('driver-assertion', late, files);
  const unreadable = { 'zephyr/drivers/uart.c': '#define DT_DRV_COMPAT acme_gpio\n#include <absent.h>' };
  expectMarked('missing-driver', unmarked(GPIO_OFF), unreadable);
  expectMarked('missing-driver', unmarked(GPIO_OFF), changed(lists, /$/, '\nmessage(FATAL_ERROR "no")'));
});

test('a device that starts before its bus is an error where the build checks that, and the fix sets a priority', () => {
  const marked = (severity: string, more = '') => `
    / { };
    --- app/prj.conf
    CONFIG_I2C_INIT_PRIORITY=95
  //^^^^^^^^^^^^^^^^^^^^^^^^^^^ ${severity}: onboard starts (POST_KERNEL 90, CONFIG_SENSOR_INIT_PRIORITY) before i2c0
    ${more}`;
  const [{ fixes }] = expectMarked('init-priority', marked('error'));
  assert.deepEqual(
    fixes().map(({ title }) => title),
    ['Set CONFIG_SENSOR_INIT_PRIORITY=96', 'Set CONFIG_I2C_INIT_PRIORITY=89'],
  );
  expectMarked('init-priority', marked('warning', 'CONFIG_CHECK_INIT_PRIORITIES=n'));
  expectMarked('init-priority', '/ { };\n--- app/prj.conf\nCONFIG_I2C_INIT_PRIORITY=90');
  expectMarked('init-priority', unmarked(marked('')), {
    'zephyr/scripts/build/check_init_priorities.py': '["acme,thermometer"]',
  });
});

test('hogs that are set before their controller has started get a warning', () => {
  const files = {
    ...changed(
      'zephyr/dts/bindings/gpio.yaml',
      /$/,
      '\nchild-binding:\n  description: A hog.\n  properties:\n    gpio-hog: { type: boolean }\n    gpios: { type: array }',
    ),
    'zephyr/drivers/i2c.cmake': 'zephyr_library_sources(i2c.c hogs.c)',
    'zephyr/drivers/hogs.c': `#include <zephyr/device.h>
      static int set(void) { return set_pins(DEVICE_DT_GET(DT_NODELABEL(gpio0)), CAT(DT_NODELABEL(hog), _GPIO_HOGS_NUM)); }
      SYS_INIT(set, POST_KERNEL, CONFIG_GPIO_HOGS_INIT_PRIORITY);`,
  };
  expectMarked(
    'init-priority',
    `
    &gpio0 { hog: hog { gpio-hog; gpios = <7 0>; }; };
    --- app/prj.conf
    CONFIG_GPIO_HOGS_INIT_PRIORITY=30
  //^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: hog starts (POST_KERNEL 30`,
    files,
  );
});

test('after an edit, only the sources that asked about what has changed are read again', () => {
  const editor = open('&uart0 { interrupts = <5 1>; };', { base: WITH_DRIVERS });
  const before = compiled(editor).program;
  const readAgain = (program) =>
    program.files
      .filter(({ facts }) => !before.files.some((each) => each.facts === facts))
      .map(({ source }) => source.path);
  editor.service.setText(editor.file, '&uart0 { interrupts = <5 4>; };');
  const { program, found } = compiled(editor);
  assert.deepEqual(
    [readAgain(program), found.map(({ code }) => code)],
    [[at('zephyr/drivers/uart.c')], ['driver-assertion']],
  );

  editor.disk.write(at('zephyr/drivers/hal/notes.txt'), Buffer.from('x'));
  editor.files.refresh('thorough');
  assert.deepEqual(readAgain(compiled(editor).program), [at('zephyr/drivers/uart.c')]);

  editor.disk.write(at('zephyr/drivers/hal/chip.h'), Buffer.from('#define LOWEST_PRIORITY 7\n'));
  editor.files.refresh('thorough');
  assert.deepEqual(compiled(editor).found, []);
});

test('dtk check reads the drivers, and says which it could not', async () => {
  const check = (files) =>
    runOn(new MemoryDisk({ ...WITH_DRIVERS, [OVERLAY]: '&uart0 { interrupts = <5 4>; };', ...files }), 'check', 'app');
  assert.equal((await check({})).status, 1);
  const { status, stdout } = await check({ 'zephyr/drivers/hal/chip.h': '#include <absent.h>' });
  assert.equal(status, 0);
  assert.match(stdout, /1 of the 4 source files .* not checked: uart.c rests on absent.h/);
});

test('completion lists a property that a driver reads as required', async () => {
  const editor = open('&onboard {\n‸\n};', { base: { ...WITH_DRIVERS, ...ALERTS } });
  const item = async () =>
    (await editor.service.complete(editor.file, editor.cursor)).items.find(({ label }) => label === 'alert-gpios');
  assert.doesNotMatch((await item()).detail, /required/);
  compiled(editor);
  assert.deepEqual([(await item()).rank, /required/.test((await item()).detail)], [0, true]);
});

test('completion offers zephyr,user the properties that the application reads from it', async () => {
  const editor = open('/ { own: zephyr,user {\n‸\n}; };', {
    base: {
      ...WITH_DRIVERS,
      'app/CMakeLists.txt': `${WITH_DRIVERS['app/CMakeLists.txt']}target_sources(app PRIVATE main.c)\n`,
      'app/main.c': '#include <zephyr/device.h>\nint main(void) { return DT_PROP(DT_NODELABEL(own), tank_size); }\n',
    },
  });
  compiled(editor);
  const { items } = await editor.service.complete(editor.file, editor.cursor);
  assert.deepEqual(
    items.filter(({ rank }) => rank === 0).map(({ snippet }) => snippet),
    ['tank-size = <${1:0}>;'],
  );
});

test('explain and the topology give the real start order', async () => {
  const disk = new MemoryDisk({
    ...WITH_DRIVERS,
    ...ALERTS,
    [OVERLAY]: '&onboard { alert-gpios = <&gpio0 2 0>; };',
    ...changed('zephyr/drivers/gpio.c', '40', '70'),
  });
  const { stdout } = await runOn(disk, 'explain', 'app', 'onboard');
  assert.match(
    stdout,
    /It starts at POST_KERNEL 90, CONFIG_SENSOR_INIT_PRIORITY[^]*i2c0, which starts at POST_KERNEL 50[^]*gpio0, which starts at POST_KERNEL 70/,
  );
  const topology = (await runOn(disk, 'topology', 'app', '--format', 'json')).stdout;
  assert.match(topology.replace(/\s+/g, ' '), /"name": "Starts at", "value": "POST_KERNEL 70"/);
});

/** Checks an application with these C files, and returns its reports. */
async function checkedWith(code: Record<string, string>, files = {}) {
  const disk = new MemoryDisk({
    ...WITH_DRIVERS,
    'app/CMakeLists.txt': `${WITH_DRIVERS['app/CMakeLists.txt']}target_sources(app PRIVATE ${Object.keys(code).join(' ')})\n`,
    ...Object.fromEntries(Object.entries(code).map(([name, text]) => [`app/${name}`, text])),
    ...files,
  });
  const { stdout } = await runOn(disk, 'check', 'app', '--board', 'anvil');
  return stdout.split('\n').filter((line) => /: (error|warning)/.test(line));
}

const using = (label: string) =>
  `#include <zephyr/device.h>\nconst struct device *const used = DEVICE_DT_GET(DT_NODELABEL(${label}));\nint main(void) { return used != 0; }\n`;

test('a mistake in C that the compiler confirms is one error, in the words of the rule for C', async () => {
  const misspelt = await checkedWith({ 'main.c': using('uart_0') });
  assert.equal(misspelt.length, 1, misspelt.join('\n'));
  assert.match(misspelt[0], /main.c:2:.*error.*Did you mean .?uart0/);

  const disabled = await checkedWith(
    { 'main.c': using('onboard') },
    { [OVERLAY]: '&onboard { status = "disabled"; };' },
  );
  assert.equal(disabled.length, 1, disabled.join('\n'));
  assert.match(disabled[0], /main.c:2:.*error.*onboard is disabled/);

  assert.deepEqual(await checkedWith({ 'main.c': using('uart0') }), []);
});

test('a mistake in C stays a warning where the file cannot be read as the compiler would', async () => {
  const reports = await checkedWith(
    { 'main.c': `#include <chip.h>\n${using('uart_0')}` },
    { 'zephyr/include/chip.h': '#include <absent.h>\n' },
  );
  assert.deepEqual(
    reports.map((line) => /error|warning/.exec(line)[0]),
    ['warning'],
  );
});

test('a driver that names no compatible is the one report, although its device is then lacking', async () => {
  const driver = `#include <zephyr/device.h>
#define DEFINE(n) DEVICE_DT_DEFINE(DT_DRV_INST(n), NULL, NULL, POST_KERNEL, 90);
DT_INST_FOREACH_STATUS_OKAY(DEFINE)\n`;
  const reports = await checkedWith(
    { 'main.c': using('scale'), 'scale.c': driver },
    {
      [OVERLAY]: '/ { scale: scale { compatible = "acme,scale"; }; };',
      'app/dts/bindings/scale.yaml': 'description: A load cell\ncompatible: "acme,scale"\n',
    },
  );
  assert.equal(reports.length, 1, reports.join('\n'));
  assert.match(reports[0], /scale.c.*DT_DRV_COMPAT/);
});

test('the drivers of an application that has no CMakeLists.txt yet are read too', async () => {
  const files = Object.fromEntries(Object.entries(WITH_DRIVERS).filter(([name]) => name !== 'app/CMakeLists.txt'));
  const disk = new MemoryDisk({ ...files, [OVERLAY]: '&uart0 { interrupts = <5 4>; };' });
  assert.match((await runOn(disk, 'check', 'app')).stdout, /The priority is too low/);
});

test('one large macro call, and a run of large conditions, are each read in many steps', () => {
  const LARGE = `
#define SAME(x) x
#define FOUR(x) SAME(SAME(x)) + SAME(SAME(x)) + SAME(SAME(x)) + SAME(SAME(x))
#define LARGE FOUR(FOUR(FOUR(FOUR(FOUR(FOUR(1))))))
#define DROP(x) DROP_EXPANDED(x)
#define DROP_EXPANDED(x)
`;
  const stepsWith = (code: string) => {
    const files = changed('zephyr/drivers/uart.c', '#define BITS', `${LARGE}${code}\n#define BITS`);
    const editor = open('&uart0 { interrupts = <5 4>; };', { base: { ...WITH_DRIVERS, ...files } });
    const { build } = editor.service.openFiles.choiceFor(editor.file);
    build.kconfig.read();
    const steps = [...readProgram(build)].length;
    assert.match(editor.service.diagnose(editor.file)[0].message, /The priority is too low/);
    return steps;
  };
  const plain = stepsWith('');
  assert.ok(stepsWith(`DROP(${'DROP(LARGE) '.repeat(12)})`) > plain + 10);
  assert.ok(stepsWith('#if DROP(LARGE) 1\n#endif\n'.repeat(12)) > plain + 10);
});

test("an #error that rests on the compiler's own macros decides nothing", () => {
  const overlay = '/ { };\n--- app/prj.conf\nCONFIG_CONSOLE=y';
  const refusingWithout = (macro: string) =>
    compiled(
      open(overlay, {
        base: { ...WITH_DRIVERS, ...changed('zephyr/drivers/console.c', 'CONFIG_SERIAL', macro) },
      }),
    ).found.length;
  assert.deepEqual(
    ['__linux', '__APPLE__', '_WIN32', '__riscv', 'CHIP_HAS_PORT'].map(refusingWithout),
    [0, 0, 0, 0, 1],
  );
});

test('a device that is lacking because its compatible has no binding is told on that compatible', async () => {
  const overlay = '/ {\nport: port {\ncompatible = "acme,absent";\n};\nchosen { zephyr,console = &port; };\n};';
  const disk = new MemoryDisk({ ...WITH_DRIVERS, [OVERLAY]: overlay, 'app/prj.conf': 'CONFIG_CONSOLE=y\n' });
  assert.match((await runOn(disk, 'check', 'app')).stdout, /overlay:3:\d+: error: console.c .* uses port/);
});

test('the C files of a build share one search for what stops it, until something changes', () => {
  const main = at('app/src/main.c');
  const editor = open('&onboard { status = "disabled"; };', {
    base: {
      ...WITH_DRIVERS,
      'app/CMakeLists.txt': `${WITH_DRIVERS['app/CMakeLists.txt']}target_sources(app PRIVATE src/main.c)\n`,
      'app/src/main.c': using('onboard'),
    },
  });
  compiled(editor);
  const stops = () => stopsIn(editor.service.openFiles.choiceFor(editor.file).build, main, { isShown: () => false });
  assert.equal(stops().length, 1);
  assert.equal(stops()[0], stops()[0]);
  editor.service.setText(main, using('uart0'));
  assert.deepEqual(stops(), []);
  editor.service.setText(main, using('onboard'));
  compiled(editor);
  assert.equal(stops().length, 1);
  editor.service.setText(editor.file, '/ { };');
  assert.deepEqual(stops(), []);
});

test("a workspace in a folder called drivers does not make every option a driver's", async () => {
  const files = {
    ...WITH_DRIVERS,
    [OVERLAY]: '&onboard { alert-gpios = <&gpio0 2 0>; };',
    'app/prj.conf': 'CONFIG_THERMOMETER_ALERT=y\nCONFIG_SHELL=n\nCONFIG_GPIO=n\n',
  };
  const disk = new MemoryDisk(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`drivers/${name}`, text])),
  );
  assert.match((await runOn(disk, 'check', 'drivers/app')).stdout, /prj.conf:3:.*Its driver may need CONFIG_GPIO/);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diagnose } from '../../server/src/rules/diagnose';
import { BUSY_LINUX, BUSY_ZEPHYR } from '../fixtures/busy-workspace';
import { CHANGING_LINUX, CHANGING_SYSBUILD, CHANGING_ZEPHYR, StampedDisk } from '../fixtures/changing-workspace';
import { open } from '../fixtures/editor';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { forAll, mangle, type Note, type Random } from '../fixtures/random';
import { BINDINGS, BOARD, BOARDS } from '../fixtures/schemas';
import { Sitting } from '../fixtures/sitting';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const STEPS = 14;

const NODES = [
  '&uart0 { status = "disabled"; };',
  '&uart1 { status = "okay"; pinctrl-0 = <&uart1_pins>; pinctrl-names = "default"; };',
  '&uart0 { /delete-property/ pinctrl-0; };',
  '&gpio0 { status = "disabled"; };',
  '&gpio0 { #gpio-cells = <1>; };',
  '&gpio0 { compatible = "acme,pwm"; };',
  '&intc { #interrupt-cells = <3>; };',
  '&{/soc} { #size-cells = <0>; };',
  '&{/soc} { status = "disabled"; };',
  '&{/soc} { ranges = <0 0x1000 0x1000>; };',
  '&i2c0 { compatible = "acme,spi"; };',
  '&i2c0 { twin@40 { compatible = "acme,thermometer"; reg = <0x40>; }; };',
  '&i2c1 { far@41 { compatible = "acme,thermometer"; reg = <0x41>; }; };',
  '&spi0 { radio@0 { compatible = "acme,radio"; reg = <0>; irq-gpios = <&header 1 0>; }; };',
  '&header { gpio-map = <1 0 &gpio0 1 0>; };',
  '/delete-node/ &gpio0;',
  '/delete-node/ &onboard;',
  '/delete-node/ &red_led;',
  '/delete-node/ &intc;',
  '/ { gpio0: other { gpio-controller; #gpio-cells = <2>; }; };',
  '/ { aaa { compatible = "acme,fan"; sensor = <&uart1>; }; };',
  '/ { aaa { compatible = "acme,sprinkler"; }; };',
  '/ { leds { blue { gpios = <&gpio0 1 0>; }; }; };',
  '/ { chosen { zephyr,console = &uart1; }; };',
  '#include "extra.dtsi"',
];
const LINUX_NODES = [
  '&spare { status = "okay"; };',
  '&intc { #interrupt-cells = <1>; };',
  '&clocks { #clock-cells = <0>; };',
  '&pump { compatible = "acme,pump"; };',
  '&pump { status = "disabled"; };',
  '&i3c { #address-cells = <1>; };',
  '/ { #size-cells = <0>; };',
  '/delete-node/ &clocks;',
  '/ { lamp@10 { compatible = "acme,lamp"; reg = <0x10 4>; acme,quiet; }; };',
  '#include "extra.dtsi"',
];
const OPTIONS = ['CONFIG_SERIAL=n', 'CONFIG_SENSOR=n', 'CONFIG_GPIO=n', 'CONFIG_VALVE=n', 'CONFIG_OLD_LOG=y'];
const SYMBOLS = ['config EXTRA\n\tdef_bool y\n\tselect FPU', 'config LOG\n\tdepends on SPI', 'osource "Kconfig.extra"'];
const SPECS = ['  extra: { type: int, required: true }', 'on-bus: spi', 'bus: i2c', 'gpio-cells: [pin]'];

/** `lines` are the files that change, each with lines that mean something at its end. Some do not exist at first. */
const ZEPHYR = {
  files: BUSY_ZEPHYR,
  main: 'app/prj.conf',
  favourite: OVERLAY,
  selections: ['anvil', 'tongs'].map((board) => ({ [at('app')]: { board } })),
  lines: {
    [OVERLAY]: NODES,
    'app/boards/sensors.dtsi': NODES,
    'app/boards/extra.dtsi': NODES.slice(0, -1),
    'app/boards/pins.h': ['#undef VALVE_PIN\n#define VALVE_PIN 1', '#define okay disabled', '#define uart0 uart1'],
    'zephyr/boards/acme/anvil/anvil.dts': NODES,
    'zephyr/dts/arm/acme/a1.dtsi': NODES,
    'app/prj.conf': OPTIONS,
    'app/boards/anvil.conf': OPTIONS,
    'zephyr/boards/acme/anvil/anvil_defconfig': OPTIONS,
    'app/Kconfig': SYMBOLS,
    'zephyr/Kconfig.extra': SYMBOLS.slice(0, -1),
    'zephyr/subsys/Kconfig': SYMBOLS,
    'app/dts/bindings/acme,valve.yaml': SPECS,
    'app/dts/bindings/sprinkler.yaml': ['description: Wet.\ncompatible: acme,sprinkler'],
    'zephyr/dts/bindings/base.yaml': SPECS,
    'zephyr/dts/bindings/uart.yaml': SPECS,
    'app/src/main.c': ['int a = DT_PROP(DT_NODELABEL(uart1), parity);', 'void *b = DEVICE_DT_GET(DT_ALIAS(led0));'],
  },
};
const LINUX = {
  files: BUSY_LINUX,
  main: BOARD,
  favourite: BOARD,
  selections: [{}],
  lines: {
    [BOARD]: LINUX_NODES,
    [`${BOARDS}/ore.dtsi`]: LINUX_NODES,
    [`${BOARDS}/ore-pumps.dtsi`]: LINUX_NODES,
    [`${BOARDS}/extra.dtsi`]: LINUX_NODES.slice(0, -1),
    'linux/include/dt-bindings/acme.h': ['#undef ACME_GEAR\n#define ACME_GEAR 9'],
    [`${BINDINGS}/misc/machine.yaml`]: ['required: ["acme,quiet"]'],
    [`${BINDINGS}/misc/acme,lamp.yaml`]: ['required: [clocks]'],
    [`${BINDINGS}/misc/acme,pump.yaml`]: ['dependencies: { clocks: [interrupts] }'],
  },
};

async function editAndCompare({ files, main, favourite, selections, lines }, random: Random, note: Note) {
  const disk = new MemoryDisk(files);
  const sitting = new Sitting(disk);
  sitting.select(selections[0]);
  for (const name of new Set([main, favourite])) sitting.type(at(name), files[name]);
  const names = [favourite, favourite, ...random.sample(Object.keys(lines), 3)];

  const nextText = (name: string) => {
    const original = files[name] ?? '';
    const current = sitting.buffers.get(at(name)) ?? disk.text(name) ?? '';
    return random.pick([
      () => `${current}\n${random.pick(lines[name])}\n`,
      () => `${original}\n${random.sample(lines[name], 2).join('\n')}\n`,
      () => `\n${current}`,
      () => current.replace(/\b\d\b/g, (digit) => (random.chance(0.2) ? String(random.below(4)) : digit)),
      () => mangle(random, current, 1),
      () => original,
    ])();
  };
  const changeSomething = () => {
    const name = random.pick(names);
    const file = at(name);
    const action = random.pick([...Array(10).fill('type'), 'close', 'save', 'write', 'delete', 'select']);
    const text = action === 'save' ? sitting.buffers.get(file) : /type|write/.test(action) ? nextText(name) : undefined;
    const selection = action === 'select' ? random.pick(selections) : undefined;
    note(`${action} ${selection ? JSON.stringify(selection) : name} ${JSON.stringify(text) ?? ''}`);
    if (action === 'type') sitting.type(file, text);
    else if (action === 'select') sitting.select(selection);
    else if (action === 'close' && name !== main) sitting.close(file);
    else if (action === 'delete' && name !== main) disk.contents.delete(file);
    else if (text !== undefined) disk.write(file, Buffer.from(text));
    if (/save|write|delete/.test(action)) sitting.noticeDisk();
  };

  for (let step = 1; step <= STEPS; step++) {
    changeSomething();
    // Results that nobody asked for are not worked out, which must not matter either.
    if (random.chance(0.25)) continue;
    const fresh = random.chance(0.5) || step === STEPS ? sitting.restarted() : undefined;
    // A file keeps the build that it was first seen in, so only those in the main one are asked about.
    const isInMainBuild = (file) => (each: Sitting) =>
      each.answererOf(file) !== each.service ||
      each.service.openFiles.choiceFor(file).build === each.service.openFiles.choiceFor(at(main)).build;
    const asked = [...sitting.buffers].filter(([file]) => [sitting, fresh ?? sitting].every(isInMainBuild(file)));
    const cursors = Array.from({ length: 4 }, (): [string, number] => {
      const [file, text] = random.pick(asked);
      return [file, random.below(text.length + 1)];
    });
    const results = await sitting.results(at(main), cursors);
    assert.deepEqual(results.faults, []);
    if (fresh) assert.deepEqual(results, await fresh.results(at(main), cursors));
  }
}

test('after any edits in a Zephyr workspace, the results are those of a fresh start', () =>
  forAll(6, (random, note) => editAndCompare(ZEPHYR, random, note)));

test('after any edits in a kernel tree, the results are those of a fresh start', () =>
  forAll(2, (random, note) => editAndCompare(LINUX, random, note)));

/** A server that has read all there is to read, and the ways to change the disk under it. */
async function sitDown({ files, main, open, selections }, note: Note) {
  const disk = new StampedDisk(files);
  const sitting = new Sitting(disk);
  const select = (selection) => (note(selection), sitting.select({ [at('app')]: selection }));
  const allOf = async (each: Sitting) => [await each.results(at(main), []), await each.otherImages()];
  const put = (name: string, text?: string) => (note(`${name} ${JSON.stringify(text)}`), disk.put(name, text));
  const notice = (way: string, names: string[]) => {
    note(way);
    if (way === 'timer') for (let second = 0; second < 15; second++) sitting.files.refresh('routine');
    else sitting.noticeDisk(way === 'watcher' ? names.map(at) : undefined);
  };
  const compare = async () => {
    const results = await allOf(sitting);
    assert.deepEqual(results[0].faults, []);
    assert.deepEqual(results, await allOf(sitting.restarted()));
  };
  select(selections[0]);
  for (const name of [main, ...open]) sitting.type(at(name), files[name]);
  await allOf(sitting);
  return { disk, sitting, select, put, notice, compare };
}

const WAYS = ['thorough', 'watcher', 'timer'];

async function changeEachFile(workspace, random: Random, note: Note) {
  const { put, notice, compare } = await sitDown(workspace, note);
  for (const [name, texts] of Object.entries<string[]>(Object.assign({}, ...workspace.texts))) {
    for (const text of [...texts, workspace.files[name]]) {
      put(name, text);
      notice(random.pick(WAYS), [name]);
      await compare();
    }
  }
}

/** Each step changes a few files at once, as `git checkout` does. Some are open, with or without the same text. */
async function changeManyFiles(workspace, random: Random, note: Note) {
  const { files, mayOpen, selections, texts } = workspace;
  const { disk, sitting, select, put, notice, compare } = await sitDown(workspace, note);
  const change = (): string => {
    const group = random.pick(texts);
    const name = random.pick(Object.keys(group));
    const [file, text] = [at(name), random.pick<string>(group[name])];
    if (random.chance(0.8)) put(name, random.pick([text, text, text, text, disk.text(name), files[name], undefined]));
    else if (sitting.buffers.has(file)) {
      note(`close ${name}`);
      sitting.close(file);
    } else if (mayOpen.test(name) && typeof text === 'string') {
      note(`open ${name} ${JSON.stringify(text)}`);
      sitting.type(file, text);
    }
    return name;
  };
  for (let step = 1; step <= STEPS; step++) {
    notice(random.pick(WAYS), Array.from({ length: random.between(1, 3) }, change));
    if (random.chance(0.15)) select(random.pick(selections));
    if (random.chance(0.8)) await compare();
  }
}

for (const [name, workspace, runs] of [
  ['a Zephyr workspace', CHANGING_ZEPHYR, 4],
  ['a sysbuild', CHANGING_SYSBUILD, 1],
  ['a kernel tree', CHANGING_LINUX, 1],
] as const) {
  test(`after each change on disk in ${name}, and after it is undone, the results are those of a fresh start`, () =>
    forAll(0, (random, note) => changeEachFile(workspace, random, note)));

  test(`after any changes on disk in ${name}, the results are those of a fresh start`, () =>
    forAll(runs, (random, note) => changeManyFiles(workspace, random, note)));
}

/** Each of these nodes is quiet or not by what stands somewhere else in the tree. */
const FAR_SIGHTED = `/ {
  deep { down { }; };
  aliases { low = "/deep/down"; };
  shelf { a@1 { reg = <1>; }; b@2 { reg = <2>; }; };
  plug: plug { compatible = "acme,unheard-of"; #gpio-cells = <2>; };
  stray: stray { gpio-map = <0 0 &gpio0 1 0>; };
  lamps { compatible = "gpio-leds"; lamp: lamp { gpios = <&stray 0 0>; }; };
  bridge { #address-cells = <0>; #interrupt-cells = <1>; interrupt-map = <1 &intc 5>; card { interrupts = <1>; }; };
  fan_a: fan-a { compatible = "acme,fan"; sensor = <&fan_b>; };
  fan_b: fan-b { compatible = "acme,fan"; };
};`;
const FAR_EDITS = [
  '/ { };',
  '&{/deep} { /delete-node/ down; };',
  '&{/shelf} { /delete-node/ a@1; };',
  '&red_led { gpios = <&plug 0 0>; };',
  '&lamp { gpios = <&gpio0 2 0>; };',
  '&fan_b { sensor = <&fan_a>; };',
  '&uart0 { pinctrl-0 = <&uart1_pins>; };',
  '&uart0 { status = "disabled"; };',
  '&gpio0 { status = "disabled"; };',
  '&intc { #interrupt-cells = <3>; };',
  '&{/soc} { #size-cells = <0>; };',
  '&i2c0 { /delete-node/ thermometer@40; };',
  '&i2c1 { status = "okay"; far: far@41 { compatible = "acme,thermometer"; reg = <0x41>; }; };',
  '/ { chosen { zephyr,console = &uart1; }; };',
];
const QUESTIONS = [
  'dt_nodelabel_enabled,far',
  'dt_nodelabel_enabled,uart0',
  'dt_nodelabel_path,uart1_pins',
  'dt_nodelabel_reg_size_int,gpio0',
  'dt_chosen_path,$(CONSOLE)',
  'dt_chosen_enabled,$(CONSOLE)',
  'dt_path_enabled,/deep/down',
  'dt_alias_enabled,low',
  'dt_node_ph_prop_path,/fan-b,sensor',
  'dt_node_parent,$(dt_chosen_path,$(CONSOLE))',
  'dt_compat_enabled_num,$(THERMOMETER)',
  'dt_highest_controller_irq_number,/soc/intc@100,irq',
];

test('from any overlay to any other, the reports and the options are those of a fresh start', () => {
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  const version = 'VERSION_MAJOR = 4\nVERSION_MINOR = 4\nPATCHLEVEL = 0\n';
  const kconfig = `CONSOLE := zephyr,console\nTHERMOMETER := acme,thermometer\n${QUESTIONS.map((each, index) => `config ASKS_${index}\n\tstring\n\tdefault "$(${each})"\n`).join('')}source "Kconfig.zephyr"\n`;
  const base = {
    ...WORKSPACE,
    [board]: WORKSPACE[board] + FAR_SIGHTED,
    'zephyr/VERSION': version,
    'app/Kconfig': kconfig,
  };
  const resultsOf = ({ service, file }) => {
    const choice = service.openFiles.choiceFor(file);
    choice.build.kconfig.read();
    const reports = diagnose(choice, { isShown: () => true }).map(({ node, message }) => `${node}: ${message}`);
    return { reports, facts: choice.build.kconfig.current().facts.texts };
  };
  const fresh = FAR_EDITS.map((text) => resultsOf(open(`${text}\n`, { base })));
  assert.equal(new Set(fresh.map((each) => JSON.stringify(each))).size, FAR_EDITS.length);
  const editor = open('/ { };', { base });
  for (const before of FAR_EDITS) {
    for (const [index, after] of FAR_EDITS.entries()) {
      editor.service.setText(editor.file, `\n${before}`);
      resultsOf(editor);
      editor.service.setText(editor.file, `${after}\n`);
      assert.deepEqual(resultsOf(editor), fresh[index], `from ${before} to ${after}`);
    }
  }
});

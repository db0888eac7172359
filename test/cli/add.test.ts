import assert from 'node:assert/strict';
import { test } from 'node:test';
import { WITH_DRIVERS } from '../fixtures/drivers';
import { at, dedent, MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { WORKSHOP } from '../fixtures/workshop.mjs';

/** Runs a line such as `add bench hy280`, and gives the files as they are afterwards. */
async function run(line: string, files = {}, base = WORKSHOP) {
  const [command, board, ...rest] = line.split(' ');
  const disk = new MemoryDisk({ ...base, ...files });
  const before = new Map(disk.contents);
  const result = await runOn(disk, command, 'app', '-b', board, ...rest);
  const read = (name) => disk.contents.get(at(name))?.toString();
  const isUntouched =
    disk.contents.size === before.size && [...before].every(([name, bytes]) => disk.contents.get(name).equals(bytes));
  return {
    ...result,
    disk,
    read,
    isUntouched,
    overlay: read(`app/boards/${board}.overlay`),
    conf: read('app/prj.conf'),
  };
}

/** It also expects that `dtk check` finds nothing afterwards. The overlay is given on one line. */
async function written(line: string, files = {}, base = WORKSHOP) {
  const result = await run(line, files, base);
  assert.equal(result.status, 0, result.stderr);
  const check = await runOn(result.disk, 'check', 'app', '-b', line.split(' ')[1], '--fail-on', 'warning');
  assert.equal(check.status, 0, check.stdout);
  return { ...result, flat: result.overlay?.replace(/\s+/g, ' ') };
}

async function expectRefusal(line: string, reason: RegExp, files = {}, base = WORKSHOP) {
  const { status, stderr, stdout, isUntouched } = await run(line, files, base);
  assert.match(stderr, reason);
  assert.deepEqual({ status, stdout, isUntouched }, { status: 2, stdout: '', isUntouched: true });
}

const BENCH = 'app/boards/bench.overlay';

test('a sensor gets the address that shields give it, and not that of the tests which only compile', async () => {
  const { overlay, conf, stdout } = await written('add bench acme,hy280');
  assert.equal(overlay, '&i2c0 {\n\thy280: hy280@76 {\n\t\tcompatible = "acme,hy280";\n\t\treg = <0x76>;\n\t};\n};\n');
  assert.equal(conf, 'CONFIG_SENSOR=y\n');
  assert.match(
    stdout,
    /Confirm against your wiring:\n {2}i2c0 has TWIM_SCL on P0.03 and TWIM_SDA on P0.04.\n {2}hy280 is at 0x76/,
  );
  assert.match(stdout, /hy280_dev = DEVICE_DT_GET\(DT_NODELABEL\(hy280\)\);/);
});

test('a second one on that bus gets a free address and a free label, in the indentation and line ends of the file', async () => {
  const before =
    '&i2c0 {\r\n  hy280: one@76 {\r\n    compatible = "acme,hy280";\r\n    reg = <0x76>;\r\n  }; // Indoors\r\n};\r\n';
  const { overlay, conf, stdout } = await written('add bench hy280 --on i2c0', {
    [BENCH]: before,
    'app/prj.conf': 'CONFIG_SENSOR=y',
  });
  const added = '\r\n\r\n  hy280_2: hy280@77 {\r\n    compatible = "acme,hy280";\r\n    reg = <0x77>;\r\n  };';
  assert.equal(overlay, before.replace('Indoors', `Indoors${added}`));
  assert.equal(conf, 'CONFIG_SENSOR=y');
  assert.match(stdout, /its usual address is taken \(0x76\)/);
});

test('values that nothing real gives are said to stand in', async () => {
  const { flat, stdout } = await written('add bench hy31');
  assert.match(flat, /compatible = "acme,hy3x"; reg = <0x10>; period = <7>;/);
  assert.match(stdout, /The address 0x10 only stands in/);
  assert.match(stdout, /The value of period must be looked up/);
});

test('a CAN controller brings up a bus that shares no hardware, with pinctrl, a chip select and its interrupt line', async () => {
  const { overlay, conf, stdout } = await written('add bench cn2515');
  const pins = ['SCK, 0, 9', 'MOSI, 0, 8', 'MISO, 0, 10']
    .map((pin) => `<NRF_PSEL(SPIM_${pin})>`)
    .join(`,\n${' '.repeat(12)}`);
  const expected = `
    &spi1 {
      status = "okay";
      pinctrl-0 = <&spi1_default>;
      pinctrl-1 = <&spi1_sleep>;
      pinctrl-names = "default", "sleep";
      cs-gpios = <&gpio0 11 GPIO_ACTIVE_LOW>;

      cn2515: cn2515@0 {
        compatible = "acme,cn2515";
        reg = <0>;
        spi-max-frequency = <4000000>;
        int-gpios = <&gpio0 12 GPIO_ACTIVE_LOW>;
        osc-freq = <16000000>;
      };
    };

    &pinctrl {
      spi1_default: spi1_default {
        group1 {
          psels = ${pins};
        };
      };

      spi1_sleep: spi1_sleep {
        group1 {
          psels = ${pins};
          low-power-enable;
        };
      };
    };
  `;
  assert.equal(overlay, dedent(expected).replaceAll('  ', '\t'));
  assert.equal(conf, 'CONFIG_CAN=y\nCONFIG_GPIO=y\n');
  assert.match(stdout, /The chip select of cn2515 is on P0.11 \(header 3\)/);
  assert.match(stdout, /The value of osc-freq is from zephyr\/boards\/shields\/car\/car.overlay/);
});

test('a second device on a SPI bus extends its chip selects', async () => {
  const first = await written('add bench cn2515');
  const { flat } = await written('add bench hy280 --on spi1', { [BENCH]: first.overlay, 'app/prj.conf': first.conf });
  assert.match(flat, /cs-gpios = <&gpio0 11 GPIO_ACTIVE_LOW>, <&gpio0 \d+ GPIO_ACTIVE_LOW>;/);
  assert.match(flat, /hy280@1 \{ compatible = "acme,hy280"; reg = <1>; spi-max-frequency = <1000000>; \};/);
});

test('a device on a UART avoids the console, and gets what its driver selects and what that needs', async () => {
  const { flat, conf } = await written('add bench locator');
  assert.match(flat, /^&uart1 \{ status = "okay";.* current-speed = <9600>; locator: locator \{/);
  assert.match(flat, /psels = <NRF_PSEL\(UART_RX, 0, 9\)>; bias-pull-up;/);
  assert.equal(conf, 'CONFIG_GNSS=y\nCONFIG_UART_INTERRUPTS=y\n');
});

test('a part whose bus the chip lacks comes with the master that others give it', async () => {
  const { flat } = await written('add bench probe');
  assert.match(flat, /compatible = "acme,w1-gpio"; gpios = <&gpio0 8 GPIO_ACTIVE_HIGH>; probe: probe \{/);
});

test('a part that needs a PWM channel gets one, with its pin and its header', async () => {
  const { flat, conf, stdout } = await written('add bench servo');
  assert.match(
    flat,
    /^#include <dt-bindings\/pwm.h> .*pwms = <&pwm0 0 PWM_USEC\(100\) PWM_POLARITY_NORMAL>;.*PWM_OUT0, 0, 8/,
  );
  assert.equal(conf, 'CONFIG_PWM=y\n');
  assert.match(stdout, /No driver of this build makes a device of servo/);
});

test("ST's pins come from the package's table, and a taken one is passed over", async () => {
  const { flat } = await written('enable lathe usart2');
  assert.equal(
    flat,
    '&usart2 { status = "okay"; pinctrl-0 = <&usart2_tx_pa9 &usart2_rx_pa10>; pinctrl-names = "default"; current-speed = <115200>; }; ',
  );
});

test('a timer becomes a PWM output on a free, plain channel, or else what is asked for', async () => {
  const pwm = await written('enable lathe timers3');
  assert.match(pwm.flat, /pwm3: pwm \{ status = "okay"; pinctrl-0 = <&tim3_ch3_pa6>;.*zephyr,user \{ pwms = <&pwm3 3 /);
  assert.match(pwm.stdout, /PWM_DT_SPEC_GET_BY_IDX\(DT_PATH\(zephyr_user\), 0\)/);
  const counter = await written('enable lathe timers3 --as counter');
  assert.equal(counter.flat, '&timers3 { status = "okay"; counter3: counter { status = "okay"; }; }; ');
  assert.equal(counter.conf, 'CONFIG_COUNTER=y\n');
});

test('an ADC takes its settings from a similar board, and each time one more channel', async () => {
  const first = await written('enable lathe adc1');
  assert.match(
    first.flat,
    /st,adc-prescaler = <4>;.* channel@7 \{ reg = <7>; zephyr,gain = "ADC_GAIN_1"; zephyr,resolution = <12>; \};/,
  );
  const second = await written('enable lathe adc1', {
    'app/boards/lathe.overlay': first.overlay,
    'app/prj.conf': first.conf,
  });
  assert.match(second.flat, /pinctrl-0 = <&adc1_in7_pa7>, <&adc1_in8_pa8>;.* io-channels = <&adc1 7>, <&adc1 8>;/);
  assert.match(second.stdout, /ADC_DT_SPEC_GET_BY_IDX\(DT_PATH\(zephyr_user\), 1\)/);
});

test('what is on already is left alone, and its C is still given', async () => {
  const { status, stdout, isUntouched } = await run('enable bench uart0');
  assert.deepEqual({ status, isUntouched }, { status: 0, isUntouched: true });
  assert.match(stdout, /enabled already[^]*DT_NODELABEL\(uart0\)/);
});

test('a dry run prints the lines and writes nothing', async () => {
  const { stdout, isUntouched } = await run('add bench hy280 --dry-run', {
    [BENCH]: '&i2c0 {\n\tstatus = "okay";\n};\n',
  });
  assert.ok(isUntouched);
  assert.match(
    stdout,
    /\+\+\+ app\/boards\/bench.overlay\n@@ line 3\n\+\n\+\thy280: hy280@76 \{\n[^]*\+\t\};\n\n\+\+\+ app\/prj.conf\n\+CONFIG_SENSOR=y\n/,
  );
});

test('an app.overlay is written to, and no overlay is made that would hide it', async () => {
  const { read, overlay } = await written('add bench hy280', { 'app/app.overlay': '' });
  assert.equal(overlay, undefined);
  assert.match(read('app/app.overlay'), /hy280@76/);
});

for (const [line, reason] of Object.entries({
  'add bench nothing': /No binding in this workspace is for nothing/,
  'add bench humidity': /Several parts match.*\n {2}acme,hy280 +Humidity sensor\n {2}acme,hy3x /,
  'add bench secret': /cannot be turned on here, since it needs CONFIG_HAS_SECRET_HAL/,
  'add bench camera': /needs master-clock, which refers to another node/,
  'add bench hy280 --on uart1': /goes on i2c or spi, and uart1 is a uart bus/,
  'add bench hy280 --on spi0': /spi0 and i2c0 are one piece of hardware/,
  'add bench locator --on uart0': /uart0 is in use/,
  'add bench nordic,nrf-pwm': /is a part of the chip. Enable pwm0 instead/,
  'add lathe hy280': /needs a free i2c or spi bus, and this board has none/,
  'enable bench uart7': /has no node uart7. It has uart0 and uart1/,
  'enable lathe usart3': /no free pin for USART3_TX: PA2 is used by usart1/,
  'enable lathe timers3 --as i2c': /cannot be i2c. It can be pwm/,
}))
  test(`${line} is refused with its reason`, () => expectRefusal(line, reason));

test('an overlay that cannot be read is to be mended first', () =>
  expectRefusal('add bench hy280', /Mend this first/, { [BENCH]: '&i2c0 {\n' }));

test('a file that cannot be written leaves the other as it was', async () => {
  const disk = new MemoryDisk(WORKSHOP);
  const write = disk.write.bind(disk);
  disk.write = (file, bytes) => (file.endsWith('.overlay') ? assert.fail('the disk is full') : write(file, bytes));
  const { status, stderr } = await runOn(disk, 'add', 'app', '-b', 'bench', 'hy280');
  assert.deepEqual([status, disk.contents.get(at('app/prj.conf')).toString()], [2, '']);
  assert.match(stderr, /could not be written, so nothing was changed: the disk is full/);
});

const GPIO = WITH_DRIVERS['zephyr/dts/bindings/gpio.yaml'];
const DRIVEN = {
  ...WITH_DRIVERS,
  'zephyr/dts/bindings/gpio.yaml': `${GPIO}properties:\n  ngpios: { type: int, default: 16 }\n`,
};

test('a property that only the driver requires is written too', async () => {
  const { flat, stdout } = await written(
    'add anvil thermometer',
    {
      'app/prj.conf': 'CONFIG_THERMOMETER_ALERT=y\n',
      'zephyr/boards/acme/anvil/anvil.dts': DRIVEN['zephyr/boards/acme/anvil/anvil.dts'].replace(/onboard: .*/, ''),
    },
    DRIVEN,
  );
  assert.match(flat, /alert-gpios = <&gpio0 10 0>;/);
  assert.match(stdout, /alert-gpios of thermometer is on gpio0 10/);
  assert.doesNotMatch(stdout, /not checked/);
});

const asserting = (condition) => ({
  'zephyr/boards/acme/anvil/anvil.dts': DRIVEN['zephyr/boards/acme/anvil/anvil.dts'].replace(/onboard: .*/, ''),
  'zephyr/drivers/thermometer.c': `${DRIVEN['zephyr/drivers/thermometer.c']}BUILD_ASSERT(${condition}, "No");\n`,
});

test('two priorities that a driver wants in the other order are put so', async () => {
  const { conf } = await written(
    'add anvil thermometer',
    {
      ...asserting('CONFIG_SENSOR_INIT_PRIORITY > CONFIG_I2C_INIT_PRIORITY'),
      'app/prj.conf': 'CONFIG_I2C_INIT_PRIORITY=95\n',
    },
    DRIVEN,
  );
  assert.equal(conf, 'CONFIG_I2C_INIT_PRIORITY=95\nCONFIG_SENSOR_INIT_PRIORITY=96\n');
});

test('a part whose driver would not compile is not offered', () =>
  expectRefusal(
    'add anvil thermometer',
    /It would not work: thermometer.c .* refuses to compile/,
    asserting('DT_REG_ADDR(DT_DRV_INST(0)) == 1'),
    DRIVEN,
  ));

test('a part whose HAL is nowhere in the workspace is not offered', () =>
  expectRefusal(
    'add anvil thermometer',
    /thermometer.c needs thermometer_hal.h, and no module/,
    { ...asserting('1'), 'zephyr/drivers/thermometer.h': '#include <thermometer_hal.h>\n' },
    DRIVEN,
  ));

test('a child that the driver reads is copied from a board that has the part', async () => {
  const files = {
    ...asserting('1'),
    'zephyr/drivers/thermometer.c': `${DRIVEN['zephyr/drivers/thermometer.c']}int blades = DT_PROP(CAT(DT_DRV_INST(0), _S_cooler), blades);\n`,
    'zephyr/boards/shields/hot/hot.overlay':
      '&i2c0 { t@48 { compatible = "acme,thermometer"; reg = <0x48>; cooler { compatible = "acme,fan"; }; }; };',
  };
  const { flat } = await written('add anvil thermometer', files, DRIVEN);
  assert.match(flat, /reg = <0x48>; cooler: cooler \{ compatible = "acme,fan"; blades = <4>; \};/);
});

test("the user's own board and shield are overridden, and not edited", async () => {
  const moved = Object.entries(WORKSHOP).filter(([name]) => name.includes('/bench/'));
  const base = Object.fromEntries(Object.entries(WORKSHOP).filter(([name]) => !name.includes('/bench/')));
  const files = {
    ...Object.fromEntries(moved.map(([name, text]) => [name.replace('zephyr', 'app'), text])),
    'app/boards/shields/hat/Kconfig.shield': '',
    'app/boards/shields/hat/hat.overlay':
      '&spi1 { status = "okay"; pinctrl-0 = <>; pinctrl-names = "default"; cs-gpios = <0>; };\n',
  };
  const { status, stderr, overlay, read } = await run('add bench cn2515 --shield hat', files, base);
  assert.equal(status, 0, stderr);
  assert.match(overlay, /cs-gpios = <0>, <&gpio0 8 GPIO_ACTIVE_LOW>;/);
  for (const [name, text] of Object.entries(files)) assert.equal(read(name), text);
});

test('a subsystem that the driver calls, and that its option does not select, is turned on', async () => {
  const files = {
    ...asserting('1'),
    'zephyr/drivers/thermometer.c': `#include <zephyr/journal/journal.h>\n${DRIVEN['zephyr/drivers/thermometer.c']}static int start(void) { return journal_open(); }\n`,
    'zephyr/include/zephyr/journal/journal.h': 'int journal_open(void);\n',
    'zephyr/subsys/CMakeLists.txt': 'add_subdirectory_ifdef(CONFIG_LOG journal)\n',
    'zephyr/subsys/journal/CMakeLists.txt': 'zephyr_sources(journal.c)\n',
    'zephyr/subsys/journal/journal.c': 'int journal_open(void)\n{\n\treturn 0;\n}\n',
  };
  assert.equal((await written('add anvil thermometer', files, DRIVEN)).conf, 'CONFIG_LOG=y\n');
});

const LATHE = 'app/boards/lathe.overlay';
const withEntries = (...names) => ({
  'zephyr/dts/arm/sx/sx1.dtsi': WORKSHOP['zephyr/dts/arm/sx/sx1.dtsi'].replace(
    /\/omit-if-no-ref\/ tim3.*\n(?=.*fdcan1_rx)/,
    names
      .map((name) => `/omit-if-no-ref/ ${name}: ${name} { pinmux = <(${/\d+$/.exec(name)[0]} << 5 | 2)>; };\n`)
      .join(''),
  ),
});

test("a timer's input entries are no outputs, and its channels keep to one remap", async () => {
  const chip = withEntries(
    'tim3_ch1_pwm_in_pa6',
    'tim3_ch1_pwm_out_pa6',
    'tim3_ch3_remap1_pwm_out_pa7',
    'tim3_ch4_pwm_out_pa8',
  );
  const first = await written('enable lathe timers3', chip);
  const second = await written('enable lathe timers3', { ...chip, [LATHE]: first.overlay, 'app/prj.conf': first.conf });
  assert.match(second.flat, /pinctrl-0 = <&tim3_ch1_pwm_out_pa6>, <&tim3_ch4_pwm_out_pa8>;/);
});

const spiWith = (pins, more) => `&pinctrl { own: own { group1 { psels = ${pins}; }; }; };
&spi1 {
\tstatus = "okay"; pinctrl-0 = <&own>; pinctrl-names = "default";
\t${more}
};
`;
const FIRST = 'first@0 { compatible = "acme,hy280"; reg = <0>; spi-max-frequency = <1>; };';
const SPI_ON = { 'app/prj.conf': 'CONFIG_SENSOR=y\nCONFIG_SPI=y\n' };

test("a controller's own chip select becomes the first GPIO of the list, which has no hole", async () => {
  const header = 'zephyr/include/dt-bindings/nrf-pinctrl.h';
  const overlay = spiWith('<NRF_PSEL(SPIM_SCK, 0, 5)>, <NRF_PSEL(SPIM_CSN, 0, 6)>', FIRST);
  const { flat } = await written('add bench hy280 --on spi1', {
    ...SPI_ON,
    [header]: `${WORKSHOP[header]}#define NRF_FUN_SPIM_CSN 20U\n`,
    [BENCH]: overlay,
  });
  assert.match(flat, /cs-gpios = <&gpio0 6 GPIO_ACTIVE_LOW>, <&gpio0 8 GPIO_ACTIVE_LOW>;.*hy280@1/);
});

test("a list of the user's keeps its comments and branches", async () => {
  const list = 'cs-gpios = /* flash */ <&gpio0 6 0>\n#ifdef MORE\n\t\t, <&gpio0 7 0>\n#endif\n\t';
  const { overlay } = await written('add bench hy280 --on spi1', {
    ...SPI_ON,
    [BENCH]: spiWith('<NRF_PSEL(SPIM_SCK, 0, 5)>', `${list};\n\t${FIRST}`),
  });
  assert.ok(overlay.includes(`${list},\n\t           <&gpio0 8 GPIO_ACTIVE_LOW>;`), overlay);
});

test('a list that a macro writes is overridden', async () => {
  const bus = `#define BUS(label) &label { cs-gpios = <&gpio0 6 0>; ${FIRST} };\nBUS(spi1)\n`;
  const { flat } = await written('add bench hy280 --on spi1', {
    ...SPI_ON,
    [BENCH]: spiWith('<NRF_PSEL(SPIM_SCK, 0, 5)>', '') + bus,
  });
  assert.match(flat, /BUS\(spi1\) &spi1 \{ cs-gpios = <&gpio0 6 0>, <&gpio0 8 GPIO_ACTIVE_LOW>;/);
});

test('nothing goes into a file that other boards include, or into one branch', async () => {
  const common = '/ { zephyr,user { name = "x"; }; };\n';
  const before = '#include "../common.dtsi"\n#if 1\n&pwm0 { };\n#endif\n';
  const { overlay, read } = await written('enable bench pwm0', { [BENCH]: before, 'app/common.dtsi': common });
  assert.equal(read('app/common.dtsi'), common);
  assert.match(overlay, /#if 1\n&pwm0 \{ \};\n#endif\n\n&pwm0 \{\n\tstatus = "okay";[^]*pwms = /);
});

test('a named list of channels gets a name too', async () => {
  const first = await written('enable lathe adc1');
  const named = first.overlay.replace('<&adc1 7>;', '<&adc1 7>;\n\t\tio-channel-names = "battery";');
  const { flat } = await written('enable lathe adc1', { [LATHE]: named, 'app/prj.conf': first.conf });
  assert.match(flat, /io-channel-names = "battery", "adc1_ch8";/);
});

test("a new overlay does not hide a variant's", async () => {
  const { read, overlay } = await written('add bench hy280', { 'app/app_debug.overlay': '' });
  assert.equal(overlay, undefined);
  assert.match(read('app/app.overlay'), /hy280@76/);
});

test("a UART that the user's files name is not taken unasked", () =>
  expectRefusal('add bench locator', /needs a free uart bus/, { [BENCH]: '/ { aliases { meter = &uart1; }; };\n' }));

test('when its address is taken, a part goes on another kind of bus', async () => {
  const first = await written('add bench hy280');
  assert.match(
    (await written('add bench hy280', { [BENCH]: first.overlay, 'app/prj.conf': first.conf })).stdout,
    /^Add hy280_2 on spi1/,
  );
});

test('an option from the command line is named when it stands in the way', () =>
  expectRefusal('add bench hy280 -D CONFIG_SENSOR=n', /a change to -DCONFIG_SENSOR=n/));

test('two edits of one line are shown as one', async () => {
  const { stdout, overlay } = await written('add bench hy280 --on spi1', {
    [BENCH]: '&spi1 { cs-gpios = <&gpio0 6 0>; };\n',
  });
  const shown = stdout.split('\n').flatMap((line) => (/^\+(?!\+|CONFIG)/.test(line) ? line.slice(1) : []));
  assert.deepEqual(shown, overlay.trimEnd().split('\n'));
});

test('where the chip has no HAL either, the part is added with a word on what was not read', async () => {
  const files = {
    ...asserting('1'),
    'zephyr/drivers/thermometer.h': '#include <thermometer_hal.h>\n',
    'zephyr/drivers/hal/chip.h': '#include <absent.h>\n',
  };
  assert.match(
    (await written('add anvil thermometer', files, DRIVEN)).stdout,
    /thermometer.c was not checked, since it needs thermometer_hal.h/,
  );
});

test('a driver that selects what the board lacks is refused for that, and not for what could be set', () => {
  const kconfig = WORKSHOP['zephyr/Kconfig.zephyr'].replace(
    'select MODEM_BACKEND',
    'select MODEM_BACKEND\n\tselect ACME_SECRET',
  );
  return expectRefusal('add bench locator', /it selects CONFIG_ACME_SECRET, which needs CONFIG_HAS_SECRET_HAL/, {
    'zephyr/Kconfig.zephyr': kconfig,
  });
});

test('a part whose driver looks for a partner that the tree lacks is not offered', () => {
  const driver = `${DRIVEN['zephyr/drivers/thermometer.c']}const void *partner = DEVICE_DT_GET(DT_NODELABEL());\n`;
  return expectRefusal(
    'add anvil thermometer',
    /thermometer.c looks for another node/,
    { ...asserting('1'), 'zephyr/drivers/thermometer.c': driver },
    DRIVEN,
  );
});

test('a variant gets the compatible that always stands beside it', async () => {
  const shield = '&i2c0 { s@44 { compatible = "acme,hy3x", "acme,hy280"; reg = <0x44>; period = <1>; }; };';
  const files = { 'zephyr/tests/drivers/build_all/all.overlay': shield };
  assert.match((await written('add bench hy3x', files)).flat, /compatible = "acme,hy3x", "acme,hy280";/);
});

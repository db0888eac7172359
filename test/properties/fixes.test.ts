import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Builds } from '../../server/src/build/builds';
import { FixTrials } from '../fixtures/fix-trials';
import { HARDWARE } from '../fixtures/hardware';
import { at, dedent, MemoryDisk, PROJECT_ROOT } from '../fixtures/memory-disk';
import { mistakeIn, withMistakes, type Mistake } from '../fixtures/mistakes';
import { forAll, mangle, type Random } from '../fixtures/random';
import { OVERLAY } from '../fixtures/zephyr';

const VALID_OVERLAY = dedent(`
  #include <zephyr/dt-bindings/pwm.h>

  / {
    chosen {
      zephyr,console = &uart1;
    };
    aliases {
      room-sensor = &room;
      modem = &uart2;
    };
    zephyr,user {
      signal-gpios = <&gpio1 2 GPIO_PULL_UP>;
    };
    lamps {
      compatible = "gpio-leds";
      green {
        gpios = <&header 1 GPIO_ACTIVE_LOW>;
      };
    };
    fan {
      compatible = "acme,fan";
      pwms = <&pwm0 1 PWM_MSEC(20)>;
      pwm-names = "speed";
      sensor = <&room>;
      blades = <4>;
      percent = <50>;
    };
  };

  &gpio1 {
    status = "okay";
  };

  &uart1 {
    status = "okay";
    parity = "odd";
    data-bits = <8>;
    hw-flow-control;
    pinctrl-0 = <&uart1_pins>;
    pinctrl-names = "default";
  };

  &uart2 {
    status = "okay";
    current-speed = <9600>;
  };

  &spi1 {
    status = "disabled";
  };

  &i2c1 {
    status = "okay";

    room: thermometer@48 {
      compatible = "acme,thermometer";
      reg = <0x48>;
      alert-gpios = <&gpio0 7 GPIO_ACTIVE_LOW>;
    };
    mux@70 {
      compatible = "acme,mux";
      reg = <0x70>;
      #address-cells = <1>;
      #size-cells = <0>;
      channel@0 {
        reg = <0>;
        #address-cells = <1>;
        #size-cells = <0>;
        thermometer@40 {
          compatible = "acme,thermometer";
          reg = <0x40>;
        };
      };
    };
  };

  &spi0 {
    radio@0 {
      compatible = "acme,radio";
      reg = <0>;
      spi-max-frequency = <MHZ(8)>;
      irq-gpios = <&gpio1 3 0>;
      band = "low";
    };
  };

  &can0 {
    bitrate = <500000>;
    bosch,mram-cfg = <0 28 8 3 3 0 3 3>;
  };

  /delete-node/ &storage;

  &table {
    settings: partition@38000 {
      label = "settings";
      reg = <0x38000 0x4000>;
    };
    log: partition@3c000 {
      reg = <0x3c000 0x4000>;
    };
  };
  `);

const VALID_FRAGMENT = dedent(`
  CONFIG_LOG=y
  CONFIG_MAIN_STACK_SIZE=4096
  CONFIG_BOOT_OFFSET=0x200
  CONFIG_SPEED_OPTIMIZATIONS=y
  CONFIG_SHELL=y
  CONFIG_SHELL_PROMPT="acme> "
  CONFIG_SHELL_HISTORY=y
  CONFIG_SHELL_HISTORY_SIZE=16
  CONFIG_SENSOR=y
  CONFIG_THERMOMETER=y
  CONFIG_WIRELESS=y
  `);

function trialsOnAnvil(): FixTrials {
  const own = { [OVERLAY]: VALID_OVERLAY, 'app/prj.conf': VALID_FRAGMENT };
  const withoutDrivers = { 'zephyr/boards/acme/anvil/anvil_defconfig': 'CONFIG_GPIO=y\nCONFIG_SERIAL=y\n' };
  const diskWith = (created) =>
    new MemoryDisk({ ...HARDWARE, ...withoutDrivers, ...own, ...Object.fromEntries(created) });
  const choose = (files) =>
    new Builds(files, {}, `${PROJECT_ROOT}/bindings`).forApplication(at('app'), { board: 'anvil' });
  return new FixTrials(diskWith, choose, new Map(Object.entries(own).map(([name, text]) => [at(name), text])));
}

const trials = trialsOnAnvil();

/** No two are near each other, where they might make a third. */
function someMistakes(random: Random, count: number): Mistake[] {
  const mistakes: Mistake[] = [];
  while (mistakes.length < count) {
    const file = at(random.chance(0.75) ? OVERLAY : 'app/prj.conf');
    const mistake = mistakeIn(random, file, trials.valid.get(file));
    const isNear = (other: Mistake) => other.file === file && Math.abs(other.start - mistake.start) < 120;
    if (!mistakes.some(isNear)) mistakes.push(mistake);
  }
  return mistakes;
}

test('the files that the mistakes are made in are valid', () => {
  assert.deepEqual(
    trials.diagnose(trials.valid).map(({ message }) => message),
    [],
  );
});

test("a fix mends its mistake, adds no error, and edits only the user's files", async () => {
  await forAll(250, (random, note) => {
    const mistakes = someMistakes(random, random.pick([1, 1, 2]));
    note(mistakes);
    assert.deepEqual(trials.faultsAfter(mistakes), []);
  });
  if (process.env.DTK_RUNS === undefined) assert.ok(trials.fixesTried > 100);
});

test('no rule or fix throws on mangled files, and --fix comes to an end', () =>
  forAll(100, (random, note) => {
    const texts = withMistakes(trials.valid, someMistakes(random, 2));
    for (const [file, text] of texts) texts.set(file, mangle(random, text));
    for (const text of texts.values()) note(text);
    assert.deepEqual(trials.leftAfterFixing(texts), []);
  }));

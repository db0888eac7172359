import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { open } from '../fixtures/editor';
import { WORKSHOP } from '../fixtures/workshop.mjs';

/** Applies the fix with that title, and gives the overlay on one line. No report of that code may be left, and no error. */
function fixed(board: string, code: string, title: RegExp, text: string) {
  const { service, files, file } = open(`--- app/boards/${board}.overlay\n${text}\n`, { base: WORKSHOP });
  service.openFiles.choiceFor(file).build.kconfig.read();
  const fixes = service.diagnose(file).flatMap((each) => (each.code === code ? each.fixes() : []));
  const fix = fixes.find((each) => title.test(each.title));
  assert.ok(fix, `no such fix among: ${fixes.map((each) => each.title)}`);
  assert.equal(fix.isPreferred, false, 'a guess must not be applied unseen');
  const result = applyEdits(files.read(file).text, fix.edits);
  service.setText(file, result);
  const left = service.diagnose(file).filter((each) => each.code === code || each.severity === 'error');
  assert.deepEqual(left.map(({ message }) => message), []);
  return result.replace(/\s+/g, ' ');
}

const ADC = 'status = "okay"; pinctrl-0 = <&adc1_in7_pa7>; pinctrl-names = "default"; st,adc-prescaler = <2>;';

test('enabling a UART gives it pins and a speed', () => {
  const text = fixed('lathe', 'node-disabled', /^Enable usart2, with free pins and current-speed/, '&usart2 {\n\tlocator { compatible = "acme,locator"; };\n};');
  assert.match(text, /status = "okay"; pinctrl-0 = <&usart2_tx_pa9 &usart2_rx_pa10>; pinctrl-names = "default"; current-speed = <115200>;/);
});

test('a peripheral that lacks its pinctrl gets free pins, and not a blank label', () => {
  const text = fixed('bench', 'missing-property', /^Add pinctrl-0/, '&spi1 {\n\tstatus = "okay";\n};');
  assert.match(text, /pinctrl-0 = <&spi1_default>;.*NRF_PSEL\(SPIM_SCK, 0, 9\)/);
});

test("a channel gets the reg of its name, and a similar board's gain", () => {
  const text = fixed('lathe', 'missing-property', /^Add reg and zephyr,gain/, `&adc1 {\n\t${ADC}\n\tchannel@7 {\n\t};\n};`);
  assert.match(text, /#address-cells = <1>; #size-cells = <0>; channel@7 \{ reg = <7>; zephyr,gain = "ADC_GAIN_1"; \};/);
});

test('a channel that is used and has no node gets one, and its pin', () => {
  const overlay = `&adc1 {\n\t${ADC}\n};\n/ { zephyr,user { io-channels = <&adc1 8>; }; };\n--- app/prj.conf\nCONFIG_ADC=y`;
  const text = fixed('lathe', 'adc-channel', /^Add channel@8 to adc1/, overlay);
  assert.match(text, /pinctrl-0 = <&adc1_in7_pa7>, <&adc1_in8_pa8>;.* channel@8 \{ reg = <8>; zephyr,gain = "ADC_GAIN_1";/);
});

test('a PWM controller that a node refers to is enabled with the pin of that very channel', () => {
  const text = fixed('bench', 'reference-disabled', /^Enable pwm0, with free pins/, '/ { servo { compatible = "acme,servo"; pwms = <&pwm0 1 20 0>; }; };');
  assert.match(text, /psels = <NRF_PSEL\(PWM_OUT1, 0, 8\)>;/);
  assert.doesNotMatch(text, /PWM_OUT0/);
});

test("a missing GPIO is a free one, with the polarity that shields give that part's line", () => {
  const bus = 'status = "okay"; pinctrl-0 = <>; pinctrl-names = "default"; cs-gpios = <&gpio0 8 0>;';
  const node = 'can@0 {\n\t\tcompatible = "acme,cn2515";\n\t\treg = <0>;\n\t};';
  const text = fixed('bench', 'missing-property', /^Add spi-max/, `&spi1 {\n\t${bus}\n\t${node}\n};`);
  assert.match(text, /spi-max-frequency = <4000000>; int-gpios = <&gpio0 9 GPIO_ACTIVE_LOW>; osc-freq = <16000000>;/);
});

test('a GPIO that is taken is moved to a free pin on the header', () => {
  const text = fixed('bench', 'pin-conflict', /^Move gpios of w1 to P0.08 \(header 0\)/, '/ { w1 { compatible = "acme,w1-gpio"; gpios = <&gpio0 3 GPIO_ACTIVE_LOW>; }; };');
  assert.match(text, /gpios = <&gpio0 8 GPIO_ACTIVE_LOW>;/);
});

test('a signal whose pin is taken is moved to another that can carry it', () => {
  const uart = 'status = "okay"; pinctrl-0 = <&usart2_tx_pa2 &usart2_rx_pa10>; pinctrl-names = "default"; current-speed = <9600>;';
  assert.match(fixed('lathe', 'pin-conflict', /^Move USART2_TX of usart2 to PA9/, `&usart2 { ${uart} };`), /<&usart2_tx_pa9 &usart2_rx_pa10>/);
});

test('a bus with several taken pins gets new ones at once', () => {
  const uart = 'status = "okay"; pinctrl-0 = <&uart0_default>; pinctrl-names = "default"; current-speed = <9600>;';
  assert.match(fixed('bench', 'pin-conflict', /^Give uart1 free pins/, `&uart1 {\n\t${uart}\n};`), /pinctrl-0 = <&uart1_default>;/);
});

test("in a board of the user's own, the whole fix goes into the board", () => {
  const own = (name) => name.replace('zephyr/boards/acme/bench', 'app/boards/acme/bench');
  const base = Object.fromEntries(Object.entries(WORKSHOP).map(([name, text]) => [own(name), text]));
  const board = 'app/boards/acme/bench/bench.dts';
  const { service, file } = open(`--- ${board}\n${base[board]}&spi1 {\n\tstatus = "okay";\n};\n`, { base });
  const [{ edits }] = service.diagnose(file).find(({ code }) => code === 'missing-property').fixes();
  assert.deepEqual([...new Set(edits.map(({ span }) => span.source.path))], [file]);
  assert.match(edits.map(({ text }) => text).join(), /spi1_default: spi1_default[^]*pinctrl-0 = <&spi1_default>/);
});

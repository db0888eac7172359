import { test } from 'node:test';
import { marking, NRF, STM32 } from '../fixtures/chips';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';

const [nrf, stm32] = [NRF, STM32].map((base) => ({ base, readsKconfig: true }));
const channel = (number, more = 'zephyr,input-positive = <1>;') =>
  `channel@${number.toString(16)} { reg = <${number}>; zephyr,gain = "1"; ${more} };`;

test('a PWM channel needs a pin', () => {
  expectFix(
    'pwm-channel',
    `
    &lamp { pwms = <&pwm0 0>; };
  //                ^^^^^^^ warning: its pinctrl has no PWM_OUT0. Use channel 2 (P0.13)`,
    '&lamp { pwms = <&pwm0 2>; };',
    { ...nrf, title: 'Use channel 2' },
  );
});

test("an STM32's channels count from 1, and a complementary output needs its flag", () => {
  expectDiagnostics(
    'pwm-channel',
    `
    &lamp { pwms = <&pwm1 0 0>,
  //                ^^^^^^^^^ warning: its channels count from 1
      <&pwm1 2 0>, <&pwm1 2 0x100>, <&pwm1 1 0>; };
  //   ^^^^^^^^^ warning: has no CH2`,
    stm32,
  );
});

test('a pin setting whose name says nothing may be the wanted one', () => {
  expectClean('&{/pinctrl} { mine: mine { pinmux = <PIN(1, 5, 1)>; }; }; &pwm1 { pinctrl-0 = <&mine>; }; &lamp { pwms = <&pwm1 3 0>; };', stm32);
});

test('an entry of io-channels needs the node of its channel', () => {
  const user = (severity) => marking('/ { zephyr,user { io-channels = <&adc 11>; }; };', '&adc 11', `${severity}: no channel@b`);
  const code = (call) => `\n--- app/src/main.c\nint main(void) { return ${call}(0); }`;
  expectDiagnostics('adc-channel', `&adc { ${channel(0)} };\n${user('warning')}`, nrf);
  expectDiagnostics('adc-channel', user('warning') + code('adc_channel_setup_dt'), nrf);
  expectDiagnostics('adc-channel', user('info'), nrf);
  expectClean(`/ { zephyr,user { io-channels = <&adc 1>; }; };${code('adc_channel_setup')}`, nrf);
  expectClean(`/ { zephyr,user { io-channels = <&adc 1>; }; }; &adc { ${channel(1)} };`, nrf);
  expectClean(`&gauge { io-channels = <&adc1 1>; }; &adc1 { ${channel(0)} };`, stm32);
});

test('a resolution must be one that the converter has', () => {
  const text = (bits) => `&adc1 { ${channel(0, `zephyr,resolution = <${bits}>;`)} };`;
  const marked = marking(text(16), '<16>', 'warning: Use 8 or 12');
  expectFix('adc-channel', marked, text(12), { ...stm32, title: '12 bits' });
});

test("an STM32's channel needs its pin in analog mode, unless it is internal", () => {
  expectFix(
    'adc-channel',
    `
    &adc1 {
      channel@1 { reg = <1>; zephyr,gain = "1"; };
  //                    ^^^ warning: is on PA1
    };`,
    `
    &adc1 {
      pinctrl-0 = <&adc1_in0_pa0 &adc1_in1_pa1>;

      channel@1 { reg = <1>; zephyr,gain = "1"; };
    };`,
    stm32,
  );
  expectClean(`&adc1 { pinctrl-0 = <&analog_pa1>; ${channel(1)} ${channel(17)} };`, stm32);
});

test("a Nordic channel's number is not its pin", () => {
  expectDiagnostics(
    'adc-channel',
    `
    &adc {
      channel@1 { reg = <1>; zephyr,gain = "1"; };
  //  ^^^^^^^^^ warning: Add zephyr,input-positive
      channel@9 { reg = <9>; zephyr,gain = "1"; };
  //                    ^^^ warning: its channels are 0 to 7
    };`,
    nrf,
  );
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { meantBy, nearestNames, otherInstances } from '../../server/src/text/nearest-name';

/** Among many names, one may be near by chance. */
const CROWD = Array.from({ length: 40 }, (_, index) => `FILLER_${index}`);
const among = (name, ...known) => nearestNames(name, [...known, ...CROWD]);

test('suggests what fingers get wrong', () => {
  for (const pair of [
    'Curent_Speed current-speed',
    'ic2 i2c',
    'GPOI GPIO',
    'NETWORKNG NETWORKING',
    'STACKSIZE STACK_SIZE',
    'ADC_ACW_TIME ADC_ACQ_TIME',
    'reset-gpio reset-gpios',
    'bosh,bme280 bosch,bme280',
    'bme208 bme280',
    'bme28O bme280',
    'PCF8574 PCF857X',
    'compatable compatible',
  ]) {
    const [written, meant] = pair.split(' ');
    assert.deepEqual(among(written, meant), [meant], pair);
  }
});

test('suggests no other acronym, word, instance or part', () => {
  for (const pair of [
    'USB UVB',
    'tx-pin rx-pin',
    'UART_1 UART_2',
    'uart9 uart1',
    'TMP116 TMP112',
    'LED_INACTIVE LED_ACTIVE',
    'BT_LL_X BT_LL',
    'delay-us delay-ns',
    'speed status',
    'QUEUE_MIN QUEUE_MAX',
  ]) {
    const [written, other] = pair.split(' ');
    assert.deepEqual(among(written, other), [], pair);
  }
});

test('a word that other names have is no misspelling', () => {
  assert.deepEqual(among('FLASH_CLOCK', 'FLASH_BLOCK'), ['FLASH_BLOCK']);
  assert.deepEqual(among('FLASH_CLOCK', 'FLASH_BLOCK', 'SYS_CLOCK_RATE'), []);
});

test('a short word is corrected only where there is little to choose from', () => {
  assert.deepEqual(nearestNames('okey', ['okay', 'disabled']), ['okay']);
  assert.deepEqual(among('okey', 'okay'), []);
});

test('a separator counts between two numbers, and nowhere else', () => {
  assert.deepEqual(among('GAIN_1/6', 'GAIN_16', 'GAIN_1_6'), ['GAIN_1_6']);
  assert.deepEqual(among('a.b.c.d', 'abcd'), ['abcd']);
  assert.deepEqual(meantBy('led_0', ['led0', 'led1']), { names: ['led0'], isSure: true });
  assert.deepEqual(meantBy('gpio1_0', ['gpio10']), { names: ['gpio10'], isSure: false });
  assert.equal(meantBy('-6dB', ['6dB']).isSure, false);
});

test('a shortened name is sure only where it has one plain reading', () => {
  const sure = (name, ...known) => meantBy(name, known).isSure;
  assert.ok(sure('spi-max-freq', 'spi-max-frequency', 'spi-cpol'));
  assert.ok(sure('clk-source', 'clock-source'));
  assert.ok(sure('gain', 'acme,gain'));
  assert.ok(!sure('rx-del', 'rx-delay', 'rx-delta'));
  assert.ok(!sure('pull-up', 'no-pull-up'));
  assert.ok(!sure('enable', 'acme,clock-enable'));
  assert.deepEqual(meantBy('led0', ['pwm_led0'], 'keeps-words').names, []);
  assert.deepEqual(meantBy('uart', ['uart10'], 'keeps-words').names, []);
});

test('lists other instances in the order of their numbers', () => {
  assert.deepEqual(otherInstances('uart9', ['uart10', 'uart2', 'spi1', 'uart2_pins']), ['uart2', 'uart10']);
});

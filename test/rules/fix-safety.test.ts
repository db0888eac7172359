import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isSureSpelling } from '../../server/src/text/nearest-name';
import { expectClean } from '../fixtures/editor';
import { buildOf, expectCure } from '../fixtures/kconfig';

const withKconfig = (conf, kconfig) => `--- app/prj.conf\n${conf}\n--- app/Kconfig\n${kconfig}\nsource "Kconfig.zephyr"\n`;
const reports = (text) => buildOf(text).diagnose();
const codes = (text) => reports(text).map(({ code }) => code);
const firstFix = (text) => (({ title, isPreferred }) => [title, isPreferred])(reports(text)[0].fixes()[0]);

test('only a slip of the fingers is corrected unseen', () => {
  for (const pair of ['GPOI GPIO', 'NETWORKNG NETWORKING', 'CAN_SHEL CAN_SHELL', 'log LOG', 'MAIN_STACKSIZE MAIN_STACK_SIZE'])
    assert.ok(isSureSpelling(...pair.split(' ')), pair);
  for (const pair of ['USB UVB', 'BT_CTLR BT_CTS', 'L2CAP_RX_MTU L2CAP_TX_MTU', 'BME280 BME680', 'DEBUG_LOG DEBUG_NONE', 'MINIMAL MAXIMAL'])
    assert.ok(!isSureSpelling(...pair.split(' ')), pair);
  assert.deepEqual(firstFix('CONFIG_CONFIG_LOG=y'), ['Change to CONFIG_LOG', true]);
  assert.deepEqual(firstFix('CONFIG_GPIP=y'), ['Change to CONFIG_GPIO', false]);
  assert.deepEqual(firstFix('CONFIG_SPX=y'), ['Remove this line', false]);
});

test('what waits for a botched line is not reported too', () => {
  for (const [line, code] of [['CONFIG_SHELL = y', 'syntax-error'], ['CONFIG_SHELL=Y', 'invalid-value'], ['CONFIG_SHEL=y', 'undefined-symbol']])
    assert.deepEqual(codes(`${line}\nCONFIG_SHELL_HISTORY=y`), [code]);
});

test('a fix after which the build would stop says so, and is not preferred', () => {
  const kconfig = 'config A\n bool "a"\nconfig B\n bool "b"\n depends on A\nconfig N\n int "n"\n depends on A\n range 1 4\n default 0';
  assert.deepEqual(firstFix(withKconfig('CONFIG_B=y', kconfig)), ['Set CONFIG_A=y (CONFIG_N will then need a value)', false]);
  const valve = `${withKconfig('CONFIG_VALVE=y', 'config VALVE\n bool "v"\n depends on DT_HAS_ACME_VALVE_ENABLED')}--- app/app.overlay
/ { valve: valve { compatible = "acme,valve"; status = "disabled"; }; };
--- app/dts/bindings/valve.yaml
description: A valve.\ncompatible: acme,valve\nproperties:\n  flow: { type: int, required: true }`;
  assert.deepEqual(firstFix(valve), ['Enable valve (flow will then need a value)', false]);
});

test('the cure is a subsystem rather than a part of it, and what is current rather than deprecated', () => {
  const part = 'config FS_LINK\n bool "l"\nconfig FS\n bool "f"\n select FS_LINK\nconfig TINY\n bool "t"\n depends on FS_LINK';
  assert.deepEqual(firstFix(withKconfig('CONFIG_TINY=y', part)), ['Set CONFIG_FS=y', true]);
  assert.deepEqual(firstFix(withKconfig('CONFIG_A=y', 'config A\n bool "a"\n depends on OLD_LOG || LOG')), ['Set CONFIG_LOG=y', true]);
});

test('a number that mirrors a choice is set through its member', () => {
  const kconfig = 'config EFFORT\n int\n default 1 if SIZE_OPTIMIZATIONS\n default 3 if SPEED_OPTIMIZATIONS';
  assert.deepEqual(firstFix(withKconfig('CONFIG_EFFORT=3', kconfig)), ['Change to CONFIG_SPEED_OPTIMIZATIONS=y', true]);
});

test('values that the build takes, but not as meant, get a warning', () => {
  expectCure('invalid-value', `
    CONFIG_LOG=y CONFIG_SPI=y
  //           ^^^^^^^^^^^^^^ warning: one assignment`, 'CONFIG_LOG=y\nCONFIG_SPI=y');
  assert.deepEqual(firstFix('CONFIG_MAIN_STACK_SIZE=1_024'), ['Change to 1024', true]);
  assert.match(reports('CONFIG_MAIN_STACK_SIZE=0512')[0].message, /octal/);
  assert.deepEqual(codes('CONFIG_LOG=y # not CONFIG_SPI=y'), []);
});

test('a hex default of letters alone is no undefined symbol', () => {
  assert.deepEqual(codes(withKconfig('', 'config H\n hex "h"\n default ff')), []);
});

test("a chosen name two letters from the board's is another name", () => {
  expectClean('/ { chosen { zephyr,consul = &uart0; }; };');
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openC } from '../fixtures/c-file';
import { expectClean, expectDiagnostics, expectFix, open } from '../fixtures/editor';
import { splitFiles } from '../fixtures/memory-disk';
import { EDTLIB, version } from '../fixtures/releases';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const PARTS = splitFiles(`
--- zephyr/dts/bindings/converter.yaml
description: A converter.
compatible: acme,converter
io-channel-cells: [input]
counter-capture-cells: [channel]
--- zephyr/dts/bindings/meter.yaml
description: A meter.
compatible: acme,meter
properties:
  sense-io-channels: { type: phandle-array }
  edge-counter-captures: { type: phandle-array }
  gain: { type: int, enum: [-6, 0, 6] }
  bias: { type: int, const: -1 }
  trim: { type: array, min: -8, max: 8 }
  serial: { type: var-uint64, max: 0x100000000 }
  phy-handle: { type: phandle }
  channel-map: { type: array }
  dma-ranges: { type: compound }
--- zephyr/dts/bindings/core.yaml
description: A processor.
compatible: acme,core
include: base.yaml
properties:
  isa: { type: string, required: true, enum: [small, large] }
`);
const CONVERTER = '/ { adc: adc { compatible = "acme,converter"; #io-channel-cells = <1>; #counter-capture-cells = <1>; }; };';
const on = (minor: number, more = {}) => ({
  base: {
    ...WORKSPACE,
    ...PARTS,
    [BOARD]: `${WORKSPACE[BOARD]}\n${CONVERTER}\n/ { meter: meter { compatible = "acme,meter"; }; };`,
    ...splitFiles(version(minor, '')),
    ...more,
  },
});
const messagesOf = (text: string, options): string[] => {
  const { service, file } = open(text, options);
  return service.diagnose(file).map(({ message }) => message);
};

test('a prefix before io-channels or counter-captures names no new kind of cells', () => {
  const text = '&meter { sense-io-channels = <&adc 1>; edge-counter-captures = <&adc 2>; };';
  expectClean(text, on(5));
  assert.match(messagesOf(text, on(3)).join(), /no #sense-io-channel-cells.*no #edge-counter-capture-cells/);
});

test('negative numbers keep their sign', () => {
  expectClean('&meter { gain = <(-6)>; bias = <(0 - 1)>; trim = <(-8) 8>; };', on(5));
  expectDiagnostics('invalid-value', `
    &meter { trim = <(-9) 0xffffffff>; };
  //                 ^^^^ error: at least -8, not -9
  //                      ^^^^^^^^^^ error: at most 8, not 4294967295`, on(5));
  expectFix('invalid-value', `
    &meter { gain = <(-5)>; };
  //                 ^^^^ error: gain cannot be -5`, '&meter { gain = <(-6)>; };', { ...on(5), title: '-6' });
});

test("the release's own script decides whether they do", () => {
  expectDiagnostics('invalid-value', `
    &meter { gain = <(-6)>; };
  //                 ^^^^ error: reads a negative number as a large positive one`, on(4, { [EDTLIB]: 'pass' }));
  expectClean('&meter { gain = <(-6)>; };', on(3, { [EDTLIB]: 'signed_aware = True' }));
});

test('the two cells of a var-uint64 are one number', () => {
  expectClean('&meter { serial = <1 0>; };', on(6));
  assert.deepEqual(messagesOf('&meter { serial = <1 1>; };', on(6)), ['serial must be at most 4294967296, not 4294967297.']);
});

const cpus = (isa: string) => `
    / { cpus { isa = "${isa}"; cpu0: cpu-a { compatible = "acme,core"; }; cpu-b { compatible = "acme,core"; }; }; };`;

test('a cpu takes what it lacks from /cpus', async () => {
  expectClean(cpus('small'), on(5));
  assert.deepEqual(messagesOf(cpus('tiny'), on(5)), ['isa cannot be "tiny". It takes "small" or "large".']);
  assert.match(messagesOf(cpus('small'), on(3))[0], /cpu0 lacks isa/);
  const c = openC('char *x = DT_PR‸OP(DT_NODELABEL(cpu0), isa);', on(5, { [OVERLAY]: cpus('small') }));
  assert.deepEqual(await c.reports(), []);
  assert.match(await c.hover(), /"small"/);
});

test('a PHY may be a child of what names it', () => {
  const text = '&meter { phy-handle = <&phy>; phy: phy { }; };';
  expectClean(text, on(5));
  assert.equal(messagesOf(text, on(3)).length, 1);
});

test('a name that ends in -map is taken for a map', () => {
  expectClean('&meter { channel-map = <1 2>; };', on(3));
  expectDiagnostics('cell-count', `
    &meter { channel-map = <1 2>; };
  //         ^^^^^^^^^^^ error: needs #channel-cells`, on(4));
});

test('dma-ranges must divide into entries', () => {
  const text = '&meter { dma-ranges = <0 0>; };';
  expectClean(text, on(4));
  assert.match(messagesOf(text, on(5)).join(), /^dma-ranges has 2 cells, but each entry takes 4/);
  expectClean('&{/soc} { dma-ranges = <0 0 4>; };', on(5));
});

const USER = '/ { valve { compatible = "acme,valve"; }; };';
const valve = (lines: string) => `--- app/dts/bindings/valve.yaml\ndescription: A valve.\ncompatible: acme,valve\n${lines}`;
const inOwnBinding = (lines: string, minor: number) => messagesOf(`${USER}\n${valve(lines)}`, on(minor));

for (const [lines, word] of [
  ['class: [valve, flow_meter]', 'class'],
  ['properties: { a: { type: int, min: 0 } }', 'min'],
  ['properties: { a: { type: array, max-len: 2 } }', 'max-len'],
  ['properties: { a: { type: phandle, dependency-mode: ignore } }', 'dependency-mode'],
]) {
  test(`only a later release takes "${word}" in a binding`, () => {
    assert.deepEqual(inOwnBinding(lines, 5), []);
    assert.deepEqual(inOwnBinding(lines, 2), [`This Zephyr does not know "${word}", which came with a later release.`]);
  });
}

for (const [lines, message] of [
  ['class: Valve', /only lowercase/],
  ['class: [valve, valve]', /listed twice/],
  ['properties: { a: { type: string, min: 0 } }', /type string cannot have "min"/],
  ['properties: { a: { type: int, min-len: 1 } }', /type int cannot have "min-len"/],
  ['properties: { a: { type: int, max: 1, enum: [1] } }', /both "enum" and "max"/],
  ['properties: { a: { type: int, max: true } }', /whole number/],
  ['properties: { a: { type: array, min-len: -1 } }', /cannot be negative/],
  ['properties: { a: { type: int, min: 2, max: 1 } }', /"min" is greater than "max"/],
  ['properties: { a: { type: array, max: 5, default: [1, 6] } }', /default does not keep to "max: 5"/],
  ['properties: { a: { type: array, min-len: 2, const: [1] } }', /const does not keep to "min-len: 2"/],
  ['properties: { "#size-cells": { type: int, default: 1 } }', /cannot have a "default"/],
] as const) {
  test(`refuses ${lines}`, () => {
    const [found, ...others] = inOwnBinding(lines, 5);
    assert.match(found, message);
    assert.deepEqual(others, []);
  });
}

test('an earlier release lets status have a default', () => {
  assert.deepEqual(inOwnBinding('properties: { status: { type: string, default: okay } }', 3), []);
});

test('a binding may change the dependency-mode that it includes', () => {
  const included = '--- app/dts/bindings/pipe.yaml\nproperties: { a: { type: phandle, dependency-mode: ignore } }';
  assert.deepEqual(inOwnBinding(`include: pipe.yaml\nproperties: { a: { dependency-mode: normal } }\n${included}`, 5), []);
});

test("completion offers the keys of the workspace's release", async () => {
  const offered = async (minor: number) => {
    const { service, files, file, cursor } = open(valve('properties:\n  a:\n    ‸'), on(minor));
    service.setText(file, files.read(file).text);
    return (await service.companions.complete(file, cursor)).items.map(({ label }) => label);
  };
  assert.ok((await offered(5)).includes('min-len'));
  assert.ok((await offered(2)).includes('type') && !(await offered(2)).includes('min-len'));
});

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { open, relative } from '../fixtures/editor';
import { DTS, KERNEL, KERNEL_TEXT } from '../fixtures/kernel-tree';
import { at } from '../fixtures/memory-disk';
import { realWorkspace } from '../fixtures/real-folder';

const inKernel = (text) => open(text, { base: KERNEL });
const PLUGIN = '/dts-v1/;\n/plugin/;\n';
const labelFindings = ({ service, file }) =>
  service.diagnose(file).flatMap(({ code, severity }) => (code === 'undefined-label' ? severity : []));

test('a .dts in a kernel tree is its own board', () => {
  const { plan } = inKernel(`--- ${DTS}/new.dts\n/dts-v1/;\n/ { };`).snapshot();
  assert.equal(plan.board, 'arm64/acme/new');
  assert.equal(relative(plan.kernel), 'linux');
  assert.deepEqual(plan.bindingPaths.map(relative), ['linux/Documentation/devicetree/bindings']);
  assert.equal(plan.usesStarterBindings, false);
});

test("U-Boot's dts/upstream is such a tree", () => {
  const top = 'u-boot/dts/upstream';
  const { plan, missingIncludes } = open(
    `--- ${top}/src/arm64/acme/cart.dts\n/dts-v1/;\n#include <dt-bindings/a.h>\n#include <arm/acme/soc.dtsi>\n--- ${top}/src/arm/acme/soc.dtsi\n/ { };\n--- ${top}/include/dt-bindings/a.h\n\n--- ${top}/Bindings/README\n`,
  ).snapshot();
  assert.equal(plan.board, 'arm64/acme/cart');
  assert.deepEqual(plan.bindingPaths.map(relative), [`${top}/Bindings`]);
  assert.deepEqual(missingIncludes, []);
});

test('a .dtsi gets a board that includes it, from another folder too', () => {
  const { snapshot } = inKernel(
    `--- ${DTS}/part.dtsi\n/ { };\n--- ${DTS}/module.dtsi\n#include "part.dtsi"\n--- ${DTS}/../other/far.dts\n/dts-v1/;\n#include "../acme/module.dtsi"`,
  );
  assert.equal(snapshot().plan.board, 'arm64/other/far');
});

test('a .dtsi prefers the board that is open', () => {
  const { service, file, files } = inKernel(`--- ${DTS}/ore-lift.dts\n${KERNEL[`${DTS}/ore-lift.dts`]}`);
  service.diagnose(file);
  const include = at(`${DTS}/ore.dtsi`);
  service.setText(include, files.read(include).text);
  assert.equal(service.openFiles.choiceFor(include).build.plan.board, 'arm64/acme/ore-lift');
});

test('a .dtsi that nothing includes has no board, and no unknown labels', () => {
  const editor = inKernel(`--- ${DTS}/orphan.dtsi\n&any { a { b; b; }; };`);
  assert.equal(editor.snapshot().hasBoard, false);
  assert.deepEqual(editor.service.diagnose(editor.file), []);
});

test("an overlay's base comes from the Makefile, with the overlays before it", () => {
  const editor = inKernel(
    `--- ${DTS}/second.dtso\n${PLUGIN}&hook { a = <&winch &lamp>; };\n--- ${DTS}/first.dtso\n${PLUGIN}&winch { hook: hook { }; };\n--- ${DTS}/Makefile\none-dtbs := ore-lift.dtb \\\n\tfirst.dtbo\nboth-dtbs := one.dtb second.dtbo\n`,
  );
  assert.deepEqual(
    editor.snapshot().plan.inputs.map(({ file }) => path.basename(file)),
    ['ore-lift.dts', 'first.dtso', 'second.dtso'],
  );
  assert.deepEqual(labelFindings(editor), ['error']);
});

test('a base that is only guessed from the name gives no error', () => {
  assert.deepEqual(labelFindings(inKernel(`--- ${DTS}/ore-cart-hook.dtso\n${PLUGIN}&winch { };`)), ['warning']);
});

test('the command line reports on the file that it is given, and follows the include prefixes', (t) => {
  const { top, write } = realWorkspace(t, KERNEL_TEXT);
  const linux = path.join(top, 'linux');
  fs.mkdirSync(`${linux}/scripts/dtc/include-prefixes`, { recursive: true });
  fs.symlinkSync(`${linux}/arch/arm64/boot/dts`, `${linux}/scripts/dtc/include-prefixes/arm64`, 'junction');
  write(`${DTS}/shared.dtsi`, '/ { a@01 { }; };');
  write('linux/arch/riscv/boot/dts/twin.dts', '/dts-v1/;\n#include <arm64/acme/shared.dtsi>\n');
  const filesOf = (line) =>
    JSON.parse(dtk(top, `check ${line} --format json`).stdout).diagnostics.flatMap(({ file, code }) =>
      code === 'unit-address' ? path.relative(top, file).replaceAll(path.sep, '/') : [],
    );
  assert.deepEqual(filesOf('linux/arch/riscv/boot/dts/twin.dts'), []);
  assert.deepEqual(filesOf('linux/arch/riscv/boot/dts/twin.dts --all-files'), [`${DTS}/shared.dtsi`]);
  assert.deepEqual(filesOf(`${DTS}/shared.dtsi`), [`${DTS}/shared.dtsi`]);
  assert.match(dtk(top, `tree ${DTS}/ore.dtsi --board ore-lift`).stdout, /winch: winch/);
  assert.match(dtk(top, `check ${DTS}/ore.dtsi --board ore-lifz`).stderr, /no board named ore-lifz.*ore-lift/);
  assert.match(dtk(top, `check ${DTS}/ore.dtsi --board twin`).stderr, /not part of a build for riscv\/twin/);
});

test("a file outside the tree is Linux's when its bindings are json-schema", (t) => {
  const { top } = realWorkspace(
    t,
    `${KERNEL_TEXT}--- own/bindings/a.yaml\n$id: http://devicetree.org/schemas/a.yaml#\n--- own/kit.dts\n/dts-v1/;\n#include "ore.dtsi"\n&uart0 { speed; };\n`,
  );
  const { stdout } = dtk(top, `tree own/kit.dts --bindings own/bindings --include ${DTS} --include linux/include`);
  assert.match(stdout, /\tspeed;/);
});

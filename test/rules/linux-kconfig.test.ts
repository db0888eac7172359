import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hoverText, labelsOffered, open, relative } from '../fixtures/editor';
import { KERNEL } from '../fixtures/kernel-tree';

const DEFCONFIG = 'linux/arch/arm64/configs/defconfig';
const DRIVERS = `--- linux/drivers/Kconfig\n${KERNEL['linux/drivers/Kconfig']}`;
const options = { base: KERNEL };

async function said(text) {
  const { service, file } = open(text, options);
  await service.kconfig.contextOf(file, 'fresh');
  return service.diagnose(file).map(({ severity, code, message }) => `${severity} ${code}: ${message}`);
}

test('what rests on a probe is not judged, and what y implies may be m', async () => {
  const lines = 'CONFIG_MODULES=y\nCONFIG_SHIELD=y\nCONFIG_HOIST=y\nCONFIG_BELT=m\nCONFIG_ARM64=y\nCONFIG_CORES=2\n';
  assert.deepEqual(await said(`--- ${DEFCONFIG}\n${lines}`), []);
});

for (const [lines, expected] of [
  ['CONFIG_HOISF=y', /^warning undefined-symbol: .*CONFIG_HOIST/],
  ['CONFIG_VECTORS=y', /^warning undefined-symbol: .*not defined for arm64/],
  ['CONFIG_ROPE=y', /^warning promptless-symbol/],
  ['CONFIG_CORES=9', /^warning invalid-value: .*from 1 to 8/],
  ['CONFIG_MODULES=m', /^warning invalid-value/],
  ['CONFIG_BELT = y', /^warning syntax-error/],
  ['CONFIG_BELT_SCALE=y', /^warning unmet-dependency: .*needs CONFIG_BELT=y/],
  ['CONFIG_MODULES=y\nCONFIG_BELT=m\nCONFIG_BELT_SCALE=y', /^warning unmet-dependency: .*will be m.*CONFIG_BELT=m/],
]) {
  test(`a defconfig with ${JSON.stringify(lines)} gets one warning`, async () => {
    const found = await said(`--- ${DEFCONFIG}\n${lines}\n`);
    assert.equal(found.length, 1, found.join('\n'));
    assert.match(found[0], expected);
  });
}

test('the architecture comes from the path', async () => {
  assert.deepEqual(await said('--- linux/arch/riscv/configs/mine_defconfig\nCONFIG_VECTORS=y\nCONFIG_BELT_SCALE=y\n'), []);
});

test('a .config fragment is laid over an unknown base, so only names and types are judged', async () => {
  const found = await said('--- linux/kernel/configs/x.config\nCONFIG_BELT_SCALE=y\nCONFIG_VECTORS=y\nCONFIG_NONE=y\n');
  assert.match(found.join('\n'), /^warning undefined-symbol: CONFIG_NONE[^\n]*$/);
});

test("such a name outside a kernel tree is some other program's", () => {
  const { service, file } = open('--- app/configs/web.config\nCONFIG_LOG=y\n');
  assert.equal(service.openFiles.builds.projects.claims(file), false);
});

test("a Kconfig file may name another architecture's symbols", async () => {
  assert.deepEqual(await said(`${DRIVERS}config A\n\tbool "a"\n\tdepends on VECTORS || $(probe,-fa)\n`), []);
});

for (const [lines, expected] of [
  ['config A\n\tbool "a"\n\tdepends on VECTOR', /^warning undefined-symbol: .*VECTORS/],
  ['rsource "belt/Kconfig"', /^error syntax-error: "rsource" is Zephyr's/],
  ['source "belt/Kconfig"\n--- linux/drivers/belt/Kconfig\n', /^error include-not-found: .*top of the kernel/],
  ['config A\n\tbool "a"\n\tdepends on ROPE\n\tselect ROPE', /^error dependency-loop/],
  ['config A\n\tbool "a"\n\trange 1 2', /^warning invalid-definition/],
]) {
  test(`a Kconfig file with ${JSON.stringify(lines)} is reported`, async () => {
    const found = await said(`${DRIVERS}${lines}\n`);
    assert.equal(found.length, 1, found.join('\n'));
    assert.match(found[0], expected);
  });
}

test('hover gives a value only where it is known', async () => {
  assert.match(await hoverText(`--- ${DEFCONFIG}\nCONFIG_HOIST=y\n# CONFIG_BE‸LT\n`, options), /implied by/);
  assert.match(await hoverText(`--- ${DEFCONFIG}\nCONFIG_SHI‸ELD=y\n`, options), /unknown.*toolchain/);
});

test("definitions reach another architecture's files", async () => {
  const { service, file, cursor } = open(`${DRIVERS}if VEC‸TORS\nendif\n`, options);
  const [{ source }] = await service.kconfig.definitions(file, cursor);
  assert.equal(relative(source.path), 'linux/arch/riscv/Kconfig');
});

test("completion offers this architecture's options, and Linux's keywords", async () => {
  const offered = await labelsOffered(`--- ${DEFCONFIG}\nCONFIG_‸\n`, options);
  assert.ok(offered.includes('CONFIG_SHIELD') && !offered.includes('CONFIG_VECTORS'));
  const keywords = await labelsOffered(`${DRIVERS}‸\n`, options);
  assert.ok(keywords.includes('source') && !keywords.includes('rsource') && !keywords.includes('configdefault'));
});

import assert from 'node:assert/strict';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';
import { OLD_WORKSPACE } from '../fixtures/old-zephyr';
import { WORKSPACE } from '../fixtures/zephyr';

const ALONE = path.resolve('/elsewhere/app');
const [NEW, OLD] = [at('zephyr'), at('old/zephyr')];
const lists = (text) => `--- ${ALONE}/CMakeLists.txt\n${text}\n`;
const slashed = (folder) => folder.replaceAll('\\', '/');
const exported = (base) =>
  `--- ${os.homedir()}/.cmake/packages/Zephyr/${base.length}\n${base}/share/zephyr-package/cmake\n`;
const built = (base, board) =>
  `--- ${ALONE}/build/CMakeCache.txt\nAPPLICATION_SOURCE_DIR:PATH=${ALONE}\nZEPHYR_BASE:PATH=${base}\nCACHED_BOARD:STRING=${board}\n`;

for (const [what, text, expected, environment] of [
  ['nothing', lists('find_package(Zephyr HINTS $ENV{ZEPHYR_BASE})'), undefined],
  ['its build folder', built(OLD, 'loom'), OLD],
  ['the environment, before its build folder', built(OLD, 'loom'), NEW, { zephyrBase: NEW }],
  ['CMakeLists.txt', lists(`set(ZEPHYR_BASE ${slashed(OLD)})\nfind_package(Zephyr)`), OLD],
  ['a hint', lists('find_package(Zephyr REQUIRED HINTS ../../workspace/zephyr)'), NEW],
  ["CMake's registry", lists('find_package(Zephyr)') + exported(NEW) + exported(at('gone')), NEW],
  ['no registry that has several', lists('find_package(Zephyr)') + exported(NEW) + exported(OLD), undefined],
  ['no registry, unless it looks for Zephyr', exported(NEW), undefined],
]) {
  test(`a freestanding application has its Zephyr from ${what}`, () => {
    const base = { ...WORKSPACE, ...OLD_WORKSPACE };
    const { service, file } = open(`--- ${ALONE}/app.overlay\n${text}`, { base, environment });
    assert.equal(service.buildStatus(file).zephyrBase, expected);
  });
}

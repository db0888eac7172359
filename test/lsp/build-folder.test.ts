import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';

const FILE = 'app/app.overlay';
const FILES = `
--- ${FILE}
&brim { };
--- app/CMakeLists.txt
set(BOARD anvil)
find_package(Zephyr)
--- zephyr/boards/shields/hat/Kconfig.shield
--- zephyr/boards/shields/hat/hat.overlay
/ { brim: brim { }; };`;

test('a build folder counts from when it appears until it goes, and a pick wins', { timeout: 30_000 }, async (t) => {
  const server = await startServer(t, FILES);
  const [application, folder] = ['app', 'app/build'].map((name) => path.join(server.top, name));
  const status = async () => {
    const { boardOrigin, buildFolder, shields } = await server.ask('dtk/build', FILE);
    return [boardOrigin, buildFolder, ...shields];
  };
  const select = (selections) => server.connection.sendNotification('dtk/select', { selections });
  await server.open(FILE);
  await server.diagnostics(FILE, 'undefined-label');
  assert.deepEqual(await status(), ['cmake-lists', undefined]);

  const cache = `APPLICATION_SOURCE_DIR:PATH=${application}\nCACHED_BOARD:STRING=anvil\nCACHED_SHIELD:STRING=hat\n`;
  server.write('app/build/CMakeCache.txt', cache);
  await server.diagnostics(FILE);
  assert.deepEqual(await status(), ['build-folder', folder, 'hat']);

  await select({ [application]: { board: 'anvil', shields: [] } });
  await server.diagnostics(FILE, 'undefined-label');
  assert.deepEqual(await status(), ['picked', folder]);

  await select({});
  await server.diagnostics(FILE);
  fs.rmSync(folder, { recursive: true });
  await server.diagnostics(FILE, 'undefined-label');
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';

test("the top of a workspace is no module, although Zephyr's folder has a module's two files", () => {
  const { service, file } = open('/ { };\n--- zephyr/CMakeLists.txt\nproject(Zephyr)');
  assert.deepEqual(service.openFiles.scopeOf(file).project.modules, []);
});

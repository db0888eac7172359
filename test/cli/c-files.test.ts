import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { realWorkspace } from '../fixtures/real-folder';

const MAIN = 'app/src/main.c';

/** Only the anvil has the alias `port`. */
const twoBoards = (t, code, more = '') =>
  realWorkspace(
    t,
    `/ { aliases { port = &uart0; }; };
--- app/boards/tongs.overlay
--- zephyr/boards/acme/tongs/board.yml
board: { name: tongs, socs: [{ name: a1 }] }
--- zephyr/boards/acme/tongs/tongs.dts
#include "../anvil/anvil.dts"
--- ${MAIN}
${code}\n${more}`,
  );

const found = (top, flags) => JSON.parse(dtk(top, `check ${MAIN} ${flags} --format json`).stdout).diagnostics;

test("a C file is checked in its application's build, or on all boards", (t) => {
  const { top } = twoBoards(t, 'int a = DT_REG_ADDR(DT_ALIAS(port));');
  assert.deepEqual(found(top, '--board anvil'), []);
  assert.deepEqual(
    found(top, '--board tongs').map(({ code, severity, column }) => [code, severity, column]),
    [['undefined-label', 'warning', 30]],
  );
  assert.deepEqual(
    found(top, '--all-boards').map(({ boards }) => boards),
    [['tongs/a1']],
  );
});

test('a comment silences a finding in C', (t) => {
  assert.deepEqual(found(twoBoards(t, 'int a = DT_REG_ADDR(DT_ALIAS(port)); // dtk-ignore').top, '--all-boards'), []);
});

test("SARIF describes C's rules", (t) => {
  const { top } = twoBoards(t, '#if !DT_NODE_EXISTS(DT_ALIAS(port))\n#error "No port"\n#endif');
  const [{ tool, results }] = JSON.parse(dtk(top, `check ${MAIN} -b tongs --format sarif`).stdout).runs;
  const { id, fullDescription } = tool.driver.rules[results[0].ruleIndex];
  assert.equal(id, 'error-directive');
  assert.match(fullDescription.text, /devicetree fails the test/);
});

test('a C file that cannot be checked does not look clean', (t) => {
  const more = '--- app/src/main.h\n--- driver.c\n--- app/CMakeLists.txt\nfind_package(Zephyr)';
  const { top } = twoBoards(t, '', more);
  const [header, stray, unused] = ['app/src/main.h', 'driver.c', MAIN].map((file) => dtk(top, `check ${file}`));
  assert.deepEqual([header.status, stray.status, unused.status], [2, 2, 0]);
  assert.match(header.stderr, /is a header/);
  assert.match(stray.stderr, /is in no application/);
  assert.match(unused.stderr, /main\.c is not sure to be compiled/);
});

test("a folder's check covers the C that it and its own modules compile", (t) => {
  const MISTAKE = 'int size = CONFIG_MAIN_STAK_SIZE;';
  const { top } = twoBoards(
    t,
    MISTAKE,
    `--- app/CMakeLists.txt
list(APPEND EXTRA_ZEPHYR_MODULES \${CMAKE_CURRENT_SOURCE_DIR}/valves)
find_package(Zephyr)
target_sources(app PRIVATE src/main.c)
target_sources_ifdef(CONFIG_SHELL app PRIVATE src/commands.c)
--- app/src/commands.c
${MISTAKE}
--- app/valves/zephyr/module.yml
build: { cmake: . }
--- app/valves/CMakeLists.txt
zephyr_library()
zephyr_library_sources(valve.c)
--- app/valves/valve.c
${MISTAKE}`,
  );
  for (const flags of ['--board anvil', '--all-boards']) {
    const { status, stdout } = dtk(top, `check app ${flags} --format json`);
    const places = JSON.parse(stdout).diagnostics.map(({ file, code }) => `${/\w+\.\w+$/.exec(file)} ${code}`);
    assert.deepEqual([status, places.sort()], [1, ['main.c undefined-symbol', 'valve.c undefined-symbol']]);
  }
});

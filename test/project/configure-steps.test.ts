import assert from 'node:assert/strict';
import os from 'node:os';
import { test } from 'node:test';
import { application, lists } from '../fixtures/application';
import { open } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';

const manifest = (...names) =>
  `--- zephyr/west.yml\nmanifest: { projects: [${names.map((name) => `{ name: ${name} }`)}] }\n`;
const release = (minor) => `--- zephyr/VERSION\nVERSION_MAJOR = 4\nVERSION_MINOR = ${minor}\nPATCHLEVEL = 0\n`;
const showing = (text) => `--- app/Kconfig\nconfig SEEN\n  def_string "${text}"\nsource "Kconfig.zephyr"\n`;
const ANVIL = 'zephyr/boards/acme/anvil';

const SDK = `${manifest('sdk')}--- sdk/zephyr/module.yml
{ name: sdk, build: { kconfig: Kconfig.old, kconfig-ext: true, settings: { module_ext_root: . } } }
--- sdk/Kconfig.sdk\nconfig SDK_RADIO\n  bool "Radio"\n  default y\n`;

test("modules.cmake names a module's Kconfig, and adds variables for it", () => {
  const { valueOf } = application(`${SDK}${showing('$(SDK_PARTS)')}--- sdk/modules/modules.cmake
foreach(name IN LISTS ZEPHYR_MODULE_NAMES)
  zephyr_string(SANITIZE TOUPPER upper \${name})
  set(ZEPHYR_\${upper}_KCONFIG \${CMAKE_CURRENT_LIST_DIR}/../Kconfig.\${name})
endforeach()
list(APPEND ZEPHYR_KCONFIG_MODULES_DIR "SDK_PARTS=many")`);
  assert.deepEqual([valueOf('SDK_RADIO'), valueOf('SEEN')], ['y', 'many']);
});

test("a vendor's script that stops is reported once, on the user's file", () => {
  const { reports, diagnostics } = application(`${SDK}--- sdk/modules/modules.cmake\nmessage(FATAL_ERROR "No key")
--- app/prj.conf\nCONFIG_SDK_RADIO=y`);
  assert.deepEqual(reports(), [
    'app/prj.conf:1 warning invalid-project-file',
    'app/prj.conf:1 warning undefined-symbol',
  ]);
  assert.match(diagnostics()[0].message, /^sdk\/modules\/modules.cmake:1 stops the build with: No key/);
});

test("an SDK's package runs before the board is looked up, and a fragment that it adds stays the vendor's", () => {
  const { plan } = application(
    `${manifest('sdk')}--- sdk/base.conf\n--- sdk/share/zephyrbuild-package/cmake/renamed.cmake\nset(hammer_DEPRECATED anvil)\n--- sdk/share/zephyrbuild-package/cmake/ZephyrBuildConfig.cmake
include(extensions)
list(APPEND CMAKE_MODULE_PATH \${CMAKE_CURRENT_LIST_DIR})
list(APPEND zephyr_cmake_modules renamed)
list(APPEND EXTRA_CONF_FILE \${CMAKE_CURRENT_LIST_DIR}/../../../base.conf)`,
    { board: 'hammer' },
  );
  assert.deepEqual([plan.board, plan.fragments.at(-1)], ['anvil/a1', { file: at('sdk/base.conf'), role: 'vendor' }]);
});

test("an SDK's own package may be what loads Zephyr", () => {
  const { plan } = application(`--- app/CMakeLists.txt\nfind_package(Acme REQUIRED)\nset(SHIELD late)
--- sdk/share/acme-package/cmake/AcmeConfig.cmake\ninclude($ENV{ACME_BASE}/hat.cmake)\nfind_package(Zephyr)
--- sdk/hat.cmake\nset(SHIELD hat)`);
  assert.deepEqual(plan.shields, ['hat']);
});

test('an alias stands for a board, with the revision and the qualifiers that follow it', () => {
  const text = `${lists('set(ZEPHYR_BOARD_ALIASES aliases.cmake)')}--- app/aliases.cmake\nset(mine_BOARD_ALIAS bellows/twin)\n`;
  assert.equal(application(text, { board: 'mine@1.3/little' }).plan.board, 'bellows@1.2.0/twin/little');
});

test("a board's and a shield's scripts add include paths and roots", () => {
  const { reports } = application(
    `--- ${ANVIL}/pre_dt_board.cmake\nlist(APPEND DTS_EXTRA_CPPFLAGS -I\${BOARD_DIR}/../common -DSPEED=9600)
--- zephyr/boards/acme/common/family.dtsi
--- zephyr/boards/shields/hat/pre_dt_shield.cmake\nlist(APPEND DTS_ROOT \${ZEPHYR_BASE}/../more)
--- more/dts/felt.dtsi
--- app/app.overlay\n#include <family.dtsi>\n#include <felt.dtsi>\n&uart0 { current-speed = <SPEED>; };`,
    { shields: ['hat'] },
  );
  assert.deepEqual(reports(), []);
});

test('revision.cmake decides a custom revision', () => {
  const text = `--- ${ANVIL}/board.yml
board: { name: anvil, socs: [{ name: a1 }], revision: { format: custom, revisions: [{ name: iron }] } }
--- ${ANVIL}/revision.cmake
if(NOT DEFINED BOARD_REVISION)
  set(BOARD_REVISION iron)
elseif(BOARD_REVISION MATCHES "^steel")
  set(ACTIVE_BOARD_REVISION steel)
elseif(NOT BOARD_REVISION IN_LIST LIST_BOARD_REVISIONS)
  message(FATAL_ERROR "No such metal")
endif()`;
  const boardOf = (board) => application(text, { board }).plan.board;
  assert.deepEqual(['anvil', 'anvil@steel2'].map(boardOf), ['anvil@iron/a1', 'anvil@steel/a1']);
  assert.throws(() => boardOf('anvil@tin'), /revision.cmake:6 stops the build with: No such metal/);
});

test("a module's unmet depends is an error that names the west update", () => {
  const text = `--- laser/zephyr/module.yml\nname: laser\nbuild:\n  depends: [optics]\n`;
  const { reports, diagnostics } = application(manifest('laser', 'optics') + text);
  assert.deepEqual(reports(), ['app/prj.conf:1 error invalid-project-file']);
  assert.match(diagnostics()[0].message, /module.yml:3 depends on the module optics, .*: run west update optics\.$/);
  const filtered = `--- zephyr/west.yml
manifest: { projects: [{ name: laser, import: { name-allowlist: [other] } }] }
--- laser/west.yml\nmanifest: { projects: [{ name: optics }] }\n`;
  assert.match(application(filtered + text).diagnostics()[0].message, /leaves out optics, so allow it there/);
  const met = `${manifest('laser', 'optics')}${text}--- optics/zephyr/module.yml\nname: optics\n`;
  assert.deepEqual(application(met).reports(), []);
});

test("west's global settings count, below the workspace's, and so does build.cmake-args", () => {
  const global = `--- ${os.homedir()}/.westconfig
[build]
board = forge2000dk/f1000
cmake-args = -D SHIELD=hat -Wdev
  '-DCONFIG_SHELL_PROMPT="a b"' -DCONFIG_SHELL:BOOL=y
`;
  const { plan } = application(global, { board: undefined });
  assert.deepEqual([plan.board, plan.shields], ['forge2000dk/f1000', ['hat']]);
  const own = application(`${global}--- .west/config\n[manifest]\npath = zephyr\n[build]\nboard = anvil\n`, {
    board: undefined,
  });
  assert.deepEqual([own.plan.board, own.valueOf('SHELL_PROMPT')], ['anvil/a1', 'a b']);
  assert.deepEqual(application(global, { shields: [] }).plan.shields, []);
});

test("BOARD_QUALIFIERS has a slash or none, as the tree's own Kconfig expects", () => {
  const seen = (text) => application(showing('$(BOARD_QUALIFIERS)') + text).valueOf('SEEN');
  const boards = (joint) => `--- zephyr/boards/Kconfig\nconfig T\n  def_string "$(BOARD)${joint}$(BOARD_QUALIFIERS)"\n`;
  assert.deepEqual([release(3), release(4), release(3) + boards('/'), release(4) + boards('')].map(seen), [
    '/a1',
    'a1',
    'a1',
    '/a1',
  ]);
});

test('from 4.4 an application must say that it has snippets', () => {
  const snippet = '--- app/snippets/loud/snippet.yml\nname: loud\n';
  const snippetsWith = (text) => application(snippet + text, { snippets: ['loud'] }).plan.snippets;
  assert.deepEqual(snippetsWith(release(3)), ['loud']);
  assert.throws(() => snippetsWith(release(4)), /no snippet named loud.*add its folder to SNIPPET_ROOT/);
  assert.deepEqual(snippetsWith(release(4) + lists('list(APPEND SNIPPET_ROOT .)')), ['loud']);
});

test("from 4.5 a revision's .conf is not read", () => {
  const conf = '--- zephyr/boards/acme/bellows/bellows_twin_big_1_2_0.conf\nCONFIG_LOG=y\n';
  const logIn = (minor) => application(conf + release(minor), { board: 'bellows/twin/big' }).valueOf('LOG');
  assert.deepEqual([4, 5].map(logIn), ['y', 'n']);
});

const LIBRARIES = showing(
  '$(ZEPHYR_TOOLCHAIN_VARIANT)/$(TOOLCHAIN_VARIANT_COMPILER) $(TOOLCHAIN_HAS_NEWLIB)$(TOOLCHAIN_HAS_PICOLIBC)$(TOOLCHAIN_HAS_GLIBCXX)$(TOOLCHAIN_HAS_LIBCXX)',
).concat('osource "$(TOOLCHAIN_KCONFIG_DIR)/Kconfig"\nconfig HAS_NEWLIB_LIBC_NANO\n  bool\n');

test('an SDK that is not installed is taken to be the one that Zephyr asks for', () => {
  const old = application(`${LIBRARIES}--- zephyr/SDK_VERSION\n0.17.4\n`);
  assert.deepEqual([old.valueOf('SEEN'), old.valueOf('HAS_NEWLIB_LIBC_NANO')], ['zephyr/ yyyn', 'y']);
  const text = `${LIBRARIES}${release(4)}--- zephyr/SDK_VERSION\n1.0.1\n`;
  assert.deepEqual(
    [application(text).valueOf('SEEN'), application(text).valueOf('HAS_NEWLIB_LIBC_NANO')],
    ['zephyr/gnu nyyn', 'n'],
  );
  assert.equal(application(text, {}, { toolchain: 'zephyr/llvm' }).valueOf('SEEN'), 'zephyr/llvm nyny');
});

test('the newest installed SDK that suits gives its own Kconfig and CMake', () => {
  const sdk = (version) => {
    const folder = `${os.homedir()}/zephyr-sdk-${version}`;
    return `--- ${folder}/sdk_version\n${version}\n--- ${folder}/cmake/zephyr/Kconfig\nconfig SDK\n  def_string "${version}"
--- ${folder}/cmake/zephyr/generic.cmake\nset(TOOLCHAIN_HAS_NEWLIB ON CACHE BOOL "")\n`;
  };
  const text = `${LIBRARIES}--- zephyr/SDK_VERSION\n0.17.0\n${['0.16.8', '0.17.2', '1.0.0'].map(sdk).join('')}`;
  assert.deepEqual(['SDK', 'SEEN'].map(application(text).valueOf), ['0.17.2', 'zephyr/ ynnn']);
  const variables = { ZEPHYR_SDK_INSTALL_DIR: `${os.homedir()}/zephyr-sdk-0.16.8` };
  assert.equal(application(text, {}, { variables }).valueOf('SDK'), '0.16.8');
});

test("the host's Kconfig is in the folder of its compiler, where the tree has one", () => {
  const text = `${LIBRARIES}${release(4)}--- zephyr/cmake/toolchain/host/gnu/Kconfig\nconfig HOST_GNU\n  def_bool y\n`;
  assert.equal(application(text, {}, { toolchain: 'host' }).valueOf('HOST_GNU'), 'y');
});

test("the manifest's repository is a vendor's when it is an SDK", () => {
  const isVendors = (text) =>
    application(
      `--- .west/config\n[manifest]\npath = laser\n--- laser/west.yml\nmanifest: { projects: [{ name: zephyr }] }\n${text}`,
    )
      .build.current()
      .isVendor(at('laser/zephyr/Kconfig'));
  const kinds = [
    '',
    '--- laser/samples/a/prj.conf\n',
    '--- laser/share/zephyrbuild-package/cmake/ZephyrBuildConfig.cmake\n',
  ];
  assert.deepEqual(kinds.map(isVendors), [false, true, true]);
});

test("a variable that a fork hands to Kconfig has CMake's value, or none", () => {
  const fork = `${showing('$(TASTE)/$(SMELL)')}--- zephyr/cmake/modules/kconfig.cmake\nset(ALL\n  TASTE=\${FLAVOUR}\n  SMELL=\${SCENT}\n)\n`;
  const { valueOf, reports } = application(fork, { definitions: { FLAVOUR: 'mint' } });
  assert.deepEqual([valueOf('SEEN'), reports()], ['mint/', []]);
});

test('up to 4.1 a board of the first hardware model may lie in another root', () => {
  const board = `--- app/boards/arm/relic/Kconfig.board\n--- app/boards/arm/relic/relic_defconfig
--- app/boards/arm/relic/relic.dts\n/dts-v1/;\n/ { };\n${showing('$(HWM_SCHEME) $(ARCH)')}`;
  assert.equal(application(board + release(1), { board: 'relic' }).valueOf('SEEN'), 'v1 arm');
  assert.throws(() => application(board + release(2), { board: 'relic' }), /relic in the old hardware model/);
});

test("an application in a folder named zephyr makes no module, and a second copy of a module does not replace west's", () => {
  const { service, file } = open(
    `--- ports/zephyr/prj.conf\n--- ports/zephyr/Kconfig\n--- ports/zephyr/CMakeLists.txt\nfind_package(Zephyr)`,
  );
  assert.deepEqual(service.openFiles.choiceFor(file).build.project.modules, []);
  const { build } = application(`${manifest('laser')}--- app/zephyr/module.yml\nname: laser\n`);
  assert.deepEqual(
    build.project.modules.map(({ folder }) => folder),
    [at('laser')],
  );
});

test("what the host's toolchain lacks is no warning on a board that it cannot build", () => {
  const text = `--- app/prj.conf\nCONFIG_FANCY=y\n--- app/Kconfig
config FANCY\n  bool "Fancy"\n  depends on "$(TOOLCHAIN_HAS_PICOLIBC)" = "y"\nsource "Kconfig.zephyr"\n`;
  const reportsWith = (toolchain) => application(text, {}, { toolchain }).reports().join();
  assert.deepEqual(
    ['host', 'gnuarmemb'].map(reportsWith),
    ['info', 'warning'].map((each) => `app/prj.conf:1 ${each} unmet-dependency`),
  );
});

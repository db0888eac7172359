import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isTrue } from '../../server/src/cmake/condition';
import type { Command } from '../../server/src/cmake/interpreter';
import { itemsOf } from '../../server/src/cmake/lists';
import { withSlashes } from '../../server/src/cmake/paths';
import { textOf } from '../../server/src/text/source';
import { runFiles, runScript } from '../fixtures/cmake';
import { at } from '../fixtures/memory-disk';

const APP = withSlashes(at('app'));

function expectShown(text: string, ...expected: string[]) {
  const { shown, problem } = runScript(text);
  assert.equal(problem, undefined);
  assert.deepEqual(shown, expected);
}

const commands = (table: Record<string, Command>) => ({ commands: new Map(Object.entries(table)) });

test('splits lists and judges values', () => {
  assert.deepEqual(itemsOf('a;;b\\;c;[d;e]'), ['a', 'b;c', '[d;e]']);
  assert.deepEqual(itemsOf(undefined), []);
  assert.deepEqual(['y', '2', 'n', 'Off', 'x-NOTFOUND', '', undefined].filter(isTrue), ['y', '2']);
});

test('reads every form of argument', () =>
  expectShown(
    `
    set(list a b)
    set(name list)
    show(\${\${name}} "\${list}" [=[\${list}]]]=] -DX="a b" a\\;b (x) #[[ comment ]] \${none} "") # comment
    `,
    'a|b|a;b|${list}]]|-DX="a b"|a;b|(|x|)|',
  ));

test('takes a group that it cannot read for false, when another group follows', () =>
  expectShown('if(("a" STREQUAL ${none}) OR (NOT DEFINED none))\nshow(taken)\nendif()', 'taken'));

test('reads a byte order mark and Windows line ends', () => {
  const text = '\uFEFFset(a "x\\\r\ny\r\nz") # note\r\nshow("${a}")\r\n';
  assert.deepEqual(runFiles({ 'app/CMakeLists.txt': text }).shown, ['xy\nz']);
});

test('gives a function a scope, and a macro none', () =>
  expectShown(
    `
    function(f first)
      set(a inner)
      set(b \${ARGN} PARENT_SCOPE)
      show(\${first} \${ARGC} "\${b}")
    endfunction()
    macro(m value)
      set(a \${value})
    endmacro()
    f(1 2 3)
    show("\${a}" "\${b}")
    m(set)
    show(\${a})
    `,
    '1|3|',
    '|2;3',
    'set',
  ));

test('lets a macro break the loop that calls it, but not continue it', () =>
  expectShown(
    `
    macro(jump)
      continue()
      show(\${i})
      break()
    endmacro()
    foreach(i 1 2)
      jump()
    endforeach()
    `,
    '1',
  ));

test('keeps an overridden command under an underscore', () =>
  expectShown(
    `
    function(f)
      show(old)
    endfunction()
    function(f)
      _f()
    endfunction()
    macro(set)
      _set(\${ARGV} more)
    endmacro()
    f()
    set(a 1)
    show(\${a})
    `,
    'old',
    '1|more',
  ));

test('lets a cache entry replace a variable only under the policies of 3.20', () => {
  const script = (version: string) =>
    `cmake_minimum_required(VERSION ${version})\nset(a normal)\nset(a cached CACHE STRING "")\nshow(\${a})`;
  expectShown(script('3.20.0'), 'cached');
  expectShown(script('3.21'), 'normal');
});

test('keeps a value from -D, and makes it absolute for a path', () => {
  const { shown } = runScript(
    'define(a given)\ndefine(b x.conf)\nset(a other CACHE STRING "")\nset(b "" CACHE FILEPATH "")\nshow(${a} ${b})',
    commands({ define: ([name, value], cmake) => cmake.setCached(name, value) }),
  );
  assert.deepEqual(shown, [`given|${APP}/x.conf`]);
});

test('includes files and modules, and adds folders', () => {
  const { shown, cmake } = runScript(`
    list(APPEND CMAKE_MODULE_PATH \${CMAKE_CURRENT_LIST_DIR}/modules)
    include(once)
    include(modules/once.cmake)
    include(ExternalProject)
    include(none.cmake OPTIONAL RESULT_VARIABLE result)
    add_subdirectory(sub)
    show(\${result} "\${inner}" \${CMAKE_CURRENT_LIST_DIR})
    --- app/modules/once.cmake
    include_guard(GLOBAL)
    show(\${CMAKE_CURRENT_LIST_DIR})
    --- app/sub/CMakeLists.txt
    project(part VERSION 1.2)
    set(inner 1)
    show(\${PROJECT_SOURCE_DIR} \${CMAKE_CURRENT_BINARY_DIR} \${part_VERSION_MINOR})
  `);
  assert.deepEqual(shown, [`${APP}/modules`, `${APP}/sub|${APP}/build/sub|2`, `NOTFOUND||${APP}`]);
  assert.deepEqual(
    [...cmake.filesRead],
    ['CMakeLists.txt', 'modules/once.cmake', 'sub/CMakeLists.txt'].map((name) => at(`app/${name}`)),
  );
  assert.deepEqual(cmake.skipped, []);
});

test('keeps targets and their properties', () =>
  expectShown(
    `
    add_custom_target(store)
    set_target_properties(store PROPERTIES A 1)
    set_property(TARGET store APPEND PROPERTY A 2)
    target_sources(store PRIVATE main.c)
    get_target_property(a store A)
    get_target_property(b store B)
    get_target_property(c store SOURCES)
    if(TARGET store AND NOT TARGET other)
      show("\${a}" \${b} \${c})
    endif()
    `,
    '1;2|b-NOTFOUND|?',
  ));

test('remembers what a script writes, and leaves the disk alone', () => {
  const { cmake, shown } = runScript(`
    set(size 4)
    configure_file(in.conf out.conf)
    file(APPEND \${CMAKE_BINARY_DIR}/out.conf "CONFIG_B=y\\n")
    file(WRITE made.cmake "show(made)")
    include(made.cmake)
    file(REMOVE in.conf)
    if(NOT EXISTS \${CMAKE_SOURCE_DIR}/in.conf)
      show(removed)
    endif()
    --- app/in.conf
    CONFIG_A=@size@
  `);
  assert.deepEqual(shown, ['made', 'removed']);
  assert.equal(cmake.writtenFile(at('app/build/out.conf')), 'CONFIG_A=4\nCONFIG_B=y\n');
  assert.equal(cmake.writtenFile(at('app/in.conf')), undefined);
});

test('finds a file only in the folders that it is given', () =>
  expectShown(
    `
    find_file(a NAMES none.h x.h PATHS one two)
    find_path(b x.h HINTS . PATH_SUFFIXES two)
    find_file(c none.h PATHS two NO_DEFAULT_PATH)
    find_file(d none.h PATHS two)
    find_path(e NAMES x.h PATHS \${CMAKE_SOURCE_DIR}/* NO_DEFAULT_PATH)
    show(\${a} \${b} \${c} \${d} \${e})
    --- app/two/x.h
    `,
    `${APP}/two/x.h|${APP}/two|c-NOTFOUND|?|${APP}/two`,
  ));

test('says which command set a variable', () => {
  const { cmake } = runScript(`
    function(f)
      set(a 1 PARENT_SCOPE)
    endfunction()
    f()
    set(b 2
      CACHE STRING "")
  `);
  assert.deepEqual(
    ['a', 'b'].map((name) => textOf(cmake.originOf(name)!)),
    ['set(a 1 PARENT_SCOPE)', 'set(b 2'],
  );
  assert.equal(cmake.originOf('c'), undefined);
});

test('asks the host for variables and commands, and lets it stop the run', () => {
  const { shown, problem } = runScript(
    'show(${CONFIG_A})\nLate()\nfinish()\nshow(never)\n--- app/late.cmake\nmacro(late)\nshow(late)\nendmacro()',
    {
      ...commands({ finish: (_, cmake) => cmake.stop() }),
      variable: (name) => (name === 'CONFIG_A' ? 'y' : undefined),
      onMissingCommand: (name, cmake) => cmake.include(`${name}.cmake`),
    },
  );
  assert.deepEqual([shown, problem], [['y', 'late'], undefined]);
});

for (const [text, expected] of [
  ['show(a)\nset(a b\nset(c d)', 'syntax 2: has a command whose parenthesis is never closed'],
  ['set(a\n"b)', 'syntax 2: has a quotation mark that is never closed'],
  ['set(a [[b)', 'syntax 1: has a double bracket that is never closed'],
  ['set(a) set(b)', 'syntax 1: has two commands on one line'],
  ['\nset', 'syntax 2: has text that is not a command'],
  ['if(a)\nset(b)', 'syntax 1: has no endif() for this if()'],
  ['if(a)\nendforeach()', 'syntax 2: has an endforeach() where endif() is needed'],
  ['else()', 'syntax 1: has an else() that belongs to no if()'],
  ['set(a ${b)', 'error 1: has a ${ that is never closed'],
  ['set(a "C:\\work")', 'error 1: has \\w, which is not an escape that CMake knows'],
  ['if(0)\nelseif(a b)\nendif()', 'error 2: has a condition that CMake cannot read: a b'],
  ['if((1) OR (a b))\nendif()', 'error 1: has a condition that CMake cannot read: ( 1 ) OR ( a b )'],
  ['message(FATAL_ERROR "no\\n" " board")', 'error 1: stops the build with: no board'],
  ['include(none.cmake)', 'error 1: includes none.cmake, which does not exist'],
  ['add_subdirectory(none)', 'error 1: adds the folder none, which has no CMakeLists.txt'],
  ['function(f a)\nendfunction()\nf()', 'error 3: calls f() with too few arguments'],
  ['break()', 'error 1: has a break() outside a loop'],
  ['math(EXPR a "1/0")', 'error 1: divides by zero'],
])
  test(`reports a file that ${expected.replace(/.*?: /, '')}`, () => {
    const { problem, shown } = runFiles({ 'app/CMakeLists.txt': text });
    assert.deepEqual([problem, shown], [expected, []]);
  });

import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Command } from '../../server/src/cmake/interpreter';
import { lineOf } from '../../server/src/text/source';
import { runScript } from '../fixtures/cmake';

/** `mark(WORD)` shows the word, with a question mark when it runs under doubt. */
function run(text: string) {
  const mark: Command = ([word], cmake) => cmake.call('show', [word + (cmake.doubt ? '?' : '')]);
  const finish: Command = (_, cmake) => cmake.stop();
  return runScript(text, { commands: new Map(Object.entries({ mark, finish })) });
}

function expectShown(text: string, ...expected: string[]) {
  const { shown, problem } = run(text);
  assert.equal(problem, undefined);
  assert.deepEqual(shown, expected);
}

test('keeps the cause of an unknown through the commands that inspect it', () => {
  const { cmake } = run(`
    execute_process(COMMAND git describe OUTPUT_VARIABLE version)
    string(REGEX MATCH "[0-9]+" major "\${version}")
    if(major GREATER 1)
      set(file new.conf)
    endif()
  `);
  const { what, span } = cmake.unknownIn(cmake.get('file')!)!;
  assert.deepEqual([what, lineOf(span!)], ['the output of execute_process()', 1]);
  assert.equal(lineOf(cmake.originOf('file')!), 4);
});

test('keeps the known items of a list', () =>
  expectShown(
    `
    set(files a.conf $ENV{X}/b.conf "c.conf d.conf")
    string(REPLACE " " ";" files "\${files}")
    list(REMOVE_ITEM files c.conf)
    list(LENGTH files count)
    show(\${files} \${count})
    `,
    'a.conf|?|d.conf|?',
  ));

test('gives up the item that text might touch', () => expectShown('set(l a b $ENV{X})\nshow(${l}.conf)', 'a|b?.conf'));

test('taints only the plain words that an unknown command is given', () =>
  expectShown('set(a 1)\nset(b 2)\nmystery(a ${b} b.c)\nshow(${a} ${b})', '?|2'));

test('decides what the known part of a condition decides', () =>
  expectShown(
    `
    if(FALSE AND "$ENV{X}")
      mark(and)
    elseif("dir/$ENV{X}" STREQUAL "")
      mark(empty)
    elseif(TRUE OR "$ENV{X}")
      mark(or)
    endif()
    `,
    'or',
  ));

test('takes a list with a known item for true, unless it may end in -NOTFOUND', () => {
  const script = (items: string) => `set(list ${items} $ENV{X})\nif(list)\nmark(true)\nendif()`;
  expectShown(script('a'), 'true');
  expectShown(script('a b-NOTFOUND'), 'true?');
});

test('runs each branch from the same state, and joins them', () =>
  expectShown(
    `
    set(files a.conf)
    if(DEFINED ENV{X})
      list(APPEND files b.conf)
      set(same 1)
      set(one 1)
      mark("\${files}")
    else()
      set(same 1)
      mark("\${files}")
    endif()
    mark("\${same} \${files}")
    if(DEFINED one)
      mark(defined)
    endif()
    `,
    'a.conf;b.conf?',
    'a.conf?',
    '1 a.conf;?',
    'defined?',
  ));

test('takes a branch that fails not to have been chosen', () =>
  expectShown(
    `
    if(DEFINED ENV{X})
      set(a wrong)
      message(FATAL_ERROR "no")
    else()
      set(a right)
    endif()
    mark(\${a})
    `,
    'right',
  ));

test('reports a failure that no branch avoids', () => {
  const { problem } = run('if($ENV{X})\nmessage(FATAL_ERROR one)\nelse()\nmessage(FATAL_ERROR "is $ENV{X}")\nendif()');
  assert.equal(problem, 'error 4: stops the build with: is …');
});

test('doubts the rest of a function after a doubtful return, and no more', () =>
  expectShown(
    `
    function(f)
      set(early 1 PARENT_SCOPE)
      if($ENV{X})
        return()
      endif()
      mark(rest)
      set(late 1 PARENT_SCOPE)
    endfunction()
    f()
    mark("\${early} \${late}")
    `,
    'rest?',
    '1 ?',
  ));

test('doubts the rest of a loop after a break, and of a turn after a continue', () => {
  const loop = (jump: string) =>
    `foreach(i 1 2)\nmark(\${i})\nif($ENV{X})\n${jump}()\nendif()\nmark(end)\nendforeach()\nmark(after)`;
  expectShown(loop('break'), '1', 'end?', '2?', 'end?', 'after');
  expectShown(loop('continue'), '1', 'end?', '2', 'end?', 'after');
});

test('follows a loop over an unknown list until it changes nothing more', () =>
  expectShown(
    `
    set(kept 1)
    foreach(item $ENV{X})
      if(seen)
        set(twice 1)
      endif()
      set(seen 1)
    endforeach()
    mark("\${kept} \${twice}")
    `,
    '1 ?',
  ));

test('ends a loop and a recursion that only an unknown could end', () =>
  expectShown(
    `
    function(walk list)
      if(list)
        list(POP_FRONT list)
        walk("\${list}")
      endif()
    endfunction()
    walk("$ENV{X}")
    set(n 0)
    while(n LESS "$ENV{X}")
      math(EXPR n "\${n} + 1")
    endwhile()
    mark(\${n})
    `,
    '?',
  ));

test('knows no argument that follows an unquoted unknown', () => {
  const definition = 'function(f a b)\nshow(${a} ${b} ${ARGC})\nendfunction()\n';
  expectShown(`${definition}f($ENV{X} 2)\nf("$ENV{X}" 2)`, '?|?|?', '?|2|2');
});

test('takes an unknown argument for a keyword, unless it follows one', () => {
  const parse = (words: string) => `cmake_parse_arguments(P "FLAG" "ONE" "" ${words})\nshow(\${P_FLAG} \${P_ONE})`;
  expectShown(parse('ONE 1 $ENV{X}'), '?|1');
  expectShown(parse('ONE $ENV{X}'), 'FALSE|?');
});

test('defines a function under doubt, and stops under doubt with the values of the branch', () => {
  const { cmake } = run('if($ENV{X})\nmacro(m)\nset(a 1)\nendmacro()\nendif()\nif($ENV{Y})\nm()\nfinish()\nendif()');
  assert.deepEqual([cmake.get('a'), cmake.problem], ['1', undefined]);
});

test('lists what was not run', () => {
  const { cmake, problem } = run(`
    include($ENV{SDK}/setup.cmake)
    set($ENV{NAME} 1)
    include(\${CMAKE_BINARY_DIR}/made.cmake)
    execute_process(COMMAND generate)
    include(generated.cmake)
  `);
  assert.equal(problem, undefined);
  assert.deepEqual(
    cmake.skipped.map(({ what }) => what.replace(/\S*\/app\//, '')),
    ['$ENV{SDK}', '$ENV{NAME}', 'the contents of build/made.cmake', 'the contents of generated.cmake'],
  );
});

test('tells a variable that is unset from one that nobody knows', () => {
  const environment = new Map([
    ['SET', 'x'],
    ['UNSET', undefined],
  ]);
  const { shown, cmake } = runScript('set(ENV{NEW} y)\nshow($ENV{SET} "$ENV{UNSET}" $ENV{OTHER} $ENV{NEW})', {
    environment,
  });
  assert.deepEqual(shown, ['x||?|y']);
  assert.deepEqual(
    ['NEW', 'OTHER'].map((name) => cmake.getEnvironment(name)),
    ['y', undefined],
  );
});

test('lets no file forge an unknown', () =>
  expectShown(
    'set(real $ENV{X})\nstring(ASCII 239 183 144 open)\nshow(\uFDD00\uFDD1 ${open})',
    '\uFFFD0\uFFFD|\uFFFD',
  ));

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { Interpreter } from '../../server/src/cmake/interpreter';
import { realDisk } from '../../server/src/text/disk';
import { FileHost } from '../../server/src/text/file-host';
import { CMakeWriter, DATA_FILES, RESULTS, VARIABLES } from '../fixtures/cmake-writer';
import { forAll } from '../fixtures/random';

const PROGRAMS_PER_RUN = 100;
const END = '=== end\n';

// Later releases mend quirks that we keep, such as refusing a match of an empty text.
const version = spawnSync('cmake', ['--version'], { encoding: 'utf8' }).stdout ?? '';
const skip = !/version 3\.(2[5-9]|30)\./.test(version) && 'CMake, from 3.25 to 3.30, is not installed';

/** Runs each program in a scope of its own, prints what it leaves, and clears what would outlast it. */
const driver = (names: string[], policies: string) => `
cmake_minimum_required(VERSION ${policies})
cmake_policy(SET CMP0130 NEW)
cmake_policy(SET CMP0139 NEW)
cmake_policy(SET CMP0140 NEW)
function(show)
  set(line "\${ARGC}")
  set(at 0)
  while(at LESS ARGC)
    string(APPEND line "<\${ARGV\${at}}>")
    math(EXPR at "\${at} + 1")
  endwhile()
  message(NOTICE "\${line}")
endfunction()
foreach(program ${names.join(' ')})
  set(s S)
  block()
    block()
      include(\${program})
      foreach(result ${RESULTS.join(' ')})
        if(DEFINED \${result})
          message(NOTICE "\${result}=\${\${result}}|$CACHE{\${result}}")
        endif()
      endforeach()
    endblock()
    message(NOTICE "outside: \${a}|\${b}|\${c}|\${d}")
  endblock()
  ${VARIABLES.map((name) => `unset(${name} CACHE)`).join('\n')}
  unset(ENV{E})
  set_property(GLOBAL PROPERTY kept)
  message(NOTICE "${END.trim()}")
endforeach()`;

/** What each program prints, up to the first that fails. */
function realOutputs(folder: string, names: string[], policies: string) {
  fs.writeFileSync(path.join(folder, 'driver.cmake'), driver(names, policies));
  const options = {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 60_000,
    env: { PATH: process.env.PATH },
  } as const;
  const { stderr } = spawnSync('cmake', ['-Wno-dev', '-P', 'driver.cmake'], options);
  const outputs = stderr.replace(/CMake Warning.*\n(?: .*\n|\n|Call Stack.*\n)*?\n\n/g, '').split(END);
  return outputs.map((output) => (output.includes('CMake Error') ? undefined : output));
}

function ownOutput(folder: string, name: string, policies: string) {
  let output = '';
  const files = new FileHost(realDisk);
  files.setBuffer(path.join(folder, 'driver.cmake'), driver([name], policies));
  const cmake = new Interpreter({
    files,
    folder,
    binaryFolder: path.join(folder, 'build'),
    environment: new Map([['E', undefined]]),
    commands: new Map([
      ['message', ([mode, text], cmake) => (mode === 'NOTICE' ? (output += `${text}\n`) : cmake.fail(text))],
    ]),
  });
  cmake.run(() => cmake.include('driver.cmake'));
  return { output: cmake.problem ? undefined : output.replace(END, ''), problem: cmake.problem };
}

test('runs generated programs as cmake does', { skip }, async (context) => {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-cmake-')));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.join(folder, 'data/in'), { recursive: true });
  for (const [name, text] of Object.entries(DATA_FILES)) fs.writeFileSync(path.join(folder, name), text);

  await forAll(4, (random, note) => {
    const policies = random.pick(['3.20', '3.25']);
    const programs = Array.from({ length: PROGRAMS_PER_RUN }, (_, index) => {
      const [name, text] = [`${index}.cmake`, new CMakeWriter(random).program()];
      fs.writeFileSync(path.join(folder, name), text);
      return { name, text, ...ownOutput(folder, name, policies) };
    });
    const valid = programs.filter(({ problem }) => !problem);
    assert.ok(valid.length > PROGRAMS_PER_RUN / 2, 'Most programs should be valid.');
    // An error ends the process, so each program that should fail needs one of its own.
    for (const batch of [
      valid,
      ...programs.filter(({ problem }) => problem && problem.kind !== 'limit').map((one) => [one]),
    ]) {
      const expected = realOutputs(
        folder,
        batch.map(({ name }) => name),
        policies,
      );
      for (const [index, { text, output, problem }] of batch.entries()) {
        if (output !== expected[index]) note(`# ${policies} ${problem?.message ?? ''}\n${text}`);
        assert.equal(output, expected[index]);
      }
    }
  });
});

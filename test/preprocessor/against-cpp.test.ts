import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { initialState, preprocess } from '../../server/src/preprocessor/preprocess';
import { FileHost } from '../../server/src/text/file-host';
import { Source } from '../../server/src/text/source';
import { MacroWriter } from '../fixtures/macro-writer';
import { MemoryDisk } from '../fixtures/memory-disk';
import { forAll } from '../fixtures/random';

const CASES_PER_RUN = 150;
const MARK = '`';

function cpp(input: string) {
  const flags = ['-x', 'assembler-with-cpp', '-undef', '-nostdinc', '-w', '-ftrack-macro-expansion=0'];
  return spawnSync('cpp', [...flags, '-fno-diagnostics-show-caret'], {
    input,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
    maxBuffer: 2 ** 28,
  });
}

// Clang spaces its output by other rules, and GCC before 12 treats __VA_OPT__ otherwise.
const version = spawnSync('cpp', ['--version'], { encoding: 'utf8' }).stdout ?? '';
const isKnown = version.includes('Free Software Foundation') && Number(/\) (\d+)\./.exec(version)?.[1]) >= 12;
const skip = !isKnown && "GCC's cpp, 12 or later, is not installed";

/** What cpp makes of each case, or nothing where it reports an error. */
function cppOutputs(cases: string[]) {
  const { stdout, stderr } = cpp(cases.map((text, index) => `#line 1 "case${index}"\n${text}\n${MARK}\n`).join(''));
  const failed = new Set(Array.from(stderr.matchAll(/^case(\d+):.* error: /gm), ([, index]) => Number(index)));
  const outputs = stdout.replace(/^# \d+ "(?:case|<|\/).*\n/gm, '').split(MARK);
  assert.equal(outputs.length, cases.length + 1, stderr);
  return cases.map((_, index) => (failed.has(index) ? undefined : outputs[index]));
}

function ownOutput(text: string) {
  const scope = { files: new FileHost(new MemoryDisk()), includePaths: [] };
  const { output, problems } = preprocess(new Source('case', `${text}\n`), initialState([]), scope);
  return problems.length > 0 ? undefined : output.text;
}

/**
 * How much white space there is does not matter outside strings. Whether there is any does, since `a-b` is one name.
 * GCC's spacing around `__VA_OPT__` has quirks that we do not copy, so such a case is compared without any.
 */
function comparable(output: string | undefined, input: string) {
  if (input.replace(/\\\r?\n/g, '').includes('__VA_OPT__')) return output?.replace(/\s/g, '');
  return output?.replace(/("(?:[^"\\\n]|\\.)*")|\s+/g, (_, string) => string ?? ' ').trim();
}

function compare(runs: number, write: (writer: MacroWriter) => string) {
  return forAll(runs, (random, note) => {
    const cases = Array.from({ length: CASES_PER_RUN }, () => write(new MacroWriter(random)));
    const expected = cppOutputs(cases);
    assert.ok(expected.filter(Boolean).length > CASES_PER_RUN / 2, 'Most cases should be valid.');
    const [shortest] = cases
      .map((text, index) => ({ text, own: comparable(ownOutput(text), text), real: comparable(expected[index], text) }))
      .filter(({ own, real }) => own !== real)
      .sort((a, b) => a.text.length - b.text.length);
    if (shortest) note(shortest.text);
    assert.equal(shortest?.own, shortest?.real);
  });
}

test('expands generated macros as cpp does', { skip }, () => compare(8, (writer) => writer.macrosAndUses()));
test('decides generated conditions as cpp does', { skip }, () => compare(4, (writer) => writer.conditionals()));

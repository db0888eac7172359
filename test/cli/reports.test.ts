import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { excerptOf } from '../../server/src/cli/reports/excerpt';
import { Source } from '../../server/src/text/source';
import { CODES } from '../../scripts/docs/all-rules';
import { dtk } from '../fixtures/command-line';
import { CLEAN_ENVIRONMENT, DTK, realWorkspace } from '../fixtures/real-folder';

const WRONG = '&uart0 {\n\tdata-bits = <9>;\n};';

test('text shows the line, with carets under the mistake', (t) => {
  const lines = dtk(realWorkspace(t, WRONG).top, 'check app').stdout.split('\n');
  assert.deepEqual(lines.slice(0, 3), [
    `${path.normalize('app/boards/anvil.overlay')}:2:15: error: data-bits cannot be 9. It takes 7 or 8. [invalid-value]`,
    '    2 |     data-bits = <9>;',
    '      |                  ^',
  ]);
  assert.match(lines[3], /^ {4}zephyr.dts.bindings.uart.yaml:\d+:\d+: /);
});

/** The span is between « and ». */
function excerpt(marked) {
  const span = new Source('', marked.replace(/[«»]/g, '')).span(marked.indexOf('«'), marked.indexOf('»') - 1);
  return excerptOf(span).map(({ number, text, markFrom, markWidth }) => [number, text, markFrom, markWidth]);
}

test('carets allow for tabs, and for wide, combining and invisible characters', () => {
  assert.deepEqual(excerpt('a\t温e\u0301😀«度x»'), [[1, 'a   温e\u0301😀度x', 9, 3]]);
  assert.deepEqual(excerpt('\x1b«\u202e»'), [[1, '<U+001B><U+202E>', 8, 8]]);
  assert.deepEqual(excerpt('ab«»\r\n'), [[1, 'ab', 2, 1]]);
});

test('a long line is cut round the span, and a long span keeps its ends', () => {
  assert.deepEqual(excerpt(`${'a'.repeat(9000)}«X»${'b'.repeat(9000)}`), [
    [1, `...${'a'.repeat(30)}X${'b'.repeat(79)}...`, 33, 1],
  ]);
  assert.deepEqual(excerpt('x «= 1,\n  2,\n3,\n4,\n  55»;'), [
    [1, 'x = 1,', 2, 4],
    [2, '  2,', 2, 2],
    [5, '  55;', 2, 2],
  ]);
});

test('colour is for a terminal, unless NO_COLOR is set', (t) => {
  const { top, write } = realWorkspace(t, WRONG);
  write('terminal.cjs', 'process.stdout.isTTY = true;');
  const onTerminal = (NO_COLOR) =>
    spawnSync(process.execPath, ['--require', './terminal.cjs', DTK, 'check', 'app'], {
      cwd: top,
      env: { ...CLEAN_ENVIRONMENT, TERM: 'xterm', NO_COLOR },
      encoding: 'utf8',
    }).stdout;
  assert.ok(onTerminal('').includes('\x1b[1;31merror:\x1b[0m'));
  assert.equal(onTerminal('1'), dtk(top, 'check app').stdout);
});

test('SARIF has the rule, a path from the top of the repository, and related places', (t) => {
  const { top, write } = realWorkspace(t, '');
  write('app/.git/HEAD', '');
  write('app/a b#.overlay', WRONG);
  write('app/boards/anvil.overlay', '#include "../a b#.overlay"\n');
  const { status, stdout } = dtk(top, 'check app --format sarif');
  const { version, runs } = JSON.parse(stdout);
  const [{ tool, results }] = runs;
  const [{ ruleId, ruleIndex, level, locations, relatedLocations }] = results;
  assert.deepEqual([status, version, ruleId, level], [1, '2.1.0', 'invalid-value', 'error']);
  assert.deepEqual(locations[0].physicalLocation, {
    artifactLocation: { uri: 'a%20b%23.overlay', uriBaseId: '%SRCROOT%' },
    region: { startLine: 2, startColumn: 15, endLine: 2, endColumn: 16 },
  });
  assert.equal(
    fileURLToPath(relatedLocations[0].physicalLocation.artifactLocation.uri),
    path.join(top, 'zephyr/dts/bindings/uart.yaml'),
  );
  const { rules } = tool.driver;
  assert.deepEqual([rules[ruleIndex].id, new Set(rules.map(({ id }) => id)).size], [ruleId, rules.length]);
  for (const { id, fullDescription, help } of rules) assert.ok(help.text && fullDescription.text.length <= 1024, id);
});

test("SARIF's help is each rule's page of the manual, without its links", (t) => {
  const { top } = realWorkspace(t, '');
  const { rules } = JSON.parse(dtk(top, 'check app --format sarif').stdout).runs[0].tool.driver;
  assert.deepEqual(rules.map(({ id }) => id).sort(), CODES.toSorted());
  const { shortDescription, help } = rules.find(({ id }) => id === 'node-disabled');
  assert.equal(shortDescription.text, 'A node is set up or used, but is not enabled.');
  assert.match(help.markdown, /^## What it finds[^]*## Why it matters[^]*```dts\n&uart1 \{\n/);
  assert.match(help.text, /^What it finds[^]*Wrong, in app\S+:\n\n&uart1 \{\n/);
  assert.equal(/.{40}(\.md[#)]|<!--)/.exec(JSON.stringify(rules))?.[0], undefined);
});

test("a file's text makes no link or placeholder in SARIF", (t) => {
  const { top } = realWorkspace(t, '&uart0 { status = "[a](b){0}"; };');
  const [{ message }] = JSON.parse(dtk(top, 'check app --format sarif').stdout).runs[0].results;
  assert.ok(message.text.includes('"\\[a\\](b){{0}}"'), message.text);
});

test("an annotation is one line, whatever a file's name and text hold", (t) => {
  const { top, write } = realWorkspace(t, '#include "../a,b%.dtsi"\n');
  write('app/a,b%.dtsi', '&uart0 { status = "5%\\n::notice::hi"; };');
  const { status, stdout } = dtk(top, 'check app --format github');
  const [annotation, ...rest] = stdout.split('\n');
  assert.deepEqual([status, rest], [1, ['1 error, 0 warnings.', '']]);
  assert.match(
    annotation,
    /^::error file=app\/a%2Cb%25.dtsi,line=1,endLine=1,col=19,endColumn=37,title=invalid-value::"5%25\\n::notice::hi"/,
  );
});

test('each command has its own help, with examples', () => {
  const overview = dtk('.', '--help').stdout;
  for (const command of ['check', 'format', 'tree', 'config', 'topology', 'explain', 'binding', 'lsp']) {
    const { status, stdout } = dtk('.', `${command} --help`);
    assert.match(stdout, new RegExp(`^Usage: dtk ${command} [^]*\nExamples:\n  dtk ${command} `));
    assert.deepEqual([status, overview.includes(`\n  dtk ${command} `)], [0, true]);
  }
  assert.equal(dtk('.', 'help tree').stdout, dtk('.', 'tree -h').stdout);
});

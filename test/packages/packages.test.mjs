// What the .vsix and the npm tarball hold, and that dtk installs and runs away from the checkout.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { brokenLinks, linksIn } from '../fixtures/markdown-links.mjs';

const root = path.resolve(import.meta.dirname, '../..');
const top = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-packages-'));
// As in a user's shell. `npm run` puts the checkout's tools on PATH, and a git hook names the checkout's repository.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(GIT_|ZEPHYR_BASE)/.test(name))),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter),
};
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const newFolder = (name) => fs.mkdtempSync(path.join(top, `${name} `));
const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(path.join(folder, file)).isFile())
    .sort();

/** The checkout as it is now, with what is not committed yet. */
const sources = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  .split('\0')
  .filter((file) => file && fs.existsSync(path.join(root, file)));
const sourcesMatching = (pattern) => sources.filter((file) => pattern.test(file));
const built = () => filesIn(path.join(root, 'dist')).map((file) => `dist/${file}`);
let tarball, repository, inTarball, inVsix;

before(() => {
  run(root, 'npm', 'pack', '--pack-destination', top);
  tarball = path.join(top, fs.readdirSync(top)[0]);
  run(top, 'tar', '-xf', tarball);
  run(top, 'unzip', '-q', path.join(root, 'devicetree-kconfig.vsix'));
  [inTarball, inVsix] = [path.join(top, 'package'), path.join(top, 'extension')];

  const copy = path.join(top, 'repository');
  for (const file of sources) fs.cpSync(path.join(root, file), path.join(copy, file));
  run(copy, 'git', 'init');
  run(copy, 'git', 'add', '.');
  run(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '--no-gpg-sign', '--message', 'Copy');
  repository = `git+${pathToFileURL(copy)}`;
});
after(() => fs.rmSync(top, { recursive: true }));

test('the .vsix holds the extension, its example and its manual, and nothing else', () => {
  const shipped = sourcesMatching(/^(bindings|grammars|docs|examples)\/|^client\/media\/(?!icon\.svg|extension-page)/);
  assert.deepEqual(filesIn(inVsix), ['LICENSE.txt', 'package.json', 'readme.md', ...built(), ...shipped].sort());
});

test("the tarball holds the command and its manual, and none of VS Code's parts", () => {
  const shipped = sourcesMatching(/^(bindings|grammars\/queries|docs)\/|^(LICENSE|package\.json|\w+\.md)$/);
  const command = built().filter((file) => !/extension\.js|(configuration|story)-page/.test(file));
  assert.deepEqual(filesIn(inTarball), [...command, ...shipped].sort());
  assert.equal(JSON.parse(fs.readFileSync(path.join(inTarball, 'package.json'))).dependencies, undefined);
});

test('neither holds a source map, or a path of this machine', () => {
  const places = [root, `${os.homedir()}/.`, '/tmp/dtk-'];
  for (const folder of [inVsix, inTarball])
    for (const file of filesIn(folder)) {
      assert.doesNotMatch(file, /\.(map|ts|tsbuildinfo|log)$/);
      const bytes = fs.readFileSync(path.join(folder, file));
      for (const place of places) assert.ok(!bytes.includes(place), `${file} has ${place}`);
    }
});

test('both give the licences of what is bundled and copied', () => {
  for (const folder of [inVsix, inTarball]) {
    const notices = fs.readFileSync(path.join(folder, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['web-tree-sitter', 'tree-sitter-devicetree', 'yaml', 'ajv', 'vscode-jsonrpc'])
      assert.match(notices, new RegExp(`^${name} \\d`, 'm'));
    assert.match(notices, /Permission is hereby granted[^]*WITHOUT WARRANTY/);
    assert.doesNotMatch(notices, /^(esbuild|typescript) \d/m);
  }
});

test('the links of both lead to what they hold', () => {
  for (const folder of [inVsix, inTarball]) {
    const pages = filesIn(folder).filter((file) => file.endsWith('.md'));
    assert.deepEqual(brokenLinks(folder, pages), []);
  }
  // The Extensions view follows no relative link, and shows no relative image.
  const targets = linksIn(path.join(inVsix, 'readme.md'));
  assert.ok(targets.length > 0);
  for (const target of targets) assert.match(target.slice(0, 80), /^(https:|data:image\/png;base64,)/);
});

function expectWorking(dtk) {
  const example = newFolder('example');
  fs.cpSync(path.join(root, 'examples'), example, { recursive: true });
  const check = () => spawnSync(dtk, ['check', 'app'], { cwd: example, env, encoding: 'utf8' });
  const clean = check();
  assert.equal(clean.status, 0, clean.error ?? clean.stdout + clean.stderr);
  assert.match(run(example, dtk, 'topology', 'app', '--format', 'svg'), /<svg[^]*supervisor/);

  fs.appendFileSync(path.join(example, 'app/boards/demo_board.overlay'), '&uart0 { curent-speed = <9600>; };\n');
  const { status, stdout } = check();
  assert.equal(status, 1);
  assert.match(stdout, /demo_board\.overlay:\d+:10: error: .*Did you mean current-speed\?/);
}

for (const [name, source] of [
  ['the tarball', () => tarball],
  ['a git URL', () => repository],
]) {
  test(`${name} installs in a project, and checks the example`, () => {
    const project = newFolder('project');
    fs.writeFileSync(path.join(project, 'package.json'), '{}');
    run(project, 'npm', 'install', '--prefer-offline', source());
    expectWorking(path.join(project, 'node_modules/.bin/dtk'));
  });

  test(`${name} installs globally, and checks the example`, () => {
    const prefix = newFolder('prefix');
    run(prefix, 'npm', 'install', '--prefer-offline', '--global', '--prefix', prefix, source());
    expectWorking(path.join(prefix, 'bin/dtk'));
  });
}

// What each special mechanism saves at a start: the product as it is, beside builds that each lack one.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { bundleServer } from '../server-bundle.mjs';
import { startEditor } from './editor.mjs';
import { overlayIn, overlayText } from './overlay.mjs';
import { DTK, medianRound, printRatios, run, timed } from './timing.mjs';

const ROUNDS = 9;
/** A language server has written its code cache by then. */
const CACHE_MS = 3000;

/** Each is taken out by replacing one piece of one file of `server/src`, so the product needs no switch for it. */
const MECHANISMS = {
  'the code cache': ['cli/code-cache.ts', 'path.join(folder, cacheName)', "''"],
  "V8's flags": ['cli/engine.ts', 'release > LAST_TRIED', 'true'],
  'the second thread': ['text/search-thread.ts', 'availableParallelism() < 2', 'true'],
  'fetching Kconfig ahead': ['text/search-thread.ts', 'trail && this.offer({ trail })', 'undefined'],
  'the guess at a board': ['text/guesses.ts', 'this.areAllowed ? quick() : undefined', 'undefined'],
  'the YAML reader': ['syntax/yaml.ts', 'readCommonYaml(source) ?? ', ''],
  'skipping numbered macros': ['preprocessor/preprocess.ts', 'this.skipsSeries(file, hash)', 'false'],
};

export async function mechanisms({ application, board }) {
  const top = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-variants-'));
  try {
    const programs = { 'as it is': await buildVariant(top) };
    for (const [name, change] of Object.entries(MECHANISMS))
      programs[`without ${name}`] = await buildVariant(top, change);

    const config = (program) => timed(() => run([process.execPath, program, 'config', application, '--board', board]));
    const start = async (program, linger = 0) => {
      let editor;
      const time = await timed(async () => {
        editor = await startEditor(overlayIn(application), { [application]: { board } }, program);
        await editor.open(overlayText(1, 0));
      });
      await pause(linger);
      await editor.stop();
      return time;
    };
    const roundOf = (measure) => async () => {
      const times = {};
      for (const [name, program] of Object.entries(programs)) times[name] = await measure(program);
      return times;
    };
    await roundOf((program) => config(program).then(() => start(program, CACHE_MS)))();
    printRatios("From a new process to an overlay's diagnostics", await medianRound(roundOf(start), ROUNDS));
    const empty = () => timed(() => run([process.execPath, '--eval', '']));
    const round = async () => ({ ...(await roundOf(config)()), 'Node.js with nothing to run': await empty() });
    printRatios('dtk config, from a new process', await medianRound(round, ROUNDS));
  } finally {
    fs.rmSync(top, { recursive: true });
  }
}

/** Makes an installation of its own, and gives the path of its program. */
async function buildVariant(top, [file, from, to] = []) {
  const root = fs.mkdtempSync(path.join(top, 'variant-'));
  const changed = file && path.resolve('server/src', file);
  if (changed && !fs.readFileSync(changed, 'utf8').includes(from)) throw new Error(`${file} no longer has "${from}".`);
  const load = ({ path }) =>
    path === changed ? { contents: fs.readFileSync(path, 'utf8').replace(from, to), loader: 'ts' } : undefined;
  const plugin = { name: 'variant', setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, load) };
  fs.cpSync('bindings', path.join(root, 'bindings'), { recursive: true });
  await bundleServer(path.join(root, 'dist'), [plugin]);
  return path.join(root, 'dist', path.basename(DTK));
}

// What the benchmarks share: timing, and the table of ratios.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const DTK = path.join(import.meta.dirname, '..', '..', 'dist', 'dtk.js');
export const EDITS = 20;
const ROUNDS = 5;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Status 1 only says that errors were found. */
export function run([command, ...args]) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0 && !(status === 1 && args[0]?.endsWith(path.basename(DTK))))
    throw new Error(`${command} failed: ${stderr}`);
  return { stdout, stderr };
}

/** No measure where no command was given. */
export async function timedReference(command) {
  return command.length > 0 ? { reference: await timed(() => run(command)) } : {};
}

/** The median of each of `round`'s measures. */
export async function medianRound(round, count = ROUNDS) {
  const rounds = [];
  while (rounds.length < count) rounds.push(await round());
  return Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, median(rounds.map((each) => each[name]))]));
}

/** Each measure, with its ratio to the first. */
export function printRatios(title, measures, unit = 'ms') {
  const [base] = Object.values(measures);
  console.log(title);
  for (const [name, value] of Object.entries(measures))
    console.log(`  ${name}: ${value.toFixed(1)} ${unit} (${(value / base).toPrecision(3)}x)`);
}

// Runs the unit and protocol tests, or those whose path holds the argument. Node 20 has no globs of its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const files = fs
  .readdirSync('test')
  .filter((folder) => folder !== 'e2e')
  .flatMap((folder) => fs.readdirSync(path.join('test', folder)).map((name) => path.join('test', folder, name)))
  .filter((file) => file.endsWith('.test.ts') && file.includes(process.argv[2] ?? ''));
const { status } = spawnSync(
  process.execPath,
  ['--import', 'tsx', '--test', `--test-concurrency=${os.availableParallelism()}`, '--test-reporter=spec', ...files],
  {
    stdio: 'inherit',
  },
);
process.exitCode = status ?? 1;

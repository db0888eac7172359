// Times a real Zephyr application or Linux board, beside a reference such as its own tools. Nothing is written to it.
import path from 'node:path';
import { allBoards } from './benchmark/all-boards.mjs';
import { drivers } from './benchmark/drivers.mjs';
import { endurance } from './benchmark/endurance.mjs';
import { kconfig } from './benchmark/kconfig.mjs';
import { linux } from './benchmark/linux.mjs';
import { mechanisms } from './benchmark/mechanisms.mjs';
import { scale } from './benchmark/scale.mjs';
import { sysbuild } from './benchmark/sysbuild.mjs';

const PARTS = { kconfig, drivers, scale, endurance, 'all-boards': allBoards, sysbuild, mechanisms };

const args = process.argv.slice(2);
const divider = args.includes('--') ? args.indexOf('--') : args.length;
const [subject = '', board, ...named] = args.slice(0, divider);
const reference = args.slice(divider + 1);

if (subject.endsWith('.dts')) {
  await linux({ file: path.resolve(subject), reference });
} else if (board && named.every((name) => Object.hasOwn(PARTS, name))) {
  for (const name of named.length > 0 ? named : Object.keys(PARTS))
    await PARTS[name]({ application: path.resolve(subject), board, reference });
} else {
  const parts = Object.keys(PARTS).join('|');
  console.error(`usage: npm run bench -- (APPLICATION BOARD [${parts}]... | BOARD.dts) [-- REFERENCE COMMAND...]`);
  process.exitCode = 2;
}

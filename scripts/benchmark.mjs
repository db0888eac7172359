// Times a real Zephyr application or Linux board, beside a reference such as its own tools. Nothing is written to it.
import path from 'node:path';
import { kconfigRound } from './benchmark/kconfig.mjs';
import { linuxRound } from './benchmark/linux.mjs';
import { report } from './benchmark/timing.mjs';

const args = process.argv.slice(2);
const divider = args.includes('--') ? args.indexOf('--') : args.length;
const [subject = '', board] = args.slice(0, divider);
const isLinux = subject.endsWith('.dts');
if (!isLinux && !board) {
  console.error('usage: npm run bench -- (APPLICATION BOARD | BOARD.dts) [-- REFERENCE COMMAND...]');
  process.exit(2);
}
await report(args.slice(divider + 1), () => (isLinux ? linuxRound : kconfigRound)(path.resolve(subject), board));

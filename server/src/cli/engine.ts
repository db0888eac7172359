// Sets V8's flags. Its defaults suit programs that run for long, and most of our code runs for a moment.
import { setFlagsFromString } from 'node:v8';

const LAST_TRIED = 13;
const release = parseInt(process.versions.v8);

/** V8 prints a complaint about a flag that it does not have, so releases that were not tried are left alone. */
function setFlags(flags: string): void {
  if (release > LAST_TRIED) return;
  setFlagsFromString(flags);
}

/** A young generation that grows to 32 MB costs more in page faults than it spares. Each new thread undoes this. */
export function keepYoungGenerationSmall(): void {
  setFlags('--semi-space-growth-factor=1');
}

/**
 * Optimising most functions takes longer than it saves, so a server does it late. A command has no later edits to gain
 * on, so it does it sooner and more cheaply. The flags hold for the whole process.
 */
export function tuneEngine(isServer: boolean): void {
  keepYoungGenerationSmall();
  if (release >= 12) setFlags('--invocation-count-for-turbofan=30000');
  else setFlags(isServer ? '--interrupt-budget=1000000' : '--interrupt-budget=250000 --no-turbo-inlining');
}

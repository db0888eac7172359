import { setFlagsFromString } from 'node:v8';

const LAST_TRIED = 13;

/**
 * V8 is set for long-running programs, and most of our code runs for a moment. Optimising it takes longer than it
 * saves, and a young generation that grows to 32 MB costs more in page faults than it spares in collections.
 * The flags hold for the whole process. Each new thread resets the second, so it must call this again.
 */
export function tuneEngine(): void {
  // V8 prints a complaint about a flag that it does not have, so releases that were not tried are left alone.
  const release = parseInt(process.versions.v8);
  if (release > LAST_TRIED) return;
  setFlagsFromString(release < 12 ? '--interrupt-budget=1000000' : '--invocation-count-for-turbofan=30000');
  setFlagsFromString('--semi-space-growth-factor=1');
}

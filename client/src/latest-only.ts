/**
 * Gives a way to ask for `work`, which then runs once at a time. However often it is asked for during a run, one more
 * follows, so a slow answer is never queued behind stale ones and the last change is never missed.
 */

export function latestOnly(work: () => Promise<unknown>): () => void {
  let isRunning = false;
  let isWanted = false;
  const catchUp = async (): Promise<void> => {
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await work().catch(console.error);
    }
    isRunning = false;
  };
  return () => {
    isWanted = true;
    if (!isRunning) void catchUp();
  };
}

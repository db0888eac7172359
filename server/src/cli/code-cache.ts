// Keeps the bytecode that V8 made of our own bundle, so that the next start need not compile it again.
// The cache lies beside the bundle, so whoever can write one can write the other. It holds nothing of a workspace.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

/** A cache file has a digest, then the processor time of the run that wrote it, then V8's data. */
const [TIME_AT, DATA_AT] = [32, 40];
/** These bytes of V8's data hold a hash of its flags. */
const FLAGS = [12, 16] as const;

/** The bundle is one expression in ASCII, which gives this function. */
type Loader = (require: NodeJS.Require, module: { exports: unknown }, folder: string) => void;

/**
 * Gives what a bundle exports, and a function that writes its cache if that is worth doing. A cache that is absent,
 * stale, damaged or from another release of V8 only makes the start slower.
 */
export function requireWithCodeCache(bundle: string, cacheName: string): { program: unknown; updateCache: () => void } {
  const folder = path.dirname(bundle);
  const file = path.join(folder, cacheName);
  const { size, mtimeMs, ctimeMs } = fs.statSync(bundle);
  const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
  const code = fs.readFileSync(bundle, 'latin1');
  const cache = readCache(file, stamp);
  const script = new Script(code, { filename: bundle, cachedData: cache?.subarray(DATA_AT) });
  const timeBefore = cache && !script.cachedDataRejected ? cache.readDoubleLE(TIME_AT) : 0;
  // The program goes on to change flags that have no bearing on bytecode, but the next start reads the cache before that.
  const flagsAtStart = new Script('').createCachedData().subarray(...FLAGS);
  const loaded = { exports: {} };
  (script.runInThisContext() as Loader)(require, loaded, folder);

  const updateCache = (): void => {
    // V8 compiles a function when it is first called, so a run that has done much more work has more to keep.
    const time = process.cpuUsage().user;
    if (time < 2 * timeBefore) return;
    replaceFile(file, () => {
      const fresh = Buffer.concat([Buffer.alloc(DATA_AT), script.createCachedData()]);
      fresh.writeDoubleLE(time, TIME_AT);
      flagsAtStart.copy(fresh, DATA_AT + FLAGS[0]);
      digestOf(fresh, stamp).copy(fresh);
      return fresh;
    });
  };
  return { program: loaded.exports, updateCache };
}

/** It covers the bundle's stamp and the data, since V8 compares only the length of a source, and may run damaged data. */
function digestOf(cache: Buffer, stamp: string): Buffer {
  return createHash('sha256').update(stamp).update(cache.subarray(TIME_AT)).digest();
}

function readCache(file: string, stamp: string): Buffer | undefined {
  try {
    const cache = fs.readFileSync(file);
    return digestOf(cache, stamp).equals(cache.subarray(0, TIME_AT)) ? cache : undefined;
  } catch {
    return undefined;
  }
}

/** Several processes may write at once. The digest refuses a mixture, and the next run then writes the file again. */
function replaceFile(file: string, contents: () => Buffer): void {
  try {
    const descriptor = fs.openSync(file, 'w', 0o644);
    fs.writeFileSync(descriptor, contents());
    fs.closeSync(descriptor);
  } catch {
    // An installation that is read-only starts without a cache.
  }
}

// The program of a thread that `SearchThreads` starts.
import { parentPort } from 'node:worker_threads';
import { realDisk } from '../text/disk';
import { FileHost } from '../text/file-host';
import { Progress, type Job } from '../text/search-thread';
import { tuneEngine } from './engine';

tuneEngine();
parentPort?.once('message', ({ search, progress, port }: Job) => {
  if (Atomics.compareExchange(progress, 0, Progress.offered, Progress.taken) !== Progress.offered) return;
  try {
    port.postMessage(new FileHost(realDisk).searchForAnother(search));
  } finally {
    Atomics.store(progress, 0, Progress.ended);
    Atomics.notify(progress, 0);
  }
});

// The program of the thread that `SearchThread` starts.
import { parentPort, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { sourcedFiles } from '../kconfig/look-ahead';
import { realDisk, type Disk } from '../text/disk';
import { FileHost } from '../text/file-host';
import type { Fetched, Search, SourceTrail } from '../text/search';
import { Progress, type Job } from '../text/search-thread';
import { keepYoungGenerationSmall } from './engine';

const FILES_PER_MESSAGE = 32;
const waiting: (Job | null)[] = [];

/** Files that are fetched late are of no use, so a search gives way to a trail at each folder. */
const yieldingDisk: Disk = {
  ...realDisk,
  list(folder) {
    const job = (parentPort && receiveMessageOnPort(parentPort)?.message) as Job | null | undefined;
    if (job && 'trail' in job) follow(job.trail, job.port);
    else if (job !== undefined) waiting.push(job);
    return realDisk.list(folder);
  },
};

function search(search: Search, progress: Int32Array, port: MessagePort): void {
  if (Atomics.compareExchange(progress, 0, Progress.offered, Progress.taken) !== Progress.offered) return;
  try {
    port.postMessage(new FileHost(yieldingDisk).searchForAnother(search));
  } finally {
    Atomics.store(progress, 0, Progress.ended);
    Atomics.notify(progress, 0);
  }
}

function follow(trail: SourceTrail, port: MessagePort): void {
  const batch = new Map<string, Fetched>();
  for (const [file, fetched] of sourcedFiles(trail, realDisk)) {
    if (batch.set(file, fetched).size < FILES_PER_MESSAGE) continue;
    port.postMessage(batch);
    batch.clear();
  }
  port.postMessage(batch);
}

// The main thread must have read its code cache before a flag changes, and it has when it sends a job.
parentPort?.once('message', keepYoungGenerationSmall);
parentPort?.on('message', (first: Job | null) => {
  for (let job: Job | null | undefined = first; job !== undefined; job = waiting.shift()) {
    if (job === null) parentPort?.close();
    else if ('trail' in job) follow(job.trail, job.port);
    else search(job.search, job.progress, job.port);
  }
});

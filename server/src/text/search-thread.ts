// Reads the disk on a second core while the main thread parses. `cli/search-worker.ts` is the other end.
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Fetched, Search, Searched, Searcher, SourceTrail } from './search';

export const Progress = { offered: 0, taken: 1, ended: 2 } as const;
/** This bounds the wait for a thread that died at its work. */
const MOST_WAIT_MS = 10_000;

/** The thread answers on the port. It ends when it is sent `null` in place of a job. */
export type Job = Work & { readonly port: MessagePort };
type Work = { readonly search: Search; readonly progress: Int32Array } | { readonly trail: SourceTrail };

export class SearchThread implements Searcher {
  private worker: Worker | undefined;
  private arrivals: MessagePort | undefined;
  private readonly fetched = new Map<string, Fetched>();

  constructor(private readonly script: string) {}

  /** Starts the thread before there is work for it, since that takes as long as a search. */
  warmUp(): void {
    if (availableParallelism() < 2) return;
    try {
      this.worker ??= new Worker(this.script, { execArgv: [] }).on('error', () => undefined);
      this.worker.unref();
    } catch {
      // Without a thread, the caller does the work by itself.
    }
  }

  search(search: Search): () => Searched | undefined {
    const progress = new Int32Array(new SharedArrayBuffer(4));
    const answers = this.offer({ search, progress });
    return () => {
      // A job that was not taken up is withdrawn, so a thread that never starts is never waited for.
      Atomics.compareExchange(progress, 0, Progress.offered, Progress.ended);
      Atomics.wait(progress, 0, Progress.taken, MOST_WAIT_MS);
      const answer = receiveMessageOnPort(answers)?.message as Searched | undefined;
      answers.close();
      return answer;
    };
  }

  follow(trail?: SourceTrail): void {
    this.arrivals?.close();
    this.fetched.clear();
    this.arrivals = trail && this.offer({ trail });
  }

  take(file: string): Fetched | undefined {
    const { arrivals, fetched } = this;
    for (let batch; arrivals && !fetched.has(file) && (batch = receiveMessageOnPort(arrivals));)
      (batch.message as typeof fetched).forEach((each, name) => fetched.set(name, each));
    const found = fetched.get(file);
    fetched.delete(file);
    return found;
  }

  private offer(work: Work): MessagePort {
    this.warmUp();
    const { worker } = this;
    const { port1: answers, port2: port } = new MessageChannel();
    worker?.postMessage({ ...work, port } satisfies Job, [port]);
    // The thread ends after the jobs of this turn of the event loop, which frees its memory.
    setImmediate(() => {
      worker?.postMessage(null);
      if (this.worker === worker) this.worker = undefined;
    }).unref();
    return answers;
  }
}

import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Search, Searched, Searcher } from './search';

export const Progress = { offered: 0, taken: 1, ended: 2 } as const;
/** For a thread that died at its work. */
const MOST_WAIT_MS = 10_000;

export interface Job {
  readonly search: Search;
  readonly progress: Int32Array;
  readonly port: MessagePort;
}

/** Searches on a second core while this one reads the board. A thread makes one search and ends, which frees its memory. */
export class SearchThreads {
  private spare: Worker | undefined;

  constructor(private readonly script: string) {}

  /** Starts a thread before there is work for it, since that takes a third as long as the search. */
  warmUp(): void {
    if (availableParallelism() < 2) return;
    try {
      this.spare ??= new Worker(this.script, { execArgv: [] }).on('error', () => undefined);
      this.spare.unref();
    } catch {
      // Without one, the caller searches by itself.
    }
  }

  readonly start: Searcher = (search) => {
    this.warmUp();
    const { port1: answers, port2: port } = new MessageChannel();
    const progress = new Int32Array(new SharedArrayBuffer(4));
    this.spare?.postMessage({ search, progress, port } satisfies Job, [port]);
    this.spare = undefined;
    return () => {
      // A job that was not taken up is withdrawn, so a thread that never starts is never waited for.
      Atomics.compareExchange(progress, 0, Progress.offered, Progress.ended);
      Atomics.wait(progress, 0, Progress.taken, MOST_WAIT_MS);
      const answer = receiveMessageOnPort(answers)?.message as Searched | undefined;
      answers.close();
      return answer;
    };
  };
}

/** Keeps what was worked out from thousands of files, such as an index of bindings, across changes to other files. */
import { Answers } from './answers';
import type { FileHost } from './file-host';

const MOST_KEPT = 16;

export class Keeper {
  /** The one that was used last comes last. */
  private readonly kept = new Map<string, { readonly result: unknown; readonly answers: Answers }>();

  constructor(private readonly files: FileHost) {}

  /**
   * `key` names the work and all that it rests on besides files. `follow` may bring the result up to date with one
   * changed file. It returns false when the work must be done again.
   */
  resultOf<Result>(
    key: string,
    work: (files: FileHost) => Result,
    follow: (result: Result, file: string) => boolean = () => false,
  ): Result {
    let entry = this.kept.get(key);
    this.kept.delete(key);
    for (const file of [...(entry?.answers.changed() ?? [])]) {
      entry?.answers.forget(file);
      if (entry && !follow(entry.result as Result, file)) entry = undefined;
    }
    if (!entry) {
      const answers = new Answers(this.files);
      entry = { result: work(answers.files), answers };
    }
    this.kept.set(key, entry);
    for (const old of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(old);
    return entry.result as Result;
  }
}

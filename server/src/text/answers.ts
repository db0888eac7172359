/** Records what a piece of work asks of the file host, so that its result can be kept while the answers are the same. */
import { isDeepStrictEqual } from 'node:util';
import type { FileHost } from './file-host';
import { memo } from './memo';
import { ancestors } from './paths';
import type { Search } from './search';
import { Source } from './source';

/** Each question to the file host starts with the file or folder that it is about. */
type Arguments = [subject: string | Search, ...rest: unknown[]];
type Methods = Record<string, (...args: Arguments) => unknown>;

interface Question {
  readonly method: string;
  readonly args: Arguments;
  readonly answer: unknown;
}

export class Answers {
  /** The work must ask this host, then and later. An answer that it takes from another's cache is not recorded. */
  readonly files: FileHost;
  private readonly questions = new Map<string, Question[]>();
  private readonly differing = new Set<string>();
  private checkedAt: number;

  constructor(private readonly host: FileHost) {
    this.checkedAt = host.changes.count;
    const get = (methods: Methods, name: string): unknown =>
      typeof methods[name] === 'function' ? (...args: Arguments) => this.record(name, args) : methods[name];
    this.files = new Proxy(host as unknown as Methods, { get }) as unknown as FileHost;
  }

  get areSame(): boolean {
    return this.changed().size === 0;
  }

  /** Returns the paths about which the host would now answer otherwise. It asks again only where something has changed. */
  changed(): ReadonlySet<string> {
    const { changes } = this.host;
    if (this.checkedAt === changes.count) return this.differing;
    const paths = new Set(changes.since(this.checkedAt));
    this.checkedAt = changes.count;
    // A scanned text is not kept, so any change to its file counts.
    const differs = ({ method, args, answer }: Question): boolean =>
      method === 'scan' || !isDeepStrictEqual(answer, this.comparable(this.ask(method, args)));
    // A walk or a search of a folder is about all that lies below it.
    for (const path of new Set([...paths].flatMap(ancestors))) {
      if (this.questions.get(path)?.some(differs)) this.differing.add(path);
      else this.differing.delete(path);
    }
    return this.differing;
  }

  /** The work has dropped what it knew of this path. */
  forget(path: string): void {
    this.questions.delete(path);
    this.differing.delete(path);
  }

  private record(method: string, args: Arguments): unknown {
    const [answer, [subject]] = [this.ask(method, args), args];
    const isPlain = typeof subject === 'string' && args.length === 1;
    const questions = memo(this.questions, typeof subject === 'string' ? subject : subject.folder, () => []);
    if (!isPlain || !questions.some((each) => each.method === method && each.args.length === 1))
      questions.push({ method, args, answer: method === 'scan' ? undefined : this.comparable(answer) });
    return answer;
  }

  private ask(method: string, args: Arguments): unknown {
    return (this.host as unknown as Methods)[method]?.(...args);
  }

  private comparable(answer: unknown): unknown {
    return answer instanceof Source ? [answer.path, answer.text, this.host.encodingOf(answer.path)] : answer;
  }
}

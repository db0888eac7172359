/** Tells what the Zephyr headers that a file includes may declare, without working out any of their conditions. */
import path from 'node:path';
import { lazy } from '../text/memo';
import type { FileHost } from '../text/file-host';
import { declarationsIn, type Declaration, type Declarations } from './declarations';

export class ZephyrHeaders {
  /** Every header that may be reached, by the name that includes it. One that is not on disk has no declarations. */
  private readonly reached = lazy(() => {
    const reached = new Map<string, Declarations>();
    const waiting = new Set(this.included);
    for (const name of waiting) {
      const declarations = declarationsIn(this.files, this.fileOf(name));
      reached.set(name, declarations);
      for (const each of declarations.includes) waiting.add(each);
    }
    return reached;
  });

  constructor(
    private readonly files: FileHost,
    private readonly base: string,
    private readonly included: ReadonlySet<string>,
  ) {}

  /** Whether each header that the file itself names was found. */
  get areOnDisk(): boolean {
    return [...this.included].every((name) => this.files.isFile(this.fileOf(name)));
  }

  mayDefine(macro: string): boolean {
    return [...this.reached().values()].some(({ macros }) => macros.has(macro));
  }

  declarationsOf(name: string): (Declaration & { readonly header: string })[] {
    return [...this.reached()].flatMap(([header, { functions }]) =>
      (functions.get(name) ?? []).map((each) => ({ ...each, header })),
    );
  }

  private fileOf(name: string): string {
    return path.join(this.base, 'include', name);
  }
}

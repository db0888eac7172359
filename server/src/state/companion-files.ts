/** Knows the open files of other languages, such as C or YAML, which are served beside their own language's tools. */
import path from 'node:path';
import { layoutTools } from '../build/tool-layout';
import { C_FILE } from '../c/units';
import type { FileHost } from '../text/file-host';
import type { Anchors } from './anchors';
import { isBindingFile } from './binding-surroundings';
import type { OpenFiles } from './open-files';

export type CompanionKind = 'binding' | 'c' | 'layout';

export class CompanionFiles {
  private readonly open = new Map<string, CompanionKind>();

  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
    private readonly anchors: Anchors,
  ) {}

  get paths(): string[] {
    return [...this.open.keys()];
  }

  /** Returns undefined for a file that is not served. An open file keeps its kind, whatever is typed into it. */
  kindOf(file: string): CompanionKind | undefined {
    if (this.open.has(file)) return this.open.get(file);
    if (isBindingFile(this.files, file)) return 'binding';
    if (C_FILE.test(file) && this.anchors.isInProject(file)) return 'c';
    return layoutTools().some((tool) => tool.claims(file)) ? 'layout' : undefined;
  }

  /** Returns the file of a build that stands in for this one, in requests about the build as a whole. */
  anchorOf(file: string): string | undefined {
    const kind = this.kindOf(file);
    if (kind === 'c') return this.anchors.of(file);
    const application = kind === 'layout' ? this.openFiles.scopeOf(file).project.application : undefined;
    return application && path.join(application, 'prj.conf');
  }

  add(file: string, kind: CompanionKind): void {
    this.open.set(file, kind);
  }

  remove(file: string): void {
    this.open.delete(file);
  }
}

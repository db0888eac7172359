// Finds the files that `source` lines name.
import path from 'node:path';
import { insertBefore, sureFix } from '../text/edit';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { relativeWithSlashes } from '../text/paths';
import { Source, type Span } from '../text/source';
import { fail } from './bad-line';
import { expandGlob, isGlob } from './glob';
import type { LineReader } from './line-reader';
import { appended, NONE } from './lists';
import type { KconfigProblem, Model } from './model';
import type { KconfigSetup } from './reader';

export class Sourcing {
  constructor(
    private readonly setup: KconfigSetup,
    private readonly files: FileHost,
    private readonly load: (file: string) => Source | undefined,
    private readonly model: Model,
  ) {}

  /** Each is loaded only when asked for, since one line may stand for hundreds. */
  *filesOf(keyword: string, line: LineReader): Generator<Source, void> {
    const { setup, model } = this;
    const keywordSpan = line.spanFrom(0);
    const start = line.position;
    const pattern = line.plainText('a path in quotes');
    const span = line.spanFrom(start);
    line.expectEnd();
    const isGenerated = span.source.path === '';
    const folder = keyword.endsWith('rsource') ? path.dirname(span.source.path) : setup.sourceTree;
    const link = { span, files: NONE as readonly string[] };
    if (!isGenerated && model.links.push(link) > LIMITS.includesPerInput)
      fail(`More than ${LIMITS.includesPerInput} "source" lines have been read.`, 'all');
    const paths = pattern === '' ? [] : expandGlob(this.files, folder, pattern);
    let isFound = false;
    for (const file of paths) {
      const generated = setup.generated.get(file);
      const source = generated === undefined ? (model.sources.get(file) ?? this.load(file)) : new Source('', generated);
      if (!source) continue;
      isFound = true;
      if (generated === undefined) link.files = appended(link.files, source.path);
      yield source;
    }
    if (isFound) return;
    const obstacle = isGenerated || isGlob(pattern) ? undefined : paths[0] && this.files.obstacleAt(paths[0]);
    const problem = obstacle
      ? { message: `${pattern} ${obstacle}.` }
      : !keyword.startsWith('o') && this.absence(keyword, keywordSpan, pattern, span);
    if (problem) model.problems.push({ kind: 'missing-source', ...problem, span, losesStructure: true });
  }

  private absence(
    keyword: string,
    keywordSpan: Span,
    pattern: string,
    span: Span,
  ): Pick<KconfigProblem, 'message' | 'fix'> {
    const message = `There is no file ${pattern}.`;
    const beside = path.resolve(path.dirname(span.source.path), pattern);
    if (keyword !== 'source' || !this.files.isFile(beside)) return { message };
    const right = relativeWithSlashes(this.setup.sourceTree, beside);
    return !this.model.dialect.keywords.has('rsource')
      ? {
          message: `${message} A path starts at the top of the kernel tree.`,
          fix: sureFix(`Change to ${right}`, { span, text: `"${right}"` }),
        }
      : {
          message: `${message} "source" starts at the top of Zephyr; "rsource" starts at this file.`,
          fix: sureFix('Change to rsource', insertBefore(keywordSpan, 'r')),
        };
  }
}

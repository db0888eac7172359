/** Says what a companion must answer. */
import type { DiagnoseOptions, Diagnostic } from '../rules/diagnose';
import type { Source, Span } from '../text/source';
import type { Completions } from './completion/completion';
import type { Hover } from './hover/hover';

type Answer<Result> = Result | undefined | Promise<Result | undefined>;

/**
 * Serves files of another language, such as C or YAML, beside that language's own tools. These files are no input of
 * a build, and only the requests below reach them.
 */
export interface Companion {
  diagnose(source: Source, options: DiagnoseOptions): Diagnostic[];
  complete(source: Source, offset: number): Answer<Completions>;
  hover(source: Source, offset: number): Answer<Hover>;
  definitions(source: Source, offset: number): Answer<Span[]>;
  links?(source: Source): { readonly span: Span; readonly file: string }[];
}

import type { Diagnostic } from '../../rules/diagnose';
import type { FileHost } from '../../text/file-host';
import type { Source, Span } from '../../text/source';
import { absolute, ID_BASE } from '../../bindings/dt-schema/schema';
import type { OpenFiles } from '../../state/open-files';
import { diagnoseExamples, exampleFileOf } from './examples';

/** Serves the json-schema bindings of a kernel tree. */
export class SchemaFiles {
  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
  ) {}

  diagnose(source: Source): Diagnostic[] {
    return diagnoseExamples(source, this.files, this.openFiles.builds, {});
  }

  /** From each `$ref` to the file that it names. */
  links(source: Source): { span: Span; file: string }[] {
    const set = this.openFiles.builds.forFile(exampleFileOf(source), {}).build.library().schemas?.set;
    const id = /^\$id:\s*["']?([^\s"'#]+)/m.exec(source.text)?.[1] ?? ID_BASE;
    return Array.from(source.text.matchAll(/(\$ref:[ \t]*["']?)([^\s"'#]+)/g)).flatMap((match) => {
      const [whole, , name = ''] = match;
      const file = set?.fileWithId(absolute(name, id));
      const end = match.index + whole.length;
      return file === undefined ? [] : { span: source.span(end - name.length, end), file };
    });
  }
}

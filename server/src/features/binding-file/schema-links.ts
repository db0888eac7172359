/** Links each `$ref` in a kernel's binding to the file that it names. */
import { absolute, ID_BASE } from '../../bindings/dt-schema/schema';
import type { Builds } from '../../build/builds';
import type { Source, Span } from '../../text/source';
import { exampleFileOf } from './examples';

export function linksInSchema(source: Source, builds: Builds): { span: Span; file: string }[] {
  const set = builds.forFile(exampleFileOf(source), {}).build.library().schemas?.set;
  const id = /^\$id:\s*["']?([^\s"'#]+)/m.exec(source.text)?.[1] ?? ID_BASE;
  return Array.from(source.text.matchAll(/(\$ref:[ \t]*["']?)([^\s"'#]+)/g)).flatMap((match) => {
    const [whole, , name = ''] = match;
    const file = set?.fileWithId(absolute(name, id));
    const end = match.index + whole.length;
    return file === undefined ? [] : { span: source.span(end - name.length, end), file };
  });
}

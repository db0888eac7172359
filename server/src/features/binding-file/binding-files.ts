import { problemsUnder } from '../../bindings/binding';
import type { Conventions } from '../../bindings/conventions';
import { isVendorFile, type Plan } from '../../project/plan';
import { releaseHas } from '../../project/release';
import type { Diagnostic } from '../../rules/diagnose';
import type { FileHost } from '../../text/file-host';
import { textOf, touches, type Source, type Span } from '../../text/source';
import type { Companion } from '../companion';
import type { Completions } from '../completion/completion';
import type { Hover } from '../hover/hover';
import { isSchemaFile, surroundingsOf } from '../../state/binding-surroundings';
import type { OpenFiles } from '../../state/open-files';
import { completeInBinding } from './complete';
import { hoverInBinding } from './hover';
import { includesIn } from './includes';
import { inheritedSpecs } from './inherited';
import { placeAt } from './position';
import { SchemaFiles } from './schema-files';

/** Serves the YAML files below a `dts/bindings` folder, and a kernel's bindings. */
export class BindingFiles implements Companion {
  private readonly schemaFiles: SchemaFiles;

  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
  ) {
    this.schemaFiles = new SchemaFiles(files, openFiles);
  }

  /** Zephyr reads a binding only once a node has its compatible, so until then nothing stops a build. */
  diagnose(source: Source): Diagnostic[] {
    if (isSchemaFile(source.path)) return this.schemaFiles.diagnose(source);
    const { plan, library } = surroundingsOf(source.path, this.openFiles.builds);
    if (source.text.trim() === '') return [];
    const binding = library.read(source.path);
    const problems = problemsUnder(this.conventionsOf(plan), binding).filter(
      ({ span, isFatal, isOfWholeBinding }) =>
        span.source.path === source.path &&
        (isFatal === true || !isVendorFile(plan, source.path)) &&
        (binding.compatible !== undefined || !isOfWholeBinding),
    );
    return problems.map(({ message, span, fix }) => ({
      code: 'invalid-binding',
      severity: 'error',
      message,
      span,
      binding: source.path,
      related: [],
      fixes: () => (fix ? [fix] : []),
    }));
  }

  complete(source: Source, offset: number): Completions | undefined {
    if (isSchemaFile(source.path)) return undefined;
    const { plan, library } = surroundingsOf(source.path, this.openFiles.builds);
    return completeInBinding(library, this.conventionsOf(plan), source, offset);
  }

  hover(source: Source, offset: number): Hover | undefined {
    return isSchemaFile(source.path)
      ? undefined
      : hoverInBinding(surroundingsOf(source.path, this.openFiles.builds).library, source, offset);
  }

  /** An included file, or the line of one that has the same property. */
  definitions(source: Source, offset: number): Span[] | undefined {
    const link = this.links(source).find(({ span }) => touches(span, source, offset));
    const target = link && this.files.read(link.file);
    if (target) return [target.span(0, 0)];
    const place = isSchemaFile(source.path) ? undefined : placeAt(source, offset);
    if (!place?.isKey || place.path.join() !== 'properties') return undefined;
    const declared = inheritedSpecs(
      surroundingsOf(source.path, this.openFiles.builds).library,
      source,
      place.depth,
    ).get(textOf(place.word))?.declaredAt;
    return declared && [declared];
  }

  links(source: Source): { span: Span; file: string }[] {
    if (isSchemaFile(source.path)) return this.schemaFiles.links(source);
    const { library } = surroundingsOf(source.path, this.openFiles.builds);
    return includesIn(source).flatMap(({ name, span }) => {
      const file = library.pathOf(name);
      return file === undefined ? [] : { span, file };
    });
  }

  private conventionsOf({ zephyr }: Plan): Conventions {
    return (convention) => releaseHas(this.files, zephyr, convention);
  }
}

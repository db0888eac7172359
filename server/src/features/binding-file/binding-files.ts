import type { Conventions } from '../../bindings/conventions';
import { isVendorFile, type BuildOptions, type Plan } from '../../project/plan';
import { releaseHas } from '../../project/release';
import { invalidBindingFile } from '../../rules/checks/binding-file/invalid-binding';
import type { DiagnoseOptions, Diagnostic } from '../../rules/diagnose';
import { diagnoseFile } from '../../rules/diagnose-file';
import { READERS } from '../../rules/encoding/readers';
import type { FileHost } from '../../text/file-host';
import { textOf, touches, type Source, type Span } from '../../text/source';
import type { Companion } from '../companion';
import type { Completions } from '../completion/completion';
import type { Hover } from '../hover/hover';
import { isSchemaFile, surroundingsOf } from '../../state/binding-surroundings';
import type { OpenFiles } from '../../state/open-files';
import { completeInBinding } from './complete';
import { brokenExamples } from './examples';
import { hoverInBinding } from './hover';
import { includesIn } from './includes';
import { inheritedSpecs } from './inherited';
import { placeAt } from './position';
import { linksInSchema } from './schema-links';

/** Serves the YAML files below a `dts/bindings` folder, and a kernel's bindings. */
export class BindingFiles implements Companion {
  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
  ) {}

  /** The command line may give `picked`, for the examples of a kernel's binding. */
  diagnose(source: Source, options: DiagnoseOptions, picked: BuildOptions = {}): Diagnostic[] {
    const [{ files }, { builds }, file] = [this, this.openFiles, source.path];
    if (isSchemaFile(file))
      return diagnoseFile(
        { files, file, reader: READERS.schema },
        [brokenExamples],
        { source, builds, picked, onFault: options.onFault },
        options,
      );
    const { plan, library } = surroundingsOf(file, builds);
    const subject = { source, library, conventions: this.conventionsOf(plan), isVendors: isVendorFile(plan, file) };
    return diagnoseFile({ files, file, reader: READERS.binding }, [invalidBindingFile], subject, options);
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
    if (isSchemaFile(source.path)) return linksInSchema(source, this.openFiles.builds);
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

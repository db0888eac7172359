import path from 'node:path';
import { problemsUnder } from '../../bindings/binding';
import type { Conventions } from '../../bindings/conventions';
import type { BindingLibrary } from '../../bindings/library';
import { isVendorFile, type Plan } from '../../project/plan';
import { makePlan } from '../../project/planner';
import { releaseHas } from '../../project/release';
import type { Diagnostic } from '../../rules/diagnose';
import type { FileHost } from '../../text/file-host';
import { memo } from '../../text/memo';
import { ancestors } from '../../text/paths';
import { textOf, touches, type Source, type Span } from '../../text/source';
import type { Companion } from '../companion';
import type { Completions } from '../completion/completion';
import type { Hover } from '../hover/hover';
import type { OpenFiles } from '../../state/open-files';
import { completeInBinding } from './complete';
import { hoverInBinding } from './hover';
import { includesIn } from './includes';
import { inheritedSpecs } from './inherited';
import { placeAt } from './position';
import { isSchemaFile, SchemaFiles } from './schema-files';

/** Linux's bindings are json-schema, in a folder of another name, but some projects keep them in this one. */
const JSON_SCHEMA = /^\$(id|schema):/m;

/** Serves the YAML files below a `dts/bindings` folder, and a kernel's bindings. */
export class BindingFiles implements Companion {
  /** The text of each file as the libraries last read it. */
  private readonly followed = new Map<string, Source | undefined>();
  private readonly surroundings = new WeakMap<object, Map<string, { plan: Plan; library: BindingLibrary }>>();
  private readonly schemaFiles: SchemaFiles;

  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
  ) {
    this.schemaFiles = new SchemaFiles(files, openFiles);
  }

  claims(file: string): boolean {
    if (isSchemaFile(file)) return true;
    return /\.ya?ml$/.test(file) && rootOf(file) !== undefined && !JSON_SCHEMA.test(this.files.read(file)?.text ?? '');
  }

  noteChange(file: string): void {
    const source = this.files.read(file);
    if (this.followed.get(file) === source) return;
    this.followed.set(file, source);
    if (!this.openFiles.builds.followBinding(file)) this.files.generation++;
  }

  /** Zephyr reads a binding only once a node has its compatible, so until then nothing stops a build. */
  diagnose(source: Source): Diagnostic[] {
    if (isSchemaFile(source.path)) return this.schemaFiles.diagnose(source);
    const { plan, library } = this.around(source);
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
    const { plan, library } = this.around(source);
    return completeInBinding(library, this.conventionsOf(plan), source, offset);
  }

  hover(source: Source, offset: number): Hover | undefined {
    return isSchemaFile(source.path) ? undefined : hoverInBinding(this.around(source).library, source, offset);
  }

  /** An included file, or the line of one that has the same property. */
  definitions(source: Source, offset: number): Span[] | undefined {
    const link = this.links(source).find(({ span }) => touches(span, source, offset));
    const target = link && this.files.read(link.file);
    if (target) return [target.span(0, 0)];
    const place = isSchemaFile(source.path) ? undefined : placeAt(source, offset);
    if (!place?.isKey || place.path.join() !== 'properties') return undefined;
    const declared = inheritedSpecs(this.around(source).library, source, place.depth).get(
      textOf(place.word),
    )?.declaredAt;
    return declared && [declared];
  }

  links(source: Source): { span: Span; file: string }[] {
    if (isSchemaFile(source.path)) return this.schemaFiles.links(source);
    const { library } = this.around(source);
    return includesIn(source).flatMap(({ name, span }) => {
      const file = library.pathOf(name);
      return file === undefined ? [] : { span, file };
    });
  }

  private conventionsOf({ zephyr }: Plan): Conventions {
    return (convention) => releaseHas(this.files, zephyr, convention);
  }

  private around({ path: file }: Source): { plan: Plan; library: BindingLibrary } {
    const { builds } = this.openFiles;
    const known = memo(this.surroundings, builds, () => new Map<string, { plan: Plan; library: BindingLibrary }>());
    return memo(known, file, () => {
      const plan = makePlan(builds.projects.ofFile(file), { overlays: [] }, [rootOf(file) ?? path.dirname(file)]);
      return { plan, library: builds.libraryFor(plan) };
    });
  }
}

/** The folder that holds `dts/bindings`. */
function rootOf(file: string): string | undefined {
  const isBindings = (folder: string): boolean =>
    path.basename(folder) === 'bindings' && path.basename(path.dirname(folder)) === 'dts';
  const folder = ancestors(path.dirname(file)).find(isBindings);
  return folder && path.dirname(path.dirname(folder));
}

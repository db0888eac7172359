/** Reads the sources that a build compiles, and reads one again only when something that it asked for has changed. */
import type { Compilation, CompiledFile } from '../project/configure/compilation';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import type { Source } from '../text/source';
import type { Generated } from './generated/tree-macros';
import { Headers } from './headers';
import { UnitPreprocessor } from './preprocess-unit';
import { Program, type ReadFile } from './program';
import type { SuppliedMacros } from './supplied-macros';
import { factsOf } from './unit-facts';
import { UnitMacros } from './unit-macros';

interface Reading extends Omit<ReadFile, 'compiled'> {
  readonly flags: string;
  readonly sources: ReadonlySet<Source>;
  readonly asked: ReadonlyMap<string, Generated>;
}

/** A file with none of these words, and no header of its own, defines no device from the devicetree and uses none. */
const MAY_USE_DEVICETREE = /\bDT_|_DT_/;

export class ProgramReader {
  private readonly headers: Headers;
  private readonly readings = new Map<string, Reading>();

  constructor(private readonly files: FileHost) {
    this.headers = new Headers(files);
  }

  /** Takes note of a file or folder that has changed. Returns false when nothing that was read can be relied on. */
  follow(path: string): boolean {
    return this.headers.follow(path);
  }

  *read(
    compilation: Compilation,
    supplied: SuppliedMacros,
    isVendor: (file: string) => boolean,
  ): Generator<undefined, Program> {
    this.headers.isVendor = isVendor;
    const files: ReadFile[] = [];
    for (const compiled of compilation.files) {
      yield;
      const source = this.headers.read(compiled.file);
      if (source && (MAY_USE_DEVICETREE.test(source.text) || compiled.isDriver))
        files.push({ ...(yield* this.readFile(source, compiled, supplied)), compiled });
    }
    return new Program(
      supplied.tree,
      supplied.configuration,
      files,
      lazy(() => compilation.gaps.flatMap((folder) => this.sourcesIn(folder))),
    );
  }

  private sourcesIn(folder: string): string[] {
    const { files } = this;
    return files
      .walk(folder, /\.(c|cc|cpp|cxx)$/)
      .map((file) => files.scan(file))
      .filter((text) => MAY_USE_DEVICETREE.test(text));
  }

  private *readFile(source: Source, compiled: CompiledFile, supplied: SuppliedMacros): Generator<undefined, Reading> {
    const { headers } = this;
    const flags = JSON.stringify(compiled.flags);
    const last = this.readings.get(source.path);
    const isSame = (reading: Reading): boolean =>
      reading.flags === flags &&
      [...reading.sources].every((each) => headers.isCurrent(each)) &&
      [...reading.asked].every(([name, text]) => supplied.textOf(name) === text);
    if (last && isSame(last)) return last;
    const macros = new UnitMacros(headers, supplied, compiled.flags);
    if (!source.path.endsWith('.c')) macros.unknown = 'C++';
    const unit = yield* new UnitPreprocessor(macros, headers, compiled.flags).run(source);
    const facts = unit.unknown === undefined ? factsOf(unit, macros) : undefined;
    const reading = {
      source,
      facts,
      unknown: unit.unknown ?? macros.unknown,
      flags,
      sources: unit.sources,
      asked: macros.asked,
    };
    this.readings.set(source.path, reading);
    return reading;
  }
}

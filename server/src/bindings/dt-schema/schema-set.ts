import type { SyntaxProblem } from '../../syntax/problem';
import { parseYaml, textsIn } from '../../syntax/yaml';
import type { FileHost } from '../../text/file-host';
import { lazy, memo } from '../../text/memo';
import { Source } from '../../text/source';
import { expandFile } from './fixups';
import { installedCoreSchemas } from './installed';
import { malformedKeywordIn } from './malformed';
import { literally, matches, PatternTable } from './patterns';
import { PropertyTypes } from './property-types';
import { summarise, withoutExamples, type Summary } from './scan';
import { ID_BASE, readSchema, referencesIn, type Schema } from './schema';
import { STANDARD_DECLARATIONS, standardTypes, TYPES_ID } from './standard-types';

/** So many devices fall back on these that they do not choose a schema which names others too. */
const GENERIC = ['syscon', 'simple-mfd', 'simple-bus'];
const NAMING = ['compatibles', 'selected', 'mentioned'] as const;

/** The json-schema bindings in a list of folders. Every file is scanned, and only those in use are parsed. */
export class SchemaSet {
  /** Whether dt-schema's own schemas are there, which the kernel's build on. */
  readonly hasCore: boolean;
  readonly types: PropertyTypes;
  /** The files that any node may be chosen by. */
  readonly selecting: string[] = [];
  private readonly selectingByName: [pattern: string, file: string][] = [];
  private readonly summaries = new Map<string, Summary>();
  private readonly filesById = new Map<string, string>();
  private readonly choosing = new Map<string, string[]>();
  private readonly selectingByCompatible = new Map<string, string[]>();
  private readonly schemas = new Map<string, Schema>();
  private readonly problems = new Map<string, SyntaxProblem>();
  private readonly reachedProblems = new Map<string, readonly SyntaxProblem[]>();
  private readonly targets = new Map<string, Schema | undefined>();
  private readonly namePatterns = lazy(() => new PatternTable(this.selectingByName));
  private readonly ownTypes = lazy(standardTypes);

  /** Every compatible that a schema names, with the files that do. Those where it is the node's own come first. */
  readonly documented = lazy(() => {
    const files = new Map<string, string[]>();
    for (const key of NAMING) {
      for (const [file, summary] of this.summaries) for (const name of summary[key]) addTo(files, name, file);
    }
    return files;
  });

  private readonly prose = lazy(() =>
    this.folders.flatMap((folder) => this.files.walk(folder, /\.txt$/).map((file) => this.files.scan(file))).join('\n'),
  );

  constructor(
    private readonly files: FileHost,
    private readonly folders: readonly string[],
    paths: readonly string[],
  ) {
    for (const file of paths) this.index(file);
    const installed = this.filesById.has(TYPES_ID) ? undefined : installedCoreSchemas(files);
    if (installed !== undefined) for (const file of files.walk(installed, /\.yaml$/)) this.index(file);
    this.hasCore = this.filesById.has(TYPES_ID);
    const declarations = [...this.summaries.values()].flatMap((each) => each.declarations);
    this.types = new PropertyTypes(this.hasCore ? declarations : [...declarations, ...STANDARD_DECLARATIONS]);
  }

  /** The files that a compatible chooses with no `select`. More than one is a mistake of the bindings. */
  chosenBy(compatible: string): readonly string[] {
    return this.choosing.get(compatible) ?? [];
  }

  /** The files whose `select` can hold only for a node with some compatible, of which this is one. */
  selectingOn(compatible: string): readonly string[] {
    return this.selectingByCompatible.get(compatible) ?? [];
  }

  /** The files that a node's name may choose. */
  selectingName(name: string): string[] {
    return this.namePatterns().matching(name);
  }

  names(file: string, compatible: string): boolean {
    const summary = this.summaries.get(file);
    return NAMING.some((key) => summary?.[key].includes(compatible));
  }

  /** The file that has a pattern for it. A pattern that takes nearly anything documents nothing. */
  withPatternFor(compatible: string): string | undefined {
    const fits = (pattern: string): boolean =>
      /^\^.*\$$/.test(pattern) && !/\.[+*]|^\^\[a-zA-Z0-9\]/.test(pattern) && matches(pattern, compatible) === true;
    for (const [file, { patterns }] of this.summaries) if (patterns.some(fits)) return file;
    return undefined;
  }

  /** Whether one of the older bindings, which are plain text, has this word. */
  isInProse(word: string): boolean {
    return new RegExp(`(?<![\\w,-])${literally(word)}(?![\\w-])`).test(this.prose());
  }

  fileWithId(id: string): string | undefined {
    return this.filesById.get(id);
  }

  /** A file that is broken allows anything. */
  read(file: string): Schema {
    return memo(this.schemas, file, () => {
      this.files.watch(file);
      const { root, problem } = parseYaml(new Source(file, withoutExamples(this.files.scan(file))));
      const unreadable = problem
        ? { ...problem, message: `it is not valid YAML: ${problem.message}` }
        : malformedKeywordIn(root);
      if (unreadable) this.problems.set(file, unreadable);
      return unreadable ? {} : expandFile(readSchema(root, this.summaries.get(file)?.id ?? ID_BASE));
    });
  }

  /** Whether any file that was read is broken. */
  get hasProblems(): boolean {
    return this.problems.size > 0;
  }

  /** What is wrong with a file, and with those that it refers to. */
  problemsFrom(file: string): readonly SyntaxProblem[] {
    return memo(this.reachedProblems, file, () => {
      const reached = new Set([file]);
      for (const each of reached) {
        for (const reference of referencesIn(this.read(each)))
          reached.add(this.filesById.get(reference.replace(/#.*/, '')) ?? file);
      }
      return [...reached].flatMap((each) => this.problems.get(each) ?? []);
    });
  }

  examplesOf(file: string): string[] {
    return textsIn(parseYaml(new Source(file, this.files.scan(file))).root, 'examples');
  }

  /** Only among the files that were indexed: nothing is ever fetched. */
  resolve(reference: string): Schema | undefined {
    return memo(this.targets, reference, () => {
      const [id = '', pointer = ''] = reference.split('#');
      const file = this.filesById.get(id);
      let at: unknown = file === undefined ? (id === TYPES_ID ? this.ownTypes() : undefined) : this.read(file);
      for (const step of pointer.split('/').filter(Boolean)) {
        const key = step.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
        const holder = at as Record<string, unknown> | undefined;
        at = at instanceof Map ? at.get(key) : (holder?.[key] ?? (key === 'items' ? holder?.tuple : undefined));
      }
      // Only a schema has a place. A file that could not be read has none, and counts as absent.
      return typeof at === 'object' && at !== null && ('place' in at || file === undefined) ? at : undefined;
    });
  }

  /** Follows an edit to a file's text. False when the index is out of date. */
  follow(file: string): boolean {
    this.schemas.delete(file);
    this.problems.delete(file);
    this.reachedProblems.clear();
    this.targets.clear();
    return JSON.stringify(summarise(this.files.scan(file))) === JSON.stringify(this.summaries.get(file));
  }

  private index(file: string): void {
    const summary = summarise(this.files.scan(file));
    const { id, chosenBy, compatibles, selected, patterns, namePattern } = summary;
    if (id === undefined || this.filesById.has(id)) return;
    this.filesById.set(id, file);
    this.summaries.set(file, summary);
    if (chosenBy === 'select' && namePattern !== undefined) this.selectingByName.push([namePattern, file]);
    else if (chosenBy === 'select') this.selecting.push(file);
    if (chosenBy === 'select-compatible') for (const name of selected) addTo(this.selectingByCompatible, name, file);
    if (chosenBy !== 'compatible') return;
    const isAlone = new Set(compatibles).size === 1 && patterns.length === 0;
    for (const name of compatibles) if (isAlone || !GENERIC.includes(name)) addTo(this.choosing, name, file);
  }
}

function addTo(index: Map<string, string[]>, name: string, file: string): void {
  const files = index.get(name);
  if (!files) index.set(name, [file]);
  else if (!files.includes(file)) files.push(file);
}

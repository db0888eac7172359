/** Evaluates CMake scripts as data. It runs no process and writes no file, and what would take either is unknown. */
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { lineOf, Source, type Span } from '../text/source';
import { ABSENT, Branches, Table } from './branches';
import { builtIn } from './commands/all';
import { compareVersions } from './condition';
import type { Arguments } from './expansion';
import { FileSystem } from './file-system';
import { Budget, checkSize, Halt, refuse } from './halt';
import { parse } from './parser';
import { absolute, folderOf, isWindows, nameOf, relative, withSlashes } from './paths';
import { Properties } from './properties';
import { Runner } from './runner';
import { idOf, isKnown, markerIn, markerOf, replaceMarkers, withoutMarkers, type Unknown } from './unknown';
import { Variables } from './variables';

export type Command = (args: readonly string[], cmake: Interpreter) => void;

export interface Host {
  readonly files: FileHost;
  /** CMAKE_SOURCE_DIR, and the folder that relative paths start at. */
  readonly folder: string;
  /** CMAKE_BINARY_DIR. Whether a file in it exists, and its contents, are unknown unless the script wrote that file. */
  readonly binaryFolder: string;
  /** An entry whose value is undefined is known to be unset. Every other $ENV{} is unknown. */
  readonly environment: ReadonlyMap<string, string | undefined>;
  /** By lower-case name. They win over built-ins and over definitions in files. */
  readonly commands?: ReadonlyMap<string, Command>;
  /** Asked for a variable that is neither set nor cached. It may return `cmake.unknown(...)`. */
  readonly variable?: (name: string, cmake: Interpreter) => string | undefined;
  /** Called with a name in lower case before the command is taken for unknown, so that the host can define it. */
  readonly onMissingCommand?: (name: string, cmake: Interpreter) => void;
}

export interface Problem {
  readonly kind: 'syntax' | 'error' | 'limit';
  /** It can follow "FILE:LINE ". */
  readonly message: string;
  readonly span: Span;
}

/** A recent one, so that no script refuses it as too old. */
const VERSION = ['3', '31', '0'];
const MESSAGE_LENGTH = 500;

export class Interpreter {
  /** What ended the run. */
  problem: Problem | undefined;
  /** Things that might have set any variable, and were not run. */
  readonly skipped: Unknown[] = [];
  /** Every file that was run, as the file host spells it. */
  readonly filesRead = new Set<string>();
  /** The host may vouch that a command which is not run leaves a variable as it is. */
  isConstant: (name: string) => boolean = () => false;

  // The rest of the state is for the built-in commands.
  readonly budget = new Budget();
  readonly branches = new Branches(this.budget);
  readonly variables = new Variables(this.branches);
  readonly properties = new Properties(this.branches, this.budget);
  readonly cache = new Table();
  readonly runner = new Runner(this);
  readonly files: FileSystem;
  readonly sourceFolder: string;
  /** From cmake_minimum_required(). */
  policyVersion = '3.20';

  private readonly environment = new Table();
  private readonly unknowns: Unknown[] = [];
  private readonly markers = new Map<Span | undefined, Map<string, string>>();
  private readonly skippedMarkers = new Set<string>();

  constructor(private readonly host: Host) {
    this.files = new FileSystem(host, this);
    this.sourceFolder = withSlashes(host.folder);
    for (const [name, value] of host.environment) this.setEnvironment(name, value && withoutMarkers(value));
    for (const prefix of ['CMAKE', 'CMAKE_CURRENT']) {
      this.set(`${prefix}_SOURCE_DIR`, this.sourceFolder);
      this.set(`${prefix}_BINARY_DIR`, withSlashes(host.binaryFolder));
    }
    const isApple = !isWindows() && process.platform === 'darwin';
    for (const system of isWindows() ? ['WIN32'] : isApple ? ['UNIX', 'APPLE'] : ['UNIX'])
      for (const name of [system, `CMAKE_HOST_${system}`]) this.set(name, '1');
    this.set('CMAKE_HOST_SYSTEM_NAME', isWindows() ? 'Windows' : isApple ? 'Darwin' : 'Linux');
    this.set('CMAKE_COMMAND', 'cmake');
    this.set('CMAKE_VERSION', VERSION.join('.'));
    ['MAJOR', 'MINOR', 'PATCH'].forEach((part, at) => this.set(`CMAKE_${part}_VERSION`, VERSION[at]));
  }

  /** The command that is running: its name and first line. */
  get span(): Span | undefined {
    return this.runner.current?.span;
  }

  /** Set while running under a condition that is unknown. */
  get doubt(): Unknown | undefined {
    return this.unknownIn(this.branches.doubt ?? '');
  }

  /** Runs `body`, in which the host calls `include` and the like. It never throws for anything in a script. */
  run(body: () => void): void {
    const wasCounting = this.budget.isCounting;
    this.budget.isCounting = true;
    try {
      body();
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      if (error.kind === 'stop' || error.kind === 'left') return;
      const message = replaceMarkers(error.message, '…').replace(/\s+/g, ' ').trim();
      this.problem ??= {
        kind: error.kind,
        message: message.length > MESSAGE_LENGTH ? `${message.slice(0, MESSAGE_LENGTH)}…` : message,
        span: error.span ?? new Source(this.host.folder, '').firstLine,
      };
    } finally {
      this.budget.isCounting = wasCounting;
    }
  }

  /** Ends the run at once, without a problem. */
  stop(): never {
    throw new Halt('stop');
  }

  /** As message(FATAL_ERROR). The message is the problem's, word for word. */
  fail(message: string): never {
    refuse(message);
  }

  /** Runs a file in the current scope. Says false when it is absent. */
  include(file: string): boolean {
    const path = this.files.resolve(file);
    const source = this.files.source(path);
    if (typeof source === 'string') this.skip(source);
    if (typeof source !== 'object') return source !== undefined;
    this.filesRead.add(source.path);
    const statements = parse(source);
    const names = ['CMAKE_CURRENT_LIST_FILE', 'CMAKE_CURRENT_LIST_DIR', 'CMAKE_PARENT_LIST_FILE'];
    const outer = names.map((name) => this.getLocal(name));
    [path, folderOf(path), outer[0] ?? path].forEach((value, index) => this.set(names[index] ?? '', value));
    this.runner.runWhole(statements);
    names.forEach((name, index) => this.set(name, outer[index]));
    return true;
  }

  /** Runs a folder's CMakeLists.txt in a scope of its own. Says false when it is absent. */
  addSubdirectory(folder: string, binaryFolder?: string): boolean {
    const path = this.files.resolve(folder);
    const below = relative(this.files.resolve('.'), path);
    const binary = binaryFolder ?? (below.startsWith('..') ? nameOf(path) : below);
    let isPresent = false;
    this.variables.inScope(() => {
      this.set(
        'CMAKE_CURRENT_BINARY_DIR',
        markerIn(path) ?? this.files.resolve(binary, this.get('CMAKE_CURRENT_BINARY_DIR')),
      );
      this.set('CMAKE_CURRENT_SOURCE_DIR', path);
      isPresent = this.include(`${path}/CMakeLists.txt`);
    });
    return isPresent;
  }

  call(name: string, args: readonly string[]): void {
    const spread = args.findIndex((word) => !isKnown(word));
    this.runner.deeper(() => this.invoke(name, { values: args, spread: spread < 0 ? undefined : spread }));
  }

  invoke(spelling: string, args: Arguments): void {
    const name = spelling.toLowerCase();
    if (!isKnown(name)) return this.skip(name);
    if (!this.findCommand(name)) this.host.onMissingCommand?.(name, this);
    const command = this.findCommand(name);
    if (typeof command === 'function') command(args.values, this);
    else if (!command || !this.runner.callDefinition(command, args))
      this.taint(args.values, `the result of ${spelling}()`);
  }

  hasCommand(spelling: string): boolean {
    const name = spelling.toLowerCase();
    if (!this.findCommand(name)) this.host.onMissingCommand?.(name, this);
    return this.findCommand(name) !== undefined;
  }

  /** For a command that is not run: each argument that could name a variable may have been set. */
  taint(args: readonly string[], what: string): void {
    for (const word of args)
      if (/^[A-Za-z_]\w*$/.test(word) && !this.isConstant(word)) this.set(word, this.unknown(what));
  }

  /** As ${name} sees it: the scope, then the cache, then the host. */
  get(name: string): string | undefined {
    const value = this.peek(name);
    if (value) this.budget.handle(value.length);
    return value;
  }

  /** Like `get`, for a caller that will not go through the text. */
  peek(name: string): string | undefined {
    if (name === 'CMAKE_CURRENT_LIST_LINE' && this.span) return String(lineOf(this.span));
    return this.getLocal(name) ?? this.cache.get(name) ?? this.host.variable?.(name, this);
  }

  getLocal(name: string): string | undefined {
    return markerIn(name) ?? this.variables.scope.get(name);
  }

  set(name: string, value: string | undefined): void {
    this.store(this.variables.scope, name, value);
  }

  /** Sets a variable to what `compute` gives, or to the first unknown among its inputs. */
  derive(name: string, inputs: readonly string[], compute: () => string): void {
    this.set(name, markerIn(inputs) ?? compute());
  }

  getCached(name: string): string | undefined {
    const value = markerIn(name) ?? this.cache.get(name);
    if (value) this.budget.handle(value.length);
    return value;
  }

  /** With no type it is like -D, so a later set(CACHE) without FORCE keeps the value. */
  setCached(name: string, value: string | undefined, type?: string): void {
    this.store(this.cache, name, value, type);
  }

  cachedNames(): string[] {
    return this.cache.keys();
  }

  /** The command that last set the variable, or else its cache entry. */
  originOf(name: string): Span | undefined {
    const local = this.variables.scope.entry(name);
    const entry = local?.value === undefined ? this.cache.entry(name) : local;
    return entry?.value === undefined ? undefined : entry.origin;
  }

  /** Undefined also for a variable that nobody knows. */
  getEnvironment(name: string): string | undefined {
    const value = this.environment.get(name);
    return value === ABSENT ? undefined : value;
  }

  /** The environment variables that a script has set. */
  exportedNames(): string[] {
    return this.environment.keys().filter((name) => this.environment.entry(name)?.origin !== undefined);
  }

  /** As $ENV{name} sees it. */
  environmentValue(name: string): string | undefined {
    this.budget.handle(this.environment.get(name)?.length ?? 0);
    return this.environment.get(name) === undefined ? this.unknown(`$ENV{${name}}`) : this.getEnvironment(name);
  }

  setEnvironment(name: string, value: string | undefined): void {
    this.store(this.environment, name, value ?? ABSENT);
  }

  /** What the script has written to a file. It may hold unknowns. */
  writtenFile(path: string): string | undefined {
    return this.files.writtenText(absolute(path, this.sourceFolder));
  }

  /** A new unknown value, arising at the current command. */
  unknown(what: string): string {
    const { span } = this;
    const markers = memo(this.markers, span, () => new Map<string, string>());
    return memo(markers, what, () => markerOf(this.unknowns.push({ what: replaceMarkers(what, '…'), span }) - 1));
  }

  /** The first one in it. */
  unknownIn(value: string): Unknown | undefined {
    const marker = markerIn(value);
    return marker === undefined ? undefined : this.unknowns[idOf(marker)];
  }

  /** Notes that the unknown in `value` kept something from being run. */
  skip(value: string): void {
    const [marker, unknown] = [markerIn(value), this.unknownIn(value)];
    if (!marker || !unknown || this.skippedMarkers.has(marker)) return;
    this.skippedMarkers.add(marker);
    this.skipped.push(unknown);
  }

  hasPoliciesOf(version: string): boolean {
    return compareVersions(this.policyVersion, version) >= 0;
  }

  private store(table: Table, name: string, value: string | undefined, type?: string): void {
    if (!isKnown(name)) return this.skip(name);
    const length = value?.length ?? 0;
    checkSize(length);
    // Appending to a long list costs little more than what is added.
    this.budget.handle(8 + length / 32 + Math.max(0, length - (table.own.get(name)?.value?.length ?? 0)));
    this.branches.write(table, name, { value, origin: this.span, type });
  }

  private findCommand(name: string): Command | ReturnType<Runner['definitions']['get']> {
    const { definitions } = this.runner;
    const found = this.host.commands?.get(name) ?? definitions.get(name) ?? builtIn(name);
    return found ?? (name.startsWith('_') && definitions.has(name.slice(1)) ? builtIn(name.slice(1)) : undefined);
  }
}

/** Writes to a build's files step by step, in memory. Each step sees the tree that the steps before it have made. */
import path from 'node:path';
import type { Build } from '../../build/build';
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { applyEdits, composeEdits, editsByFile, type Edit } from '../../text/edit';
import { listOf } from '../../text/phrases';
import { Source } from '../../text/source';
import type { Context } from '../context';
import { addInclude } from '../fixes/add-include';
import { spellParts } from '../fixes/in-place/value-text';
import { addBlock, addLines } from '../fixes/node-edits';
import { deleteProperty, setProperty } from '../fixes/property-edits';
import { newOverlayOf, TrialContext } from './destination';

/** Says why something cannot be written. The message is for the user. */
export class Obstacle extends Error {}

interface State {
  readonly build: Build;
  readonly context: Context;
  /** By file, against its text before the trial. */
  readonly edits: ReadonlyMap<string, readonly Edit[]>;
  /** These are the values that only the wiring or the data sheet can confirm. */
  readonly guesses: readonly string[];
  /** These are the names of properties, by the file that their values are from. */
  readonly sources: ReadonlyMap<string | undefined, readonly string[]>;
  /** These are the paths of the nodes that need their drivers. */
  readonly needed: readonly string[];
}

const LONGEST_LINE = 90;

/** A step makes a new tree, so a node is held by its path, and asked for again with `node`. */
export class Trial {
  private state: State;

  /** `home` is the file that the user is at work in. */
  constructor(
    private readonly origin: Snapshot,
    private readonly home?: string,
  ) {
    const build = origin.supposing([]);
    this.state = {
      build,
      context: new TrialContext(build.current(), this.home),
      edits: new Map(),
      guesses: [],
      sources: new Map(),
      needed: [],
    };
  }

  get build(): Build {
    return this.state.build;
  }

  get context(): Context {
    return this.state.context;
  }

  get snapshot(): Snapshot {
    return this.context.snapshot;
  }

  get edits(): Edit[] {
    return [...this.state.edits.values()].flat();
  }

  get guesses(): readonly string[] {
    const ofValues = Array.from(this.state.sources, ([file, names]) => {
      const subject = `${names.length > 1 ? 'The values' : 'The value'} of ${listOf(names, 'and', 6)}`;
      return file === undefined
        ? `${subject} must be looked up, since nothing in the workspace gives a real one.`
        : `${subject} ${names.length > 1 ? 'are' : 'is'} from ${this.snapshot.shortPath(file)}.`;
    });
    return [...new Set(this.state.guesses), ...ofValues];
  }

  get needed(): readonly string[] {
    return this.state.needed;
  }

  node(nodePath: string): Node {
    const node = this.context.tree.atPath(nodePath);
    if (!node) throw new Obstacle(`A later file of this build deletes ${nodePath}.`);
    return node;
  }

  guess(text: string): void {
    this.state = { ...this.state, guesses: [...this.state.guesses, text] };
  }

  /** With no `file`, the property's value only stands in for the real one. */
  noteSource(name: string, file: string | undefined): void {
    const { sources } = this.state;
    this.state = { ...this.state, sources: new Map(sources).set(file, [...(sources.get(file) ?? []), name]) };
  }

  need(nodePath: string): void {
    this.state = { ...this.state, needed: [...new Set([...this.needed, nodePath])] };
  }

  /** Takes the first candidate that meets no obstacle, and keeps nothing of the others. */
  firstOf<Candidate, Result>(
    candidates: readonly Candidate[],
    none: string,
    write: (each: Candidate) => Result,
  ): Result {
    const before = this.state;
    let obstacle: Obstacle | undefined;
    for (const candidate of candidates) {
      try {
        return write(candidate);
      } catch (error) {
        if (!(error instanceof Obstacle)) throw error;
        [this.state, obstacle] = [before, obstacle ?? error];
      }
    }
    throw obstacle ?? new Obstacle(none);
  }

  /** Writes something that can be done without. */
  ifPossible(write: () => void): void {
    this.firstOf([write, () => {}], '', (each) => each());
  }

  /** A property with no `value` is a flag. The headers of the value's macros are included. */
  set(nodePath: string, name: string, value?: string): void {
    this.include(value ?? '');
    this.write((overlay) => {
      const node = this.node(nodePath);
      const current = node.properties.get(name)?.nameSpan;
      const line = value === undefined ? `${name};` : `${name} = ${value};`;
      if (current && this.context.isUsers(current) && current.macro === undefined)
        return setProperty(this.context, node, name, value);
      // A line that cannot be edited may come after the overlay's last block for the node.
      const isInSameLayer =
        current && this.snapshot.layers.some(({ input, sources }) => input === overlay && sources.has(current.source));
      return isInSameLayer
        ? addBlock(this.context, node, [line])
        : addLines(this.context, node, [line], name === 'status' ? 'first' : 'last');
    });
  }

  /** Adds an entry to a list, or starts it. The user's own list keeps its comments, its branches and its layout. */
  append(nodePath: string, name: string, entry: string): void {
    this.include(entry);
    const property = this.node(nodePath).properties.get(name);
    if (!property?.parts.length) return this.set(nodePath, name, entry);
    const { span } = property.assignment;
    const { source } = span;
    if (!this.context.isUsers(span) || property.nameSpan.macro !== undefined || source.text[span.end - 1] !== ';')
      return this.set(nodePath, name, [...spellParts(property, this.snapshot.macros), entry].join(', '));
    const fits =
      span.end - source.lineStart(span.start) + entry.length < LONGEST_LINE && source.lineEnd(span.start) >= span.end;
    const gap = fits ? ' ' : `${source.lineEnding}${source.indentationAt(span.start)}${' '.repeat(name.length + 3)}`;
    this.apply([{ span: source.span(span.end - 1, span.end - 1), text: `,${gap}${entry}` }]);
  }

  unset(nodePath: string, name: string): void {
    if (this.node(nodePath).properties.has(name))
      this.write(() => deleteProperty(this.context, this.node(nodePath), name));
  }

  /** Adds a block for a child, which may exist already. Returns its path. */
  addChild(parent: string, name: string, label: string | undefined, body: readonly string[] = []): string {
    const lines = [
      `${label === undefined ? '' : `${label}: `}${name} {`,
      ...body.map((line) => line && `\t${line}`),
      '};',
    ];
    this.write(() => addLines(this.context, this.node(parent), lines, 'child'));
    return path.posix.join(parent, name);
  }

  /** Returns a label that no node has. */
  newLabel(wanted: string): string {
    const stem = wanted.toLowerCase().replace(/\W/g, '_').replace(/^\d/, '_$&');
    for (let count = 1; ; count++) {
      const label = count === 1 ? stem : `${stem}_${count}`;
      if (!this.context.tree.withLabel(label)) return label;
    }
  }

  apply(edits: readonly Edit[]): void {
    const all = new Map(this.state.edits);
    const sources = editsByFile(edits).map(({ source, own }) => {
      const file = source.path;
      const [foreign] = own.flatMap(({ span }) =>
        this.snapshot.isVendor(file) || this.snapshot.handed.optionAt(span) ? span : [],
      );
      if (foreign)
        throw new Obstacle(
          `It would take a change to ${this.snapshot.describe(foreign)}, which is in no file of yours.`,
        );
      all.set(file, composeEdits(this.origin.files.readOrEmpty(file), all.get(file) ?? [], own));
      return new Source(file, applyEdits(source.text, own));
    });
    const build = this.snapshot.supposing(sources);
    this.state = { ...this.state, build, context: new TrialContext(build.current(), this.home), edits: all };
  }

  private include(value: string): void {
    for (const name of macrosIn(value)) {
      const [header] = this.snapshot.macros.get(name) ? [] : this.snapshot.headers().defining(name);
      if (header !== undefined) this.write((overlay) => addInclude(overlay.span(0, 0), header));
    }
  }

  private write(edit: (overlay: Source) => Edit | undefined): void {
    const made = edit(this.overlay());
    if (!made) throw new Obstacle('The overlay has a mistake that must be mended first.');
    this.apply([made]);
  }

  private overlay(): Source {
    const own = this.snapshot.layers.findLast(({ input }) => this.context.isInOverlay(input.span(0, 0)))?.input;
    if (own) return own;
    const file = newOverlayOf(this.snapshot);
    const { image } = this.snapshot.plan;
    if (file === undefined)
      throw new Obstacle(
        `This build reads no overlay of yours, and would not find a new one.${image === undefined ? '' : ` Make sysbuild/${image}.overlay first.`}`,
      );
    this.apply([{ span: new Source(file, '').span(0, 0), text: '' }]);
    return this.snapshot.files.readOrEmpty(file);
  }
}

/** Returns the names in a value that must be macros. The arguments of a call are left out, since it may paste them. */
export function macrosIn(value: string): string[] {
  const outer = value
    .replace(/"(?:[^"\\]|\\.)*"|\[[^\]]*\]|&\{[^}]*\}|&\w+|\/bits\//g, ' ')
    .replace(/(?<=\w)\([^()]*\)/g, ' ');
  return outer.match(/(?<!\w)[A-Za-z_]\w*/g) ?? [];
}

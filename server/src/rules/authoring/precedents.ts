/** Finds how the workspace's boards, shields and samples use a part or a peripheral, since no binding states usual values. */
import path from 'node:path';
import type { Binding } from '../../bindings/binding';
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import type { FileHost } from '../../text/file-host';
import { memo } from '../../text/memo';
import { isWithin, stemOf } from '../../text/paths';
import type { Source } from '../../text/source';
import { compatiblesOf, sketchesIn, type Sketch } from './sketch';

export interface Precedent {
  readonly sketch: Sketch;
  readonly file: string;
  /** How much its values count. */
  readonly weight: number;
  /** It is only there to be compiled, so its values mean nothing. */
  readonly isMadeUp?: boolean;
  /** It is about the very instance that was asked for, and not one like it. */
  readonly isSameInstance?: boolean;
}

const FOLDERS = ['boards', 'samples', 'tests'];
const DEVICETREE_FILE = /\.(dtsi?|overlay)$/;
/** Zephyr's tests of this name compile every driver on buses that do not exist. */
const MADE_UP = /[\\/]build_all[\\/]/;
const MOST_NEIGHBOURS = 12;
const MOST_USES = 200;

/** Says which files name a compatible, and which chip each board's folder is for. */
class Index {
  readonly compatibles = new Map<string, string>();
  readonly includes = new Map<string, string[]>();

  constructor(
    private readonly files: FileHost,
    folders: readonly string[],
  ) {
    for (const folder of folders) for (const file of files.walk(folder, DEVICETREE_FILE)) this.add(file);
  }

  add(file: string): boolean {
    if (!DEVICETREE_FILE.test(file)) return false;
    const text = this.files.scan(file);
    // Joining makes a new string. A slice would keep the whole file in memory.
    this.compatibles.set(file, ['', ...new Set(text.match(/compatible\s*=[^;]{0,300}/g))].join(' '));
    const includes = Array.from(text.matchAll(/#include <([^>\n]+\.dtsi)>/g), ([, name]) => name);
    this.includes.set(file, ['', ...includes].join('\n').split('\n').slice(1));
    return this.files.isFile(file);
  }
}

const known = new WeakMap<object, Precedents>();

/** The steps of a trial have plans that share their list of fragments. A change on disk makes a new one. */
export function precedentsFor(snapshot: Snapshot): Precedents {
  return memo(known, snapshot.plan.fragments, () => new Precedents(snapshot));
}

/** Returns how a part is used, the most typical use first. */
export function precedentsOfPart(snapshot: Snapshot, binding: Binding): Precedent[] {
  const own = snapshot.sources.filter((source) => !snapshot.isVendor(source.path));
  return mostTypicalFirst(precedentsFor(snapshot).ofPart(binding, own));
}

class Precedents {
  private readonly index: Index;
  private readonly sketches = new Map<string, Sketch[]>();
  private nearFiles?: { readonly file: string; readonly closeness: number }[];

  constructor(private readonly snapshot: Snapshot) {
    const { files, plan } = snapshot;
    const roots = plan.bindingPaths.map((folder) => path.resolve(folder, '../..'));
    const folders = roots.flatMap((root) => FOLDERS.map((name) => path.join(root, name)));
    this.index = files.kept.resultOf(
      `precedents ${folders.join()}`,
      (host) => new Index(host, folders),
      (index, file) => index.add(file),
    );
  }

  /** Returns the nodes with this binding, anywhere: in the binding's own examples too, and in `own`, the user's files as they are now. */
  ofPart(binding: Binding, own: readonly Source[]): Precedent[] {
    const { compatible = '', description = '', examples, file: bindingFile = '' } = binding;
    const users = [...this.index.compatibles].flatMap(([file, names]) =>
      names.includes(`"${compatible}"`) ? file : [],
    );
    const inFiles = this.others(users)
      .slice(0, MOST_USES)
      .flatMap((file) => this.sketchesOf(file).map((sketch) => ({ sketch, file })));
    const inBinding = [description, ...examples].flatMap(sketchesIn).map((sketch) => ({ sketch, file: bindingFile }));
    const inOwn = own.flatMap(({ path: file, text }) =>
      users.includes(file) && this.others([file]).length > 0
        ? []
        : sketchesIn(text).map((sketch) => ({ sketch, file })),
    );
    return [...inOwn, ...inFiles, ...inBinding]
      .filter(({ sketch }) => compatiblesOf(sketch).includes(compatible) && fits(sketch, binding))
      .map(({ sketch, file }) => {
        const isMadeUp = MADE_UP.test(file);
        return { sketch, file, isMadeUp, weight: isMadeUp ? 0.001 : file === bindingFile ? 0.1 : 1 };
      });
  }

  /** Returns the blocks that set up this peripheral or its twins on boards with a similar chip, the nearest first. */
  ofPeripheral(node: Node, twins: readonly Node[]): Precedent[] {
    const referencesTo = (nodes: readonly (Node | undefined)[]): string[] =>
      nodes.flatMap((each) => each?.labels.map((label) => `&${label}`) ?? []);
    const isAbout = (sketch: Sketch, nodes: readonly Node[]): boolean =>
      nodes.some(
        (each) =>
          referencesTo([each]).includes(sketch.name) ||
          (sketch.name === each.name && referencesTo([each.parent]).includes(sketch.parent?.name ?? '')),
      );
    const parents = twins.flatMap((each) => (each.properties.has('reg') ? [] : each.parent));
    const needles = referencesTo([...twins, ...parents]);
    const found: Precedent[] = [];
    const [nearest] = this.near();
    let [others, same] = [0, 0];
    for (const { file, closeness } of needles.length > 0 ? this.near() : []) {
      if (same >= MOST_NEIGHBOURS) break;
      const text = this.snapshot.files.scan(file);
      const wanted =
        others < MOST_NEIGHBOURS ? needles : referencesTo([node, ...(parents.length > 0 ? [node.parent] : [])]);
      for (const sketch of wanted.some((each) => text.includes(`${each} {`)) ? this.sketchesOf(file) : []) {
        const isSameInstance = isAbout(sketch, [node]);
        const isInUse =
          sketch.properties.get('status') !== '"disabled"' && sketch.properties.size + sketch.children.length > 1;
        if (!isInUse || !(isSameInstance || (others < MOST_NEIGHBOURS && isAbout(sketch, twins)))) continue;
        found.push({ sketch, file, isSameInstance, weight: 1.3 ** (closeness - (nearest?.closeness ?? 0)) });
        [others, same] = [others + 1, same + Number(isSameInstance)];
      }
    }
    return found;
  }

  /** Finds the node with this label in the precedent's own file, or else in one beside it. */
  labelled(label: string, { file }: Precedent): Sketch | undefined {
    const beside = file.endsWith('.overlay')
      ? []
      : this.near().filter((each) => path.dirname(each.file) === path.dirname(file));
    for (const each of [file, ...beside.map((neighbour) => neighbour.file)]) {
      const sketch = this.sketchesOf(each).find(({ labels }) => labels.includes(label));
      if (sketch) return sketch;
    }
    return undefined;
  }

  sketchesOf(file: string): Sketch[] {
    return memo(this.sketches, file, () => sketchesIn(this.snapshot.files.scan(file)));
  }

  /** A board is as near as the name of its chip's file is like ours. An overlay is as near as the board that it is named after. */
  private near(): NonNullable<typeof this.nearFiles> {
    if (this.nearFiles) return this.nearFiles;
    const ours = (this.snapshot.layers[0]?.includes ?? [])
      .filter(({ name, span }) => name.endsWith('.dtsi') && /[\\/]boards[\\/]/.test(span.source.path))
      .map(({ name }) => name);
    const [byFolder, byBoard] = [new Map<string, number>(), new Map<string, number>()];
    const { includes } = this.index;
    for (const [file, names] of includes) {
      const closeness = Math.max(0, ...names.flatMap((name) => ours.map((own) => likeness(name, own))));
      if (!file.endsWith('.overlay') && closeness > (byFolder.get(path.dirname(file)) ?? 0))
        byFolder.set(path.dirname(file), closeness);
    }
    for (const file of includes.keys())
      if (file.endsWith('.dts')) byBoard.set(stemOf(file), byFolder.get(path.dirname(file)) ?? 0);
    const closenessOf = (file: string): number =>
      (file.endsWith('.overlay') ? byBoard.get(stemOf(file)) : byFolder.get(path.dirname(file))) ?? 0;
    return (this.nearFiles = this.others([...includes.keys()])
      .map((file) => ({ file, closeness: closenessOf(file) }))
      .filter(({ closeness }) => closeness > 0)
      .sort((a, b) => b.closeness - a.closeness));
  }

  /** The application is what is being written, so what was indexed of it may be stale. */
  private others(files: readonly string[]): string[] {
    const { application } = this.snapshot.plan;
    return files.filter((file) => application === undefined || !isWithin(file, application));
  }
}

/** Counts the characters that two includes start with, if those go past the vendor's folder. */
function likeness(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length).includes('/') && !/^(zephyr|common|vendor|\.\.)\//.test(a) ? length : 0;
}

/** A part may have a binding for each bus. Their required properties tell them apart. */
function fits({ properties }: Sketch, binding: Binding): boolean {
  const isForBus = (name: string): boolean => name.endsWith('-max-frequency');
  return (
    [...properties.keys()].every((name) => !isForBus(name) || binding.properties.has(name)) &&
    [...binding.properties.values()].every(
      ({ name, isRequired }) => !isRequired || !isForBus(name) || properties.has(name),
    )
  );
}

/** Returns the values that precedents give, the one with the most weight first. */
export function byVote<Item extends { readonly weight: number }, Value>(
  items: readonly Item[],
  valueOf: (item: Item) => Value | undefined,
): Value[] {
  const votes = new Map<Value, number>();
  for (const item of items) {
    const value = valueOf(item);
    if (value !== undefined) votes.set(value, (votes.get(value) ?? 0) + item.weight);
  }
  return [...votes].sort((a, b) => b[1] - a[1]).map(([value]) => value);
}

/** Puts first the precedent that agrees most with the others. Its values belong together, as those of a vote may not. */
export function mostTypicalFirst(precedents: readonly Precedent[]): Precedent[] {
  const agreement = ({ sketch: a }: Precedent, { sketch: b }: Precedent): number =>
    [...a.properties].filter(([name, value]) => b.properties.get(name) === value).length /
    Math.max(a.properties.size, b.properties.size, 1);
  const scores = new Map(
    precedents.map((each) => [
      each,
      each.weight * precedents.reduce((sum, other) => sum + other.weight * agreement(each, other), 0),
    ]),
  );
  return precedents.toSorted((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
}

/** Holds our tree and `.config` against those that the real build has left in its folder. */
import path from 'node:path';
import type { Build } from '../../build/build';
import { readLayer } from '../../devicetree/layer';
import type { Property } from '../../devicetree/property';
import { Tree } from '../../devicetree/tree';
import { printConfig } from '../../kconfig/dot-config';
import { readFragment } from '../../kconfig/fragment';
import { initialState } from '../../preprocessor/preprocess';
import { configuredFor } from '../../project/planner';
import { hex } from '../../text/phrases';
import { Source } from '../../text/source';

export interface Comparison {
  /** This is the build's file, relative to its folder. */
  readonly file: string;
  /** This is why it was not compared, as words that follow its name. */
  readonly obstacle?: string;
  /** This is how many nodes or options the build's file has. */
  readonly size: number;
  readonly differences: readonly string[];
}

/** A string may be a password, and the report is meant to be published. */
export const withoutStrings = (text: string): string => text.replace(/".+"/s, '"…"');

export function compareWithBuildFolder(build: Build): Comparison[] {
  const snapshot = build.current();
  const { plan, files } = snapshot;
  const configuration = build.kconfig.current();
  const ofTree = [...configuredFor(build.project, plan).filesRead, ...snapshot.sources.map((source) => source.path)];
  const bindings = [...snapshot.bound.loaded.values()].flat().flatMap(({ file }) => file ?? []);
  const ofConfig = [...plan.fragments.map(({ file }) => file), ...(configuration?.model.sources.keys() ?? [])];

  const compare = (
    file: string,
    inputs: readonly string[],
    read: (source: Source) => Sides | undefined,
  ): Comparison => {
    const built = path.join(plan.buildFolder ?? '', file);
    const source = files.read(built);
    const newer = inputs.find((input) => files.isUnsaved(input) || files.modifiedAt(input) > files.modifiedAt(built));
    const sides = source && newer === undefined ? read(source) : undefined;
    if (sides) return { file, size: sides.size, differences: differencesBetween(sides) };
    const obstacle = !source
      ? 'is not there'
      : newer
        ? `is older than ${snapshot.shortPath(newer)}`
        : 'has no counterpart';
    return { file, obstacle, size: 0, differences: [] };
  };
  const tree = compare('zephyr/zephyr.dts', ofTree, (source) => {
    const built = new Tree(
      readLayer(source, { preprocessor: initialState([]) }, { files, includePaths: [] }, true).merged,
    );
    return { ours: entriesOfTree(snapshot.tree), built: entriesOfTree(built), size: built.nodes.length };
  });
  const config = compare('zephyr/.config', [...ofTree, ...bindings, ...ofConfig], (source) => {
    const built = entriesOfConfig(source);
    const ours = configuration && entriesOfConfig(new Source('', printConfig(configuration)));
    return ours && { ours, built, size: built.size };
  });
  return [tree, config];
}

interface Sides {
  readonly ours: ReadonlyMap<string, string>;
  readonly built: ReadonlyMap<string, string>;
  readonly size: number;
}

function differencesBetween({ ours, built }: Sides): string[] {
  const shown = (value: string | undefined): string =>
    value === undefined ? 'absent' : withoutStrings(value).slice(0, 80);
  return [...new Set([...built.keys(), ...ours.keys()])]
    .filter((name) => ours.get(name) !== built.get(name))
    .map((name) => `${name}: ${shown(built.get(name))} in the build, ${shown(ours.get(name))} in dtk`);
}

function entriesOfConfig(source: Source): Map<string, string> {
  return new Map(readFragment(source).assignments.map(({ name, value = 'n' }) => [`CONFIG_${name}`, value]));
}

/** Zephyr adds a `phandle` to each node that is referred to, so references are compared by path instead. */
function entriesOfTree(tree: Tree): Map<string, string> {
  const entries = new Map<string, string>();
  for (const node of tree.nodes) {
    entries.set(node.path, 'a node');
    for (const property of node.properties.values())
      if (property.name !== 'phandle') entries.set(`${node.path} ${property.name}`, valueOf(property, tree));
  }
  return entries;
}

function valueOf({ parts }: Property, tree: Tree): string {
  const items = parts.flatMap((part) => {
    if (part.kind === 'string') return JSON.stringify(part.text);
    if (part.kind === 'path') return JSON.stringify(tree.resolve(part.reference)?.path);
    const width = part.bits === 32 ? '' : `/${part.bits}`;
    return part.cells.map(({ reference, value }) =>
      reference ? `&{${tree.resolve(reference)?.path}}` : hex(value) + width,
    );
  });
  return items.join(' ') || 'present';
}

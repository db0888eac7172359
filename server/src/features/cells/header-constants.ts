/** Reads the numbers that the workspace's `dt-bindings` headers give names to, whether or not a build includes them. */
import path from 'node:path';
import type { Snapshot } from '../../build/snapshot';
import { namesDefinedIn } from '../../preprocessor/defined-names';
import { preprocess } from '../../preprocessor/preprocess';
import { pathsIn } from '../../text/listing';
import { memo } from '../../text/memo';
import type { Source } from '../../text/source';
import { ABOUT_A_FIELD, valueOfText } from './macro-value';

export interface Constant {
  readonly name: string;
  readonly value: bigint;
}

const known = new WeakMap<Snapshot, Map<Source, Constant[]>>();

/** `folder` is one such as `gpio`. */
export function headersIn({ files, plan }: Snapshot, folder: string, isWanted: (file: string) => boolean): Source[] {
  const folders = plan.includePaths.flatMap((top) =>
    ['', 'zephyr'].map((inner) => path.join(top, inner, 'dt-bindings')),
  );
  const all = folders.flatMap((each) => pathsIn(files, path.join(each, folder), /\.h$/));
  return all.filter(isWanted).flatMap((file) => files.read(file) ?? []);
}

/** Returns them in the header's order, but those that others are made of come last, since they are seldom written. */
export function constantsIn(snapshot: Snapshot, header: Source): readonly Constant[] {
  const ofSnapshot = memo(known, snapshot, () => new Map<Source, Constant[]>());
  return memo(ofSnapshot, header, () => {
    const { files, plan, layers } = snapshot;
    const state = layers.at(-1)?.preprocessor;
    if (!state) return [];
    const { macros } = preprocess(header, state, { files, includePaths: plan.includePaths }).state;
    const names = [...new Set(namesDefinedIn(header))].filter((name) => !ABOUT_A_FIELD.test(name));
    const parts = new Set(
      names.flatMap((name) => macros.get(name)?.replacement.match(/\w+(?=\s*\|)|(?<=\|\s*)\w+/g) ?? []),
    );
    return names
      .toSorted((a, b) => Number(parts.has(a)) - Number(parts.has(b)))
      .flatMap((name) => {
        const value = macros.get(name)?.replacement ? valueOfText(macros, name) : undefined;
        return value === undefined ? [] : { name, value };
      });
  });
}

/** Finds the C code of a compatible's driver. */
import path from 'node:path';
import type { Build } from '../../build/build';
import { asToken } from '../../c/names';
import { codeAt } from '../../c/stretches';
import { C_FILE } from '../../c/units';
import type { FileHost } from '../../text/file-host';
import { pathsIn } from '../../text/listing';
import { isWithin } from '../../text/paths';
import { Source, type Span } from '../../text/source';
import type { Pace } from '../../text/pace';
import { foldersOfDrivers, sourcesOfDrivers } from './driver-sources';

/** Zephyr and vendors' modules keep their drivers here. The rest of a HAL is gigabytes that know no devicetree. */
const IN_ZEPHYR = ['drivers', 'subsys', 'soc', 'arch', 'boards', 'modules', 'lib'];
const IN_MODULES = ['drivers', 'subsys', 'zephyr'];

/**
 * The `#define DT_DRV_COMPAT` lines for a compatible, or else the files of its driver options, or else its other uses in
 * C. The user's own code and the drivers of the binding's class are searched first, and the rest only if need be.
 */
export async function driversOfCompatible(build: Build, compatible: string, pace: Pace): Promise<Span[]> {
  const token = asToken(compatible);
  if (!/^\w+$/.test(token)) return [];
  const { files } = build.project;
  const listed = sourcesOfDrivers(build, compatible);
  const searched = new Set<string>();
  const uses: Span[] = [];
  for (const stage of stagesOfSearch(build, compatible)) {
    for (const file of [...listed, ...stage]) {
      if (!searched.has(file)) uses.push(...usesIn(file, files.scan(file), token));
      searched.add(file);
      await pace.giveWay();
    }
    const definitions = uses.filter((span) => /#\s*define\s+DT_DRV_COMPAT\s+$/.test(textBefore(span)));
    if (definitions.length > 0) return definitions;
    if (listed.length > 0) return listed.map((file) => new Source(file, '').span(0, 0));
  }
  const inMacros = uses.filter((span) => /DT_\w+/.test(textBefore(span)));
  return inMacros.filter((span, index) => span.source !== inMacros[index - 1]?.source);
}

function* stagesOfSearch(build: Build, compatible: string): Generator<string[], void> {
  const snapshot = build.current();
  const { files, plan } = snapshot;
  const base = plan.zephyr?.base;
  const modules = build.project.modules.map(({ folder }) => folder);
  const own = [plan.application ?? [], modules.filter((folder) => !snapshot.isVendor(folder))]
    .flat()
    .filter((folder) => base === undefined || !isWithin(base, folder));
  const classes = snapshot.bound.library.withCompatible(compatible).flatMap(({ file = '' }) => {
    const [, root, name] = /^(.*)[\\/]dts[\\/]bindings[\\/]([^\\/]+)[\\/]/.exec(file) ?? [];
    return root === undefined || name === undefined ? [] : path.join(root, 'drivers', name.replaceAll('-', '_'));
  });
  const walk = (folder: string): string[] => files.walk(folder, C_FILE);
  const below = (root: string, names: readonly string[]): string[] =>
    names.flatMap((name) => walk(path.join(root, name)));
  const besideOptions = foldersOfDrivers(build, compatible).flatMap((folder) => pathsIn(files, folder, C_FILE));
  yield [...own.flatMap((folder) => sourcesIn(files, folder)), ...besideOptions, ...classes.flatMap(walk)];
  yield [
    ...(base === undefined ? [] : below(base, IN_ZEPHYR)),
    ...modules.filter((folder) => snapshot.isVendor(folder)).flatMap((folder) => below(folder, IN_MODULES)),
  ];
}

function usesIn(file: string, text: string, token: string): Span[] {
  if (!text.includes(token)) return [];
  const source = new Source(file, text);
  return Array.from(text.matchAll(new RegExp(`\\b${token}\\b`, 'g')), ({ index }) =>
    source.span(index, index + token.length),
  ).filter(({ start }) => codeAt(source, start + 1));
}

function textBefore({ source, start }: Span): string {
  return source.text.slice(source.lineStart(start), start);
}

/** It leaves out what builds have written. */
function sourcesIn(files: FileHost, folder: string): string[] {
  return files.list(folder).flatMap(({ name, isFolder }) => {
    const inside = path.join(folder, name);
    if (!isFolder) return C_FILE.test(name) ? inside : [];
    const isOutput =
      /^(build|twister-out|node_modules)/.test(name) || files.isFile(path.join(inside, 'CMakeCache.txt'));
    return isOutput ? [] : sourcesIn(files, inside);
  });
}

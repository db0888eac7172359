/** Tells which of the west projects that a workspace lacks a board seems to need. No file states that, but the names show it. */
import path from 'node:path';
import { configuredFor } from '../project/planner';
import type { Build } from './build';

/** Returns the hardware abstraction layers that are named for the board's SoC or its vendor, when none of those is there. */
export function modulesLackedBy(build: Build): string[] {
  const { project, plan } = build;
  const { absentProjects, excludedProjects, zephyr } = project.workspace;
  const lacking = [...absentProjects, ...excludedProjects];
  if (!zephyr || !lacking.some((name) => name.startsWith('hal_'))) return [];
  const { layers } = build.current();
  const ofBoard = layers.filter((_, index) => plan.inputs[index]?.role === 'board');
  const paths = [
    ...ofBoard.flatMap(({ sources }) => Array.from(sources, (source) => path.relative(zephyr.base, source.path))),
    ...ofBoard.flatMap(({ includes }) => includes.flatMap(({ file, name }) => (file === undefined ? name : []))),
  ];
  // A board's own folder is named for its maker, who need not have made the chip.
  const ofSoc = paths.filter((each) => !/^(boards|include)[\\/]/.test(each)).flatMap((each) => each.split(/[\\/]/));
  // A vendor's prefix may be short for the name that its module has, as bflb is for Bouffalo Lab.
  const prefixes = project.files.scan(path.join(zephyr.base, 'dts', 'bindings', 'vendor-prefixes.txt'));
  const inFull = Array.from(prefixes.matchAll(/^([\w-]+)\t(.+)/gm)).flatMap(([, prefix = '', name = '']) =>
    ofSoc.includes(prefix) ? name.toLowerCase().replace(/[^a-z\d]/g, '') : [],
  );
  const words = [...ofSoc, ...inFull, ...(configuredFor(project, plan).target?.board.socs ?? [])];
  const fits = (name: string): boolean => {
    const [, vendor] = /^hal_(.+)/.exec(name) ?? [];
    return (
      vendor !== undefined && words.some((word) => word === vendor || (vendor.length > 3 && word.startsWith(vendor)))
    );
  };
  if (project.modules.some(({ name, folder }) => fits(name) || fits(`hal_${path.basename(folder)}`))) return [];
  const [longest] = lacking.filter(fits).sort((a, b) => b.length - a.length);
  return longest === undefined ? [] : [longest];
}

/** Lists the builds that a file may belong to, in a folder that only configures a firmware. */
import path from 'node:path';
import { pathsIn } from '../../text/listing';
import { isWithin } from '../../text/paths';
import { kindOf } from '../file-kind';
import { listedTargets } from '../listed-targets';
import { inputFiles, overridden, type BuildOptions } from '../plan';
import { tryPlan } from '../planner';
import type { Project } from '../project';
import type { Candidate } from './origins';
import type { SourceSearch } from './source-search';

/** Returns the file, then the user's files that seem to include it, the nearest first. */
export function withIncluders({ site }: Project, search: SourceSearch, file: string): string[] {
  const found = new Set([file]);
  for (const each of kindOf(file) === 'devicetree' ? found : []) {
    const folders = [path.dirname(each), ...(site.firmware?.ownFolders ?? [])];
    for (const includer of folders.flatMap((folder) => search.includersOf(each, folder))) found.add(includer);
  }
  return [...found];
}

/** Returns the files in the first of the user's folders, where the firmware looks by name, that none of the targets takes. */
export function filesOfNoTarget(project: Project, search: SourceSearch): string[] {
  const [folder = ''] = project.site.firmware?.ownFolders ?? [];
  const taken = new Set(listedTargets(project).flatMap((options) => inputFiles(tryPlan(project, options))));
  return pathsIn(project.files, folder, /\.(keymap|overlay|conf)$/).filter(
    (file) => !withIncluders(project, search, file).some((each) => taken.has(each)),
  );
}

/** The targets that read the file come first, in the order of their list. */
export function* firmwareCandidates(
  project: Project,
  search: SourceSearch,
  picked: BuildOptions,
  file: string,
): Generator<Candidate, void> {
  const { firmware } = project.site;
  if (firmware?.source === undefined) return;
  const isPicked = picked.board !== undefined;
  const origin = isPicked ? 'picked' : 'build-list';
  const [chosen, all] = [listedTargets(project, picked), listedTargets(project, { definitions: picked.definitions })];
  const heads = withIncluders(project, search, file);
  const reads = (options: BuildOptions): boolean => {
    const plan = tryPlan(project, options);
    if (kindOf(file) === 'kconfig') return !!plan?.inputs.some((input) => isWithin(input.file, path.dirname(file)));
    return inputFiles(plan).some((input) => heads.includes(input));
  };
  const isIndirect = heads.length > 1;
  for (const options of chosen) if (reads(options)) yield { options, origin, trust: 'sure', isIndirect };
  if (isPicked) yield { options: chosen[0] ?? picked, origin, trust: 'sure' };
  for (const options of isPicked || picked.shields ? all : [])
    if (reads(options)) yield { options, origin: 'build-list', trust: 'sure', isIndirect };
  const guesses = heads.flatMap((head) => firmware.guessesFor(project, head));
  const trust = new Set(guesses.map(({ board }) => board)).size === 1 ? 'sure' : 'likely';
  for (const guess of guesses) {
    const definitions = { ...guess.definitions, ...picked.definitions };
    const options = overridden(guess, { ...picked, shields: undefined, definitions });
    const guessed = guess.shields?.length ? 'labels' : 'file-name';
    if (reads(options)) yield { options, origin: isPicked ? 'picked' : guessed, trust, isIndirect };
  }
  // A header may include it, and those are not searched.
  for (const options of kindOf(file) === 'fragment' ? [] : chosen)
    yield { options, origin, trust: 'sure', isIndirect: true };
}

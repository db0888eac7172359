/** Reads the options that sysbuild forced on an image when a build folder was configured. */
import path from 'node:path';
import { memo } from '../../text/memo';
import type { Source } from '../../text/source';
import type { CachedOption } from '../configure/options';
import type { Plan } from '../plan';
import type { Project } from '../project';

const parsed = new WeakMap<Source, CachedOption[]>();

/** `plan` is sysbuild's own. With `isWorkedOut` there is a better source, so a list that may be out of date is left. */
export function savedForcedOptions(project: Project, plan: Plan, image: string, isWorkedOut: boolean): CachedOption[] {
  const { files, application = '' } = project;
  const saved = project.savedBuilds().find(({ folder }) => folder === plan.buildFolder);
  if (!saved?.sysbuild) return [];
  const list = files.read(path.join(saved.folder, '..', image, 'zephyr', '.config.sysbuild'));
  if (!list) return [];
  const own = ['sysbuild.cmake', 'Kconfig.sysbuild'].map((name) => path.join(application, name));
  const isNewer = (file: string): boolean =>
    files.isUnsaved(file) || (files.isFile(file) && files.modifiedAt(file) > files.modifiedAt(list.path));
  const isRedefined = Object.entries(plan.definitions ?? {}).some(
    ([name, value]) => name.startsWith('SB_') && saved.sysbuild?.[name] !== value,
  );
  if (isWorkedOut && (isRedefined || [...own, ...plan.fragments.map(({ file }) => file)].some(isNewer))) return [];
  return memo(parsed, list, () =>
    Array.from(list.text.matchAll(/^CONFIG_\w+=.*/gm), ({ 0: line, index }) => ({
      line,
      origin: list.span(index, index + line.length),
    })),
  );
}

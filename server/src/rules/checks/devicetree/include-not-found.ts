import path from 'node:path';
import type { Include } from '../../../preprocessor/include-search';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { DevicetreeRule } from '../../rule';

export const includeNotFound: DevicetreeRule = {
  code: 'include-not-found',
  explanation:
    'An included file is on none of the include paths. Until it is found, nothing that it might define is reported as missing. ' +
    'With no board this is a warning, since a board can add paths. With no Zephyr it is one note.',
  curedBy: 'devicetree',
  holdsInAnySdk: true,
  *check(context) {
    const { missingIncludes, plan, hasBoard } = context.snapshot;
    const [first] = missingIncludes;
    // With a board and no Zephyr, a quoted name or a near miss is still the project's own file.
    const isOwn = (include: Include): boolean =>
      !!plan.board &&
      (include.span.source.text[include.span.start - 1] === '"' || similarFiles(context, include).length > 0);
    if (first && !plan.zephyr && context.dialect !== 'linux' && !isOwn(first)) {
      const message =
        plan.firmware?.absence ??
        `${first.name} was not found, and neither was Zephyr, so this file is only partly checked. Work inside a west workspace, or set ZEPHYR_BASE.`;
      return yield { severity: 'info', message, places: [first.span, ...includersOf(context, first)] };
    }
    if (first && context.dialect === 'linux' && plan.includePaths.length === 0 && !isOwn(first)) {
      const message = `${first.name} was not found, so this file is only partly checked. Name the kernel's include folder with --include.`;
      return yield { severity: 'info', message, places: [first.span, ...includersOf(context, first)] };
    }
    for (const include of missingIncludes) {
      const similar = similarFiles(context, include);
      const mayBeInModule = hasBoard && !context.isUsers(include.span) && plan.absentProjects.length > 0;
      const advice =
        didYouMean(similar) || (mayBeInModule ? ' It may be in a module that west update has not fetched.' : '');
      yield {
        severity: hasBoard || context.isPlugin ? 'error' : 'warning',
        message: `${include.name} is on none of the include paths.${advice}`,
        places: [include.span, ...includersOf(context, include)],
        fixes: () => respellings(include.span, similar),
      };
    }
  },
};

/** Mends one misspelt part of the path, or adds the `zephyr/` that newer releases want. */
function similarFiles(context: Context, { name, folders, span }: Include): string[] {
  if (!context.isUsers(span)) return [];
  const { files } = context.snapshot;
  const parts = name.split('/');
  const exists = (candidate: string): boolean =>
    folders.some((folder) => files.isFile(path.resolve(folder, candidate)));
  const respelled = parts.flatMap((part, index) => {
    const parents = folders
      .map((folder) => path.resolve(folder, ...parts.slice(0, index)))
      .filter((each) => files.isFolder(each));
    const names = parents.flatMap((parent) => files.list(parent).map((entry) => entry.name));
    return nearestNames(part, names).map((each) => parts.with(index, each).join('/'));
  });
  return [path.posix.join('zephyr', name), ...respelled].filter(exists);
}

/** The chain of `#include` lines that leads to this one, innermost first. */
function includersOf({ snapshot }: Context, include: Include): Include['span'][] {
  const all = snapshot.layers.flatMap((layer) => layer.includes);
  const chain = new Set([include]);
  for (const { span } of chain) chain.add(all.find(({ file }) => file === span.source.path) ?? include);
  return [...chain].slice(1).map(({ span }) => span);
}

/** Reports an included file that is not there, and finds the one that was meant. */
import path from 'node:path';
import type { Include } from '../../../preprocessor/include-search';
import type { FileHost } from '../../../text/file-host';
import { meantBy, withOtherSeparators } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { DevicetreeRule } from '../../rule';

/** A longer path has too many ways of being divided. */
const MOST_PIECES = 16;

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
      (include.span.source.text[include.span.start - 1] === '"' || similarFiles(context, include).size > 0);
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
      const found = similarFiles(context, include);
      const similar = [...found.keys()];
      const mayBeInModule = hasBoard && !context.isUsers(include.span) && plan.absentProjects.length > 0;
      const advice =
        didYouMean(similar) || (mayBeInModule ? ' It may be in a module that west update has not fetched.' : '');
      yield {
        severity: hasBoard || context.isPlugin ? 'error' : 'warning',
        message: `${include.name} is on none of the include paths.${advice}`,
        places: [include.span, ...includersOf(context, include)],
        fixes: () => respellings(include.span, similar, [...found.values()].every(Boolean)),
      };
    }
  },
};

/** Returns the paths that may have been meant, and for each whether it is sure. */
function similarFiles(context: Context, { name, folders, span }: Include): Map<string, boolean> {
  if (!context.isUsers(span) || name.split(/[^a-z\d]+/i).length > MOST_PIECES) return new Map();
  const { files } = context.snapshot;
  const exists = (each: string): boolean => folders.some((folder) => files.isFile(path.resolve(folder, each)));
  // Newer releases want `zephyr/` in front.
  const prefixed = path.posix.join('zephyr', name);
  if (exists(prefixed)) return new Map([[prefixed, true]]);
  const mended = new Map(folders.flatMap((folder) => mendedIn(files, folder, name.replace(/^\/+/, ''))));
  mended.delete(name);
  if (mended.size > 0) return mended;
  const [parent, file] = [path.posix.dirname(name), path.posix.basename(name)];
  const subfolders = folders.flatMap((folder) => files.subfolders(path.resolve(folder, parent)));
  const deeper = subfolders.map((each) => path.posix.join(parent, each, file)).filter(exists);
  return new Map(deeper.map((each) => [each, parent !== '.']));
}

/** Follows a path from a folder, and mends each part that is not there. Any separator may have been meant as a slash. */
function mendedIn(files: FileHost, folder: string, rest: string): [string, boolean][] {
  if (!files.isFolder(folder)) return [];
  const [head = ''] = rest.split('/');
  const follow = (part: string, end: number, isSure: boolean): [string, boolean][] => {
    const inner = path.join(folder, part);
    if (end >= rest.length) return files.isFile(inner) ? [[part, isSure]] : [];
    return mendedIn(files, inner, rest.slice(end + 1)).map(([tail, is]) => [`${part}/${tail}`, isSure && is]);
  };
  const asWritten = follow(head, head.length, true);
  if (asWritten.length > 0) return asWritten;
  const names = files.list(folder).map(({ name }) => name);
  const ends = [...Array.from(rest.matchAll(/[^a-z\d]/gi), ({ index }) => index), rest.length];
  const divided = ends.flatMap((end) => {
    const part = rest.slice(0, end);
    const same = part !== head && names.includes(part) ? [part] : withOtherSeparators(part, names);
    return same.flatMap((each) => follow(each, end, true));
  });
  if (divided.length > 0) return divided;
  const meant = meantBy(head, names);
  return meant.names.flatMap((each) => follow(each, head.length, meant.isSure));
}

/** Returns the chain of `#include` lines that leads to this one, innermost first. */
function includersOf({ snapshot }: Context, include: Include): Include['span'][] {
  const all = snapshot.layers.flatMap((layer) => layer.includes);
  const chain = new Set([include]);
  for (const { span } of chain) chain.add(all.find(({ file }) => file === span.source.path) ?? include);
  return [...chain].slice(1).map(({ span }) => span);
}

/** Refuses a folder that is no application, and names the applications below it. */
import path from 'node:path';
import { readModule } from '../project/modules';
import { Projects } from '../project/projects';
import { foldersIn } from '../text/listing';
import { listOf } from '../text/phrases';
import { displayPath, UsageError, type Shell } from './command';

const MOST_NAMED = 5;
const MOST_FOLDERS = 2000;

/** Taken for an application, the top of a module or repository would look clean, or have its own Kconfig "mended". */
export function refuseOtherFolders(folder: string, shell: Shell): void {
  const { files, environment } = shell;
  const projects = new Projects(files, environment);
  const main = path.join(folder, 'prj.conf');
  if (!files.isFolder(folder) || files.isFile(main) || projects.ofFile(main).application === folder) return;
  if (projects.withFirmware(folder)) return;
  const isModule = readModule(files, folder) !== undefined;
  if (!isModule && files.isFolder(path.join(folder, 'boards'))) return;
  const below = applicationsBelow(folder, shell).map((each) => displayPath(shell, each));
  if (!isModule && below.length === 0) return;
  const named = below.length > MOST_NAMED ? `${below.slice(0, MOST_NAMED).join(', ')} or another` : listOf(below, 'or');
  throw new UsageError(
    `${displayPath(shell, folder) || 'This folder'} is ${isModule ? 'a module, ' : ''}not an application. ` +
      (below.length > 0 ? `Give ${named}.` : 'Give an application that uses it, or one of its files.'),
  );
}

/** Returns the nearest applications first, and only as many as a message needs. */
function applicationsBelow(top: string, { files }: Shell): string[] {
  const [queue, found]: [string[], string[]] = [[top], []];
  for (const folder of queue) {
    if (found.length > MOST_NAMED) break;
    if (files.list(folder).some(({ name }) => name === 'prj.conf')) found.push(folder);
    else if (queue.length < MOST_FOLDERS) queue.push(...foldersIn(files, folder));
  }
  return found;
}

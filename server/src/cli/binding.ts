/** `dtk binding` prints the properties that a compatible takes. */
import path from 'node:path';
import { pageAsText } from '../features/binding-page/as-text';
import { pagesFor } from '../features/binding-page/page';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import { BUILD_FLAGS, chooseBuild } from './build-options';
import { parse, printable, UsageError, type Command } from './command';

export const binding: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const [compatible, where = '.', ...extra] = positionals;
  if (compatible === undefined || extra.length > 0)
    throw new UsageError('Give a compatible, and perhaps a path: dtk binding bosch,bme280 app');
  const library = chooseBuild(path.resolve(shell.cwd, where), values, shell).build.library();
  const pages = pagesFor(library, compatible);
  if (pages.length === 0) {
    const containing = library.compatibles.filter((each) => each.includes(compatible)).sort();
    throw new UsageError(
      `No binding has the compatible "${compatible}".${didYouMean(containing.length > 0 ? containing : nearestNames(compatible, library.compatibles))}`,
    );
  }
  shell.print(printable(pages.map(pageAsText).join('\n')));
  return 0;
};

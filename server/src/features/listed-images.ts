/** Lists the images that are built along with an application, for the editor's picker. */
import type { Builds } from '../build/builds';
import type { Choice } from '../build/choice';
import { isWithin } from '../text/paths';
import { othersOf } from '../build/other-images';

/** This is one entry of the answer to `dtk/images`. */
export interface ListedImage {
  /** `sysbuild` stands for sysbuild's own options. */
  readonly name: string;
  readonly board?: string;
  /** A fragment or overlay of the image, the user's own where there is one. Whatever is asked about it is answered for the image. */
  readonly file: string;
  /** When the file is not the application's, `application` and `image` must first be picked for this folder. */
  readonly folder?: string;
}

/** The main image comes first. */
export function imagesOf(builds: Builds, main: Choice): ListedImage[] {
  const others = [...othersOf(builds, main)].filter((each) => typeof each !== 'string');
  return [main, ...others].flatMap(({ build: { plan, project } }) => {
    const { application = '', fragments, inputs, board } = plan;
    const name = plan.isSysbuild ? 'sysbuild' : (plan.image ?? plan.sysbuild?.image ?? 'application');
    const files = [...fragments, ...inputs].map(({ file }) => file);
    const isNamedFor = (file: string): boolean => builds.projects.ofFile(file).subbuild !== undefined;
    const own = files.find(
      (file) => isWithin(file, application) && isNamedFor(file) === (project.subbuild !== undefined),
    );
    if (own !== undefined) return { name, board, file: own };
    const { source } = project;
    const file = files.find((each) => source !== undefined && isWithin(each, source));
    return file === undefined ? [] : { name, board, file, folder: source };
  });
}

/** Finds the image that sysbuild would build a file into. */
import { buildsOfApplication } from '../project/inference/application-builds';
import { targetsNamedByFolders } from '../project/inference/names';
import { asGuest, inputFiles, unlessRefused, type BuildOptions } from '../project/plan';
import type { Project } from '../project/project';
import { boardNameIn, targetName, targetsOf } from '../project/target';
import type { Choice } from './choice';
import type { ImageBuilds } from './images';

interface Question {
  readonly file: string;
  readonly project: Project;
  readonly picked: BuildOptions;
  /** This is the build that the names of the files suggest. */
  readonly found: Choice | undefined;
}

/** Gives the application's own build. */
type MainWith = (options: BuildOptions) => Choice;

/** Each costs a run of sysbuild. */
const MOST_BOARDS = 8;

/** Returns undefined when sysbuild starts no image that reads the file. */
export function startedFor(question: Question, images: ImageBuilds, mainWith: MainWith): Choice | undefined {
  const { file, project, picked, found } = question;
  const { guest, board } = found?.build.plan ?? {};
  const visit = guest === undefined ? {} : asGuest(guest);
  const reads = (choice: Choice): boolean => choice.build.current().reads(file);
  const exact = (): Choice | undefined => {
    const choice = found && images.exact(found, { ...picked, ...visit });
    return choice && reads(choice) ? choice : undefined;
  };
  if (!project.subbuild && guest === file && found?.build.sysbuild) {
    // Sysbuild's CMake may hand any file to an image. The first diagnostics do not wait to see whether it does.
    let taker: Choice | undefined;
    const isTaken = (): boolean => (taker = takerOf(question, images, mainWith)) !== undefined;
    if (project.files.guesses.answer(() => false, isTaken)) return taker;
  }
  const own = project.image;
  if (!own || own.child || (own.hasMainBoard && found)) return exact();
  // Only sysbuild knows this image's board, and perhaps its source.
  const fileSuffix = found?.build.plan.fileSuffix ?? picked.fileSuffix;
  for (const main of mainBoards(question)) {
    const options = { ...picked, board: main, fileSuffix, sysbuild: true };
    const image = unlessRefused(() => images.other(mainWith(options), own.name, visit));
    if (!image || !reads(image) || (board !== undefined && board !== image.build.plan.board)) continue;
    return main === picked.board ? image : { ...image, origin: found?.origin ?? 'application' };
  }
  return exact();
}

/** Returns the other image that takes the file. The board is the one that a folder above it names, or the usual one. */
function takerOf({ file, project, picked }: Question, images: ImageBuilds, mainWith: MainWith): Choice | undefined {
  const [named] = picked.board === undefined ? targetsNamedByFolders(project, file) : [];
  const main = unlessRefused(() => mainWith({ ...picked, board: named ? targetName(named) : picked.board }));
  for (const { name, isMain, isVariant } of main?.build.sysbuild?.current().images ?? []) {
    const image = main && !isMain && !isVariant ? unlessRefused(() => images.other(main, name)) : undefined;
    if (image && inputFiles(image.build.plan).includes(file)) return named ? { ...image, origin: 'file-name' } : image;
  }
  return undefined;
}

/** The application's usual board comes first. A file that is named for one core suggests the board's other cores. */
function mainBoards({ project, picked, found }: Question): (string | undefined)[] {
  if (picked.board !== undefined) return [picked.board];
  const written = found?.build.plan.board;
  const named = written === undefined ? undefined : project.boards.named(boardNameIn(written));
  const others = named
    ? targetsOf(named).map(targetName)
    : buildsOfApplication(project.forSubbuild(undefined)).map(({ board }) => board);
  return [...new Set([undefined, ...others])].slice(0, MOST_BOARDS);
}

/** Finds the builds of what is built along with an application: sysbuild's own options, and each other image. */
import path from 'node:path';
import { PlanError } from '../project/plan';
import { SDKS } from '../project/sdks/all';
import { fetchAdvice } from '../project/workspace';
import type { Builds } from './builds';
import type { Choice } from './choice';
import { optionValuesOf } from './option-values';

/** Gives the build of each image, or a sentence on why there is none. */
export function* othersOf(builds: Builds, main: Choice): Generator<Choice | string, void> {
  const { sysbuild, project, plan, kconfig } = main.build;
  if (project.subbuild !== undefined || plan.board === undefined) return;
  const { own } = sysbuild ?? {};
  if (own) yield { build: own, origin: main.origin };
  const { images = [], passedOver = [], failure } = sysbuild?.current() ?? {};
  yield* passedOver;
  for (const { name, isMain, isVariant, source } of images) {
    if (isMain || isVariant) continue;
    const advice = source === undefined && fetchAdvice(project.workspace, [name]);
    try {
      yield builds.images.other(main, name);
    } catch (error) {
      if (!(error instanceof PlanError)) throw error;
      yield `The image ${name} was not checked. ${error.message}${advice ? ` To get it, ${advice}.` : ''}`;
    }
  }
  // Where sysbuild cannot be followed, or is not used, an image is known only by the application's files for it.
  const files = sysbuild
    ? namedFiles(main, failure !== undefined && images.length === 0)
    : SDKS.flatMap((sdk) => sdk.imageFiles?.(project, plan, optionValuesOf(kconfig.current())) ?? []);
  const seen = new Set<string>();
  for (const file of files) {
    const choice = builds.forFile(file, { board: plan.board, fileSuffix: plan.fileSuffix });
    const key = JSON.stringify(choice.build.plan);
    if (choice.build.plan.image !== undefined && !seen.has(key)) yield choice;
    seen.add(key);
  }
}

function namedFiles({ build: { project } }: Choice, areWanted: boolean): string[] {
  const { files, application = '' } = project;
  const stems = areWanted ? project.images().map(({ name }) => path.join(application, 'sysbuild', name)) : [];
  return stems
    .flatMap((stem) => [`${stem}.conf`, `${stem}.overlay`, path.join(stem, 'prj.conf')])
    .filter((file) => files.isFile(file));
}

/** Finds the builds of what is built along with an application: sysbuild's own options, and each other image. */
import { orRefusal, PlanError } from '../project/plan';
import { SDKS } from '../project/sdks/all';
import { filesOfImages } from '../project/sysbuild/images';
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
    const image = orRefusal(() => builds.images.other(main, name));
    yield image instanceof PlanError
      ? `The image ${name} was not checked. ${image.message}${advice ? ` To get it, ${advice}.` : ''}`
      : image;
  }
  // Where sysbuild cannot be followed, or is not used, an image is known only by the application's files for it.
  if (sysbuild && (failure === undefined || images.length > 0)) return;
  const files = sysbuild
    ? filesOfImages(project)
    : SDKS.flatMap((sdk) => sdk.imageFiles?.(project, plan, optionValuesOf(kconfig.current())) ?? []);
  const seen = new Set<string>();
  for (const file of files) {
    const choice = builds.forFile(file, { board: plan.board, fileSuffix: plan.fileSuffix });
    const key = JSON.stringify(choice.build.plan);
    if (choice.build.plan.image !== undefined && !seen.has(key)) yield choice;
    seen.add(key);
  }
}

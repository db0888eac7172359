/** Tells the editor which build a file is seen in, and what else could be picked. */
import type { Choice } from '../build/choice';
import { buildsOfApplication } from '../project/inference/application-builds';
import { isGuess, ORIGIN_WORDS, type BoardOrigin } from '../project/inference/origins';
import { listedTargets } from '../project/listed-targets';
import { refusalOf, type Input } from '../project/plan';
import { makePlan } from '../project/planner';
import { targetName, targetsOf } from '../project/target';
import { describeUnread } from '../project/unread';
import { nameOf } from './all-boards/targets';
import { optionsOf, type Scope, type Selection } from '../state/picks';

/** This is the answer to `dtk/build`. */
export interface BuildStatus {
  /** The key under which a pick of application is kept. Other picks are kept under `application`, when there is one. */
  readonly folder: string;
  readonly application?: string;
  /** The image of the application's sysbuild that the file is for. */
  readonly image?: string;
  /** The application is built with sysbuild. */
  readonly usesSysbuild: boolean;
  readonly zephyrBase?: string;
  /** Only a file of Linux's has this. Kconfig has no board, so for its files `board` is the architecture. */
  readonly linux?: { readonly kernel?: string; readonly picks: 'board' | 'architecture' };
  readonly board?: string;
  readonly boardOrigin?: BoardOrigin;
  /** These words say why it is this board, or what follows from having none. */
  readonly boardReason: string;
  /** The build folder that has supplied options, such as shields and extra files. */
  readonly buildFolder?: string;
  readonly isAssumed: boolean;
  /** Neither the user nor the file has named the board. It is one that the application seems to be built for. */
  readonly isGuess: boolean;
  readonly shields: readonly string[];
  readonly snippets: readonly string[];
  /** The `-D` arguments that the user has picked, each as `NAME=VALUE`. */
  readonly definitions: readonly string[];
  /** This is what changes the build and could not be followed, each as words such as "line 3 of CMakeLists.txt". */
  readonly notFollowed: readonly string[];
  /** Each devicetree input is followed by what it includes, and the fragments come last. */
  readonly files: readonly { readonly path: string; readonly role: Input['role'] | 'included' }[];
  /** This is why the user's pick cannot be built. */
  readonly problem?: string;
}

interface Option {
  readonly name: string;
  readonly description?: string;
}

/** This is the answer to `dtk/options`. */
export interface BuildOptionList {
  /** The targets that the application has files or tests for. */
  readonly suggestedBoards: readonly string[];
  /** The whole builds that it lists, as a ZMK repository does. Each is a selection with a name. */
  readonly suggestedBuilds?: readonly (Selection & { readonly name: string })[];
  readonly boards: readonly Option[];
  readonly shields: readonly Option[];
  readonly snippets: readonly Option[];
}

export function statusOf(choice: Choice, scope: Scope): BuildStatus {
  const { build, origin, withoutBoard } = choice;
  const { plan, layers } = build.current();
  const roles = new Map<string, Input['role'] | 'included'>();
  for (const [index, { input, sources }] of layers.entries()) {
    for (const { path } of sources)
      roles.set(path, (path === input.path ? plan.inputs[index]?.role : roles.get(path)) ?? 'included');
  }
  for (const { file, role } of plan.fragments) roles.set(file, role);
  return {
    folder: scope.folder,
    application: scope.project.application,
    image: plan.image,
    usesSysbuild: plan.sysbuild !== undefined || plan.isSysbuild,
    zephyrBase: plan.zephyr?.base,
    linux: plan.isLinux
      ? { kernel: plan.kernel, picks: plan.architecture === undefined ? 'board' : 'architecture' }
      : undefined,
    board: plan.board ?? plan.architecture,
    boardOrigin: origin,
    boardReason: boardReasonOf(choice),
    buildFolder: plan.buildFolder,
    isAssumed: withoutBoard !== undefined,
    isGuess: isGuess(origin),
    shields: plan.shields,
    snippets: plan.snippets,
    definitions: scope.selection.definitions ?? [],
    notFollowed: plan.unread.map(describeUnread),
    files: Array.from(roles, ([path, role]) => ({ path, role })),
    problem: problemWith(scope),
  };
}

export function boardReasonOf({ build: { plan }, origin, withoutBoard }: Choice): string {
  if (plan.architecture !== undefined && origin !== 'picked')
    return origin ? "from the file's path" : 'every architecture reads this file';
  if (!origin) return plan.firmware?.absence ?? 'Until you pick one, only what needs no board is checked';
  return (withoutBoard ? 'assumed: ' : isGuess(origin) ? 'a guess, ' : '') + ORIGIN_WORDS[origin];
}

export function problemWith({ project, linux, selection }: Scope): string | undefined {
  const picked = optionsOf(selection);
  if (linux) return refusalOf(() => linux.checkedPick());
  return refusalOf(() => makePlan(project, { ...picked, board: picked.board ?? project.usualBoards()[0]?.board }));
}

export function optionsFor({ project, linux }: Scope): BuildOptionList {
  if (linux) {
    const { suggested, all } = linux.picks();
    return { suggestedBoards: suggested, boards: all.map((name) => ({ name })), shields: [], snippets: [] };
  }
  const byName = (a: Option, b: Option): number => (a.name < b.name ? -1 : 1);
  const targets = project.boards.all().flatMap(targetsOf);
  return {
    suggestedBoards: [
      ...new Set([...project.usualBoards(), ...buildsOfApplication(project)].flatMap(({ board }) => board ?? [])),
    ],
    suggestedBuilds:
      project.site.firmware &&
      listedTargets(project).map((options) => {
        const { board, shields, snippets, definitions = {} } = options;
        const given = Object.entries(definitions).flatMap(([name, value]) =>
          name === 'BOARD' ? [] : `${name}=${value}`,
        );
        return { name: nameOf(options), board, shields, snippets, definitions: given };
      }),
    boards: targets.map((target) => ({ name: targetName(target), description: target.board.fullName })).sort(byName),
    shields: project
      .shields()
      .map(({ name, fullName }) => ({ name, description: fullName }))
      .sort(byName),
    snippets: Array.from(new Set(project.snippets().map(({ name }) => name)), (name) => ({ name })).sort(byName),
  };
}

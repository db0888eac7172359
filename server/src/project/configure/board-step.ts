/** The step of Zephyr's CMake that turns `BOARD` into a target: aliases, former names and `revision.cmake`. */
import path from 'node:path';
import { itemsOf } from '../../cmake/lists';
import { isKnown } from '../../cmake/unknown';
import { memo } from '../../text/memo';
import { slashed } from '../../text/paths';
import { NO_ZEPHYR } from '../../text/phrases';
import type { Source } from '../../text/source';
import { asBreakage, describeBreakage } from '../breakages/breakage';
import { breakagesHidingBoard } from '../breakages/of-boards';
import { orRefusal, PlanError } from '../plan';
import type { Project } from '../project';
import { resolveRevision, runsRevisionScript } from '../revisions';
import { boardNameIn, splitTarget, targetAt, type Target, type WrittenTarget } from '../target';
import { EVERYTHING } from '../unread';
import { Script } from './script';

/** Returns undefined when there is no board. Throws `PlanError` for one that does not exist. */
export function boardStep(script: Script, project: Project): Target | undefined {
  const { BOARD: given } = script.definitions;
  if (given === undefined) return undefined;
  const target = orRefusal(() => {
    const written = presentName(script, project, splitTarget(given));
    return withRevision(script, project, targetAt(project.boards, written), written.revision);
  });
  if (target instanceof PlanError) {
    const [breakage] = breakagesHidingBoard(project, boardNameIn(given));
    if (breakage) throw new PlanError(`${given} cannot be worked out. ${describeBreakage(breakage, project.top)}`);
    const absence = project.workspace.zephyr ? '' : ` ${project.site.firmware?.facts.absence ?? NO_ZEPHYR}`;
    throw new PlanError(target.message + causeIn(script, project) + absence);
  }
  announce(script, project, target);
  return target;
}

/** Returns a sentence to append when something was not found, since it may be in a module that a broken file hides. */
export function causeIn({ breakages }: Script, project: Project): string {
  const [breakage] = [...project.breakages, ...breakages];
  return breakage ? ` ${describeBreakage(breakage, project.top)}` : '';
}

function presentName(script: Script, project: Project, asked: WrittenTarget): WrittenTarget {
  const lookUp = (variable: string): WrittenTarget | undefined => {
    const value = script.cmake.get(variable);
    return value && isKnown(value) ? splitTarget(value) : undefined;
  };
  script.settle('ZEPHYR_BOARD_ALIASES');
  for (const file of script.folders('ZEPHYR_BOARD_ALIASES', EVERYTHING) ?? []) script.include(file);
  const alias = lookUp(`${asked.name}_BOARD_ALIAS`);
  const qualifiers = [alias?.qualifiers, asked.qualifiers].filter((each) => each !== undefined);
  const meant = alias
    ? { name: alias.name, revision: asked.revision ?? alias.revision, qualifiers: qualifiers.join('/') || undefined }
    : asked;

  const former = [meant.name, meant.qualifiers ?? []].flat().join('/');
  // An SDK may keep a list of its own, which its package has read by now.
  const ofZephyr = renamedByZephyr(project, former);
  const renamed = ofZephyr === undefined ? lookUp(`${former}_DEPRECATED`) : splitTarget(ofZephyr);
  return renamed ? { ...renamed, revision: meant.revision ?? renamed.revision } : meant;
}

const formerNames = new WeakMap<Source, Script>();

/** Returns the present name of a board that Zephyr has renamed. */
export function renamedByZephyr(project: Project, name: string): string | undefined {
  const { files, workspace } = project;
  const list = workspace.zephyr && files.read(path.join(workspace.zephyr.base, 'boards', 'deprecated.cmake'));
  // It has hundreds of lines, and nearly always none for this board.
  if (!list?.text.includes(`${name}_DEPRECATED`)) return undefined;
  const { cmake } = memo(formerNames, list, () => {
    const script = new Script(project, {});
    script.include(list.path);
    return script;
  });
  return itemsOf(cmake.get(`${name}_DEPRECATED`)).find(isKnown);
}

function withRevision(script: Script, project: Project, target: Target, asked: string | undefined): Target {
  const { cmake } = script;
  const { board } = target;
  const file = path.join(board.folders[0] ?? '', 'revision.cmake');
  if (!runsRevisionScript(board) || !project.files.isFile(file))
    return { ...target, revision: resolveRevision(board.name, board.revisions, asked) };
  announce(script, project, { ...target, revision: asked });
  cmake.set('LIST_BOARD_REVISIONS', board.revisions?.names.join(';'));
  cmake.set('LIST_BOARD_REVISION_DEFAULT', board.revisions?.default);
  const earlier = cmake.problem;
  script.include(file);
  const { problem } = cmake;
  if (problem && problem !== earlier) throw new PlanError(describeBreakage(asBreakage(problem), project.top));
  const [revision] = ['ACTIVE_BOARD_REVISION', 'BOARD_REVISION'].flatMap(
    (name) => script.items(name, EVERYTHING) ?? [],
  );
  return { ...target, revision: revision ?? asked };
}

/** Sets the variables by which later scripts know the board. */
function announce({ cmake }: Script, project: Project, target: Target): void {
  const { board, qualifiers, revision } = target;
  const spelt = qualifiersVariable(project, target);
  const variables = {
    BOARD: board.name,
    BOARD_REVISION: revision,
    BOARD_REVISION_STRING: revision?.replaceAll('.', '_'),
    BOARD_QUALIFIERS: spelt || undefined,
    NORMALIZED_BOARD_QUALIFIERS: spelt.replaceAll('/', '_') || undefined,
    NORMALIZED_BOARD_TARGET: [board.name, ...qualifiers.split('/').filter(Boolean)].join('_'),
    BOARD_DIR: slashed(board.folders[0] ?? ''),
    BOARD_DIRECTORIES: board.folders.map(slashed).join(';'),
    ARCH: board.architecture,
  };
  for (const [name, value] of Object.entries(variables)) cmake.set(name, value);
}

/** `BOARD_QUALIFIERS`, as CMake and Kconfig have it. */
export function qualifiersVariable(project: Project, { qualifiers }: Target): string {
  return qualifiers === '' || project.releaseHas('bareQualifiers') ? qualifiers : `/${qualifiers}`;
}

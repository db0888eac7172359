/** Works out the name that a file should have had, when no build picks it up. */
import path from 'node:path';
import { boardsNamedBy, breakagesHidingBoardOf, targetsNamedBy } from '../inference/names';
import type { Project } from '../project';
import { renamedByZephyr } from '../configure/board-step';
import { fileStems, socStem, targetName, targetsOf, withoutRevision, type Target } from '../target';
import type { ApplicationFile } from './application-files';
import { hasSameModelNumbers, LIKENESSES, likenessTo, nearestBoardNames, squashed, type Likeness } from './likeness';

/** This is what a file that no build picks up was probably meant to be. */
export interface Intent {
  /** `app.overlay` and `prj.conf` have no target. */
  readonly target: Target | undefined;
  readonly rightPath: string;
  /** These are `rightPath` and the short name for the same target. */
  readonly rightPaths: readonly string[];
  readonly likeness: Likeness;
  /** The name can hardly stand for anything else. */
  readonly isSure: boolean;
}

/** Says whether Zephyr looks in this folder for files of this extension that are named for hardware. */
function isWellPlaced({ file, folder, name, extension }: ApplicationFile): boolean {
  const folders = extension === '.overlay' ? ['boards', 'socs', ''] : ['boards', 'socs'];
  return file.endsWith(name + extension) && !name.includes('/') && folders.includes(folder);
}

/** Returns the best readings of a file's name. With a target, it returns only those that are for that target. */
export function intentsOf(project: Project, subject: ApplicationFile, only?: Target): Intent[] {
  const general = asDefaultFile(project, subject);
  if (general) return general;
  const intents = asHardwareFile(project, subject, only);
  // The name may be right, and its board's description broken.
  return intents.length > 0 && breakagesHidingBoardOf(project, subject.file).length > 0 ? [] : intents;
}

function asHardwareFile(project: Project, subject: ApplicationFile, only: Target | undefined): Intent[] {
  // This spares reading the board of every other file.
  if (only && !intentFor(project, subject, only, true)) return [];
  const [named] = isWellPlaced(subject) ? targetsNamedBy(project, subject.file) : [];
  if (named && named.rest === undefined) return [];
  // What follows a right name is a file suffix, unless it is a poor try at the SoC's name.
  const mayBeMisspelt = named
    ? named.target.board.socs.some((soc) => nearestBoardNames(named.rest ?? '', [soc]).length > 0)
    : isWellPlaced(subject);
  const among = (targets: readonly Target[]): Intent[] =>
    best(
      subject.name,
      targets.flatMap((target) => intentFor(project, subject, target, mayBeMisspelt) ?? []),
    );
  const everywhere = (): Intent[] => among(project.boards.all().flatMap(targetsOf));
  if (!only) {
    const isWorthASearch = !named && (subject.folder !== '' || subject.extension === '.overlay');
    const nearby = among(boardsNamedBy(project, subject.file).flatMap(targetsOf));
    return isWorthASearch && nearby[0]?.likeness !== 'same' ? everywhere() : nearby;
  }
  const own = among([only]);
  if (own[0]?.likeness !== 'near' && own[0]?.likeness !== 'same-ends') return own;
  return everywhere().some(({ rightPath }) => rightPath === own[0]?.rightPath) ? own : [];
}

/** Returns undefined when the name is not like `app.overlay` or `prj.conf`, and an empty list when it is right. */
function asDefaultFile({ application = '' }: Project, subject: ApplicationFile): Intent[] | undefined {
  const { file, name, extension } = subject;
  const stem = extension === '.overlay' ? 'app' : 'prj';
  const rightPath = path.join(application, stem + extension);
  if (file === rightPath || (subject.folder === '' && name.startsWith(`${stem}_`))) return [];
  if (!/^(app|prj|proj|project)$/i.test(name) || file.endsWith('.dtsi')) return undefined;
  const isSure = squashed(name) === stem;
  return [{ target: undefined, rightPath, rightPaths: [rightPath], likeness: isSure ? 'same' : 'near', isSure }];
}

function intentFor(
  project: Project,
  subject: ApplicationFile,
  target: Target,
  mayBeMisspelt: boolean,
): Intent | undefined {
  const { folder, name, extension } = subject;
  const intent = (inFolder: string, stems: readonly string[], likeness: Likeness): Intent => {
    const isNearEnough = (): boolean => namesOf(target).some((each) => hasSameModelNumbers(name, each));
    const rightPaths = stems.map((stem) => path.join(project.application ?? '', inFolder, stem + extension));
    const isSure = likeness === 'near' ? isNearEnough() : likeness !== 'same-ends';
    return { target, rightPath: rightPaths[0] ?? '', rightPaths, likeness, isSure };
  };
  const isInSocs = /^socs?$/i.test(folder);
  const likeness = likenessAsBoard(project, subject, target, mayBeMisspelt && !isInSocs);
  if (likeness) {
    const [general = [], ofRevision = []] = fileStems(target);
    const ofAnyRevision = likenessAsBoard(project, subject, { ...target, revision: undefined }, mayBeMisspelt);
    const stems = ofAnyRevision === likeness ? general : ofRevision;
    return intent(folder === '' && extension === '.overlay' ? '' : 'boards', stems, likeness);
  }

  const soc = socStem(target);
  if (soc === '' || folder === '' || folder === 'src') return undefined;
  if (squashed(name) === squashed(soc)) return intent('socs', [soc], isInSocs ? 'same' : 'partial');
  if (!isInSocs) return undefined;
  if (soc.startsWith(`${name}_`)) return intent('socs', [soc], 'partial');
  return mayBeMisspelt && nearestBoardNames(name, [soc]).length > 0 ? intent('socs', [soc], 'near') : undefined;
}

function likenessAsBoard(
  project: Project,
  { file, folder, name }: ApplicationFile,
  target: Target,
  mayBeMisspelt: boolean,
): Likeness | undefined {
  const present = renamedByZephyr(project, name);
  if (present !== undefined && [targetName(target), withoutRevision(target)].includes(present)) return 'former';
  const hasBothEnds = (): boolean =>
    name.startsWith(`${target.board.name}_`) &&
    name.endsWith(`_${target.qualifiers.split('/').at(-1)}`) &&
    boardsNamedBy(project, file)[0] === target.board;
  return (
    likenessTo(target, name, mayBeMisspelt) ??
    (mayBeMisspelt && folder === 'boards' && hasBothEnds() ? 'same-ends' : undefined)
  );
}

function namesOf(target: Target | undefined): string[] {
  return target ? [...fileStems(target).flat(), target.board.name, socStem(target)] : [];
}

/** Keeps the likeliest intents, one for each path. */
function best(name: string, intents: readonly Intent[]): Intent[] {
  const likeness = LIKENESSES.find((each) => intents.some((intent) => intent.likeness === each));
  const alike = intents.filter((intent) => intent.likeness === likeness);
  const names = (): string[] => alike.flatMap(({ target }) => namesOf(target));
  const nearest = likeness === 'near' ? nearestBoardNames(name, names()) : undefined;
  return alike
    .filter(({ target }) => !nearest || namesOf(target).some((each) => nearest.includes(each)))
    .filter((intent, index, all) => all.findIndex(({ rightPath }) => rightPath === intent.rightPath) === index);
}

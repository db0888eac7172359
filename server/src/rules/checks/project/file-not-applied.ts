import path from 'node:path';
import type { ApplicationFile } from '../../../project/naming/application-files';
import type { Intent } from '../../../project/naming/misnamed';
import { targetName } from '../../../project/target';
import type { Fix } from '../../../text/edit';
import { listOf } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import { related, type Finding, type Rule } from '../../rule';
import type { ProjectContext } from './context';

const MOST_SUGGESTIONS = 4;

export const fileNotApplied: Rule<ProjectContext> = {
  code: 'file-not-applied',
  explanation:
    "An application's overlay or fragment that Zephyr passes over: its name, folder or extension is not quite that of a board target (a warning, and the fix renames it), or another file takes its place, as those in `DTC_OVERLAY_FILE` and `CONF_FILE` do (a note). A file in `child_image` is passed over when the nRF Connect SDK has no such image. A short name is an error where Zephyr refuses it: beside the full name, or for a board with several SoCs. Files for other boards or with a file suffix are fine, and so are those that a command line, a test scenario, CMake or an `#include` names.",
  dialects: ['zephyr', 'unknown'],
  curedBy: 'devicetree',
  *check(context) {
    yield* refused(context);
    yield* shadowed(context);
    yield* unlisted(context);
    yield* strays(context);
    const { names } = context;
    for (const subject of names.files) {
      const isRefused = names.refused.some(({ file }) => file === subject.file);
      const finding = isRefused ? undefined : misnamed(subject, context);
      if (finding) yield finding;
    }
  },
};

function* refused(context: ProjectContext): Generator<Finding, void> {
  const { snapshot, names } = context;
  for (const { file, fullName } of names.refused) {
    const [short, full] = [snapshot.shortPath(file), snapshot.shortPath(fullName)];
    const hasOneSoc = names.target?.board.socs.length === 1;
    const cure = snapshot.files.isFile(fullName) ? `Move its lines to ${full}.` : `Name it ${full}.`;
    yield {
      severity: 'error',
      message: hasOneSoc
        ? `Zephyr refuses to build with both ${short} and ${full}, which are two names for one target. ${cure}`
        : `Zephyr refuses the short name ${short}, since ${names.target?.board.name} has several SoCs. ${cure}`,
      places: [headOf(file, context)],
      related: related(headOf(fullName, context), 'The file with the full name'),
      fixes: () => [renaming(file, fullName, snapshot.plan.guest !== file, context)],
    };
  }
}

function* shadowed(context: ProjectContext): Generator<Finding, void> {
  const { snapshot, names } = context;
  for (const { file, by } of names.shadowed) {
    const place = headOf(file, context);
    if (!place || place.start === place.end || isRead(file, context)) continue;
    const cure = file.endsWith('.overlay') ? ' To have both, #include it there.' : '';
    const winners = by.map((each) => snapshot.shortPath(each));
    yield {
      severity: 'info',
      message: `${snapshot.shortPath(file)} is not applied for ${snapshot.plan.board}: Zephyr takes ${listOf(winners, 'and')} in its place.${cure}`,
      places: [place],
      related: by.flatMap((each) => related(headOf(each, context), 'This is applied instead')),
    };
  }
}

function* unlisted(context: ProjectContext): Generator<Finding, void> {
  const { snapshot, names } = context;
  for (const file of names.unsought) {
    const place = headOf(file, context);
    if (!place || place.start === place.end || isRead(file, context) || snapshot.isVendor(file)) continue;
    const variable = file.endsWith('.overlay') ? 'DTC_OVERLAY_FILE' : 'CONF_FILE';
    yield {
      severity: 'info',
      message: `${snapshot.shortPath(file)} is not applied for ${snapshot.plan.board}: ${variable} is set, so Zephyr takes only the files that it lists. To have both, set EXTRA_${variable} instead.`,
      places: [place],
    };
  }
}

function* strays(context: ProjectContext): Generator<Finding, void> {
  const { snapshot, names } = context;
  for (const { file, why } of names.strays) {
    if (isRead(file, context) || names.mentions.has(file)) continue;
    const message = `${snapshot.shortPath(file)} is never applied: ${why}`;
    yield { severity: 'warning', message, places: [headOf(file, context)] };
  }
}

function misnamed(subject: ApplicationFile, context: ProjectContext): Finding | undefined {
  const { snapshot, names, isShown } = context;
  const { file } = subject;
  const takenBy = ({ rightPaths }: Intent): string | undefined =>
    rightPaths.find((each) => snapshot.files.isFile(each));
  const forThisBoard = names.target ? names.intentsOf(subject, 'this-board') : [];
  const isForAnyBoard = forThisBoard.length === 0 && (!names.target || isShown(file));
  // Where the right file is there too, one that is only like it was probably made for something else.
  const intents = (isForAnyBoard ? names.intentsOf(subject, 'any-board') : forThisBoard).filter(
    (intent) => intent.likeness === 'same' || takenBy(intent) === undefined,
  );
  const [first] = intents;
  if (!first || isRead(file, context) || names.mentions.has(file)) return undefined;
  // A link may give it the right name, and so does a disk that ignores case.
  const existing = takenBy(first);
  if (existing !== undefined && snapshot.files.isSame(file, existing)) return undefined;

  const shown = intents.filter((intent) => takenBy(intent) === undefined).slice(0, MOST_SUGGESTIONS);
  const rightNames = intents.map(({ rightPath }) => snapshot.shortPath(rightPath));
  const cure =
    existing !== undefined
      ? `Its lines belong in ${snapshot.shortPath(existing)}, which exists.`
      : `Zephyr looks for ${listOf(rightNames, 'or', MOST_SUGGESTIONS)}.`;
  const isSure =
    intents.length === 1 && first.isSure && !(snapshot.plan.guest === file && first.likeness === 'partial');
  return {
    severity: 'warning',
    message: `${snapshot.shortPath(file)} is never applied: ${reasonFor(subject, first)}. ${cure}`,
    places: [headOf(file, context)],
    fixes: () => shown.map(({ rightPath }) => renaming(file, rightPath, isSure, context)),
  };
}

function reasonFor(
  { file, folder, name, extension }: ApplicationFile,
  { target, rightPaths, likeness }: Intent,
): string {
  if (!file.endsWith(`${path.basename(name)}${extension}`)) return `its extension is not ${extension}`;
  const isNameRight = rightPaths.some((each) => path.basename(each) === path.basename(file));
  if (isNameRight || name.includes('/') || (folder === '' && extension === '.conf' && target))
    return 'it is in the wrong folder';
  if (!target) return 'Zephyr does not know this name';
  if (likeness === 'former') return `${name} is now called ${targetName({ ...target, revision: undefined })}`;
  if (likeness === 'partial') return 'its name is only part of a board target';
  return `no ${folder === 'socs' ? 'SoC' : 'board target'} has this name`;
}

/** A rename that would push another overlay out of the build is left to the user. */
function renaming(from: string, to: string, isSure: boolean, context: ProjectContext): Fix | undefined {
  const { snapshot } = context;
  if (snapshot.files.isFile(to)) return undefined;
  const isAtTop = (file: string): boolean => path.dirname(file) === snapshot.plan.application;
  const displaces =
    to.endsWith('.overlay') &&
    context.names.finder.applicationOverlays().some((file) => file !== from && isAtTop(file));
  return {
    title: `Rename to ${snapshot.shortPath(to)}`,
    edits: [],
    rename: { from, to },
    isPreferred: isSure && !displaces,
  };
}

function isRead(file: string, { snapshot }: ProjectContext): boolean {
  return snapshot.plan.guest !== file && snapshot.reads(file);
}

/** The first line that is more than a comment, so that a `dtk-ignore` can stand above it. */
function headOf(file: string, { snapshot }: ProjectContext): Span | undefined {
  const source = snapshot.files.read(file);
  if (!source) return undefined;
  const { text } = source;
  const filler = /\s+|\/\*[^]*?\*\/|\/\/.*|#(?!\s*(?:include|define|if|CONFIG_)).*/y;
  let start = 0;
  while (filler.test(text)) start = filler.lastIndex;
  return start < text.length ? source.span(start, source.lineEnd(start)) : source.span(0, 0);
}

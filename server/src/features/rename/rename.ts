/** Renames a label or a node in all the user's files that need it. */
import { sureFix, type Fix } from '../../text/edit';
import { listOf } from '../../text/phrases';
import { asToken } from '../../c/names';
import type { Mention } from '../mentions/mention';
import { pathIn } from '../mentions/mentions';
import { subjectAt } from '../mentions/subject';
import type { OpenFiles } from '../../state/open-files';
import type { Pace } from '../../text/pace';
import type { Refusal } from '../refusal';
import type { View } from '../view';
import { problemWithName, obstacleAmong, spellingsOf } from './places';
import { Renaming } from './renaming';
import { UserFiles } from './user-files';

const MEANINGFUL_PATHS = /^\/(aliases|chosen|cpus|reserved-memory|zephyr,user)?$/;

/** The label or node name at the offset, if this build lets it be renamed. */
export function renamableAt(view: View, offset: number): Mention | Refusal {
  const { snapshot } = view;
  const subject = subjectAt(view, offset);
  if (subject?.kind !== 'label' && subject?.kind !== 'node')
    return { refusal: 'Only labels and nodes can be renamed.' };
  const path = pathIn(snapshot.tree, subject) ?? '';
  if (subject.kind === 'node' && MEANINGFUL_PATHS.test(path))
    return { refusal: `${path} has its meaning by its name, so it cannot be renamed.` };
  const spellings = spellingsOf(snapshot, subject);
  const obstacle = obstacleAmong(snapshot, spellings);
  if (obstacle !== undefined) return { refusal: obstacle };
  if (spellings.some(({ role }) => role === 'definition')) return subject;
  const where = snapshot.hasBoard ? 'this build' : 'this file, and no board is selected';
  return { refusal: `${subject.text} is not defined in ${where}.` };
}

export interface Renamed extends Fix {
  /** This is what the edits leave for the user to do. */
  readonly notice?: string;
}

export async function rename(
  view: View,
  offset: number,
  typed: string,
  openFiles: OpenFiles,
  pace: Pace,
): Promise<Renamed | Refusal> {
  const { snapshot } = view;
  const subject = renamableAt(view, offset);
  if ('refusal' in subject) return subject;
  const name = subject.kind === 'label' ? typed.trim().replace(/^&|:$/g, '') : typed.trim();
  const title = `Rename ${subject.text} to ${name}`;
  if (name === subject.text) return sureFix(title);
  const userFiles = new UserFiles(openFiles, snapshot, pace);
  const token = asToken(subject.text);
  const code = (await userFiles.codeNaming(token)).map((file) => snapshot.shortPath(file));
  const renaming = new Renaming(snapshot, subject, name, code.length > 0);
  const refusal = problemWithName(subject, name) ?? (await renaming.spread(userFiles, pace));
  if (refusal !== undefined) return { refusal };
  const isStale = code.length > 0 && token !== asToken(name);
  return {
    ...sureFix(title, ...renaming.spans.map((span) => ({ span, text: name }))),
    notice: isStale
      ? `Only devicetree files are changed. ${token} is also named in ${listOf(code, 'and', 5)}.`
      : undefined,
  };
}

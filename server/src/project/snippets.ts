/** Finds snippets, and the files that they add to a build. */
import path from 'node:path';
import { entriesIn, scalarIn, textsIn, valueAt, type Yaml } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { matchesWhole } from '../text/patterns';
import type { Breakage } from './breakages/breakage';
import { SNIPPET } from './breakages/yaml-formats';
import { withoutRevision, type Target } from './target';
import { readChecked } from './yaml-file';

/** This is one `snippet.yml`. Several may share a name, and then all of them apply. */
export interface Snippet {
  readonly name: string;
  readonly folder: string;
  readonly description: Yaml;
  readonly breakage: Breakage | undefined;
}

export function findSnippets(files: FileHost, roots: readonly string[]): Snippet[] {
  const paths = roots.flatMap((root) => files.walk(path.join(root, 'snippets'), /^snippet\.yml$/));
  return paths.flatMap((file) => snippetIn(files, path.dirname(file)) ?? []);
}

/** A snippet whose name cannot be read goes by that of its folder, as nearly all do. */
export function snippetIn(files: FileHost, folder: string): Snippet | undefined {
  const { root: description, breakage } = readChecked(files, path.join(folder, 'snippet.yml'), SNIPPET) ?? {};
  const stated = scalarIn(description, 'name');
  const name = typeof stated === 'string' ? stated : path.basename(folder);
  return description && { name, folder, description, breakage };
}

/** Returns what the files of one snippet append to a variable: first for every board, then for this one. */
export function appendsOf(
  namesakes: readonly Snippet[],
  variable: string,
  target: Target | undefined,
): { folder: string; value: string }[] {
  const sections = [
    ...namesakes.map(({ folder, description }) => ({ folder, section: description })),
    ...namesakes.flatMap(({ folder, description }) =>
      (target ? boardSections(description, target) : []).map((section) => ({ folder, section })),
    ),
  ];
  return sections.flatMap(({ folder, section }) =>
    textsIn(section, 'append', variable).map((value) => ({ folder, value })),
  );
}

export function appendedFiles(namesakes: readonly Snippet[], variable: string, target: Target | undefined): string[] {
  return appendsOf(namesakes, variable, target).map(({ folder, value }) => path.resolve(folder, value));
}

export function filesOf(namesakes: readonly Snippet[], target: Target | undefined, extension: string): string[] {
  return appendedFiles(namesakes, extension === '.conf' ? 'EXTRA_CONF_FILE' : 'EXTRA_DTC_OVERLAY_FILE', target);
}

function boardSections(description: Yaml, target: Target): Yaml[] {
  const name = withoutRevision(target);
  return entriesIn(valueAt(description, 'boards'))
    .filter(([key]) => (key.startsWith('/') ? matchesWhole(key.slice(1, -1), name) : key === name))
    .flatMap(([, { value }]) => [value, valueAt(value, 'revisions', target.revision ?? '') ?? []].flat());
}

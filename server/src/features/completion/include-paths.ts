/** Offers the next name in an include's path, from every folder that the preprocessor would search. */
import path from 'node:path';
import { searchFolders } from '../../preprocessor/include-search';
import type { Span } from '../../text/source';
import type { View } from '../view';
import { literal, type Completion } from './completion';

const INCLUDABLE = /\.(h|dtsi?|overlay|keymap)$/;

export function includePathsFor({ source, snapshot }: View, word: Span, isQuoted: boolean): Completion[] {
  const { files, plan } = snapshot;
  const parent = /[^<"]*$/.exec(source.text.slice(source.lineStart(word.start), word.start))?.[0] ?? '';
  const closer = /^[>"]/.test(source.text.charAt(word.end)) ? '' : isQuoted ? '"' : '>';
  const items = new Map<string, Completion>();
  for (const [index, root] of searchFolders(source, isQuoted, plan.includePaths).entries()) {
    const folder = path.resolve(root, parent);
    for (const { name, isFolder } of files.isFolder(folder) ? files.list(folder) : []) {
      const label = isFolder ? `${name}/` : name;
      const isOffered = isFolder
        ? name !== 'bindings'
        : INCLUDABLE.test(name) && path.join(folder, name) !== source.path;
      if (!isOffered || items.has(label)) continue;
      const rank = (isQuoted ? index === 0 : /^(zephyr|dt-bindings)$/.test(name)) ? 0 : 1;
      const snippet = literal(
        isFolder ? label.slice(0, source.text[word.end] === '/' ? -1 : undefined) : label + closer,
      );
      items.set(label, { label, kind: isFolder ? 'folder' : 'file', snippet, span: word, rank, leadsOn: isFolder });
    }
  }
  return [...items.values()];
}

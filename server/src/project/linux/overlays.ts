/** Recognises Linux's overlays, and finds the boards that they are applied to. */
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { stemOf } from '../../text/paths';

/** Says whether dtc compiles the file by itself, as an overlay. */
export function isOverlay(files: FileHost, file: string): boolean {
  return /\.(dtso|overlay)$/.test(file) || (file.endsWith('.dts') && saysPlugin(files, file));
}

/** Says whether the file has `/plugin/;` outside a comment. */
export function saysPlugin(files: FileHost, file: string): boolean {
  const text = files.read(file)?.text ?? '';
  return text.includes('/plugin/') && /\/plugin\/\s*;/.test(text.replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ''));
}

/** Returns the sources that come before the overlay in each `name-dtbs := base.dtb first.dtbo second.dtbo` beside it. */
export function listedBases(files: FileHost, overlay: string): string[][] {
  const folder = path.dirname(overlay);
  const text = (files.read(path.join(folder, 'Makefile'))?.text ?? '').replace(/\\\r?\n/g, ' ').replace(/#.*/g, '');
  const lists = new Map<string, string[]>();
  for (const [, name = '', operator, value = ''] of text.matchAll(/^(\S+)-dtbs[ \t]*([:+?]?)=(.*)/gm)) {
    // A base may itself be the result of such a line.
    const sources = (value.match(/\S+/g) ?? []).flatMap(
      (word) => lists.get(word) ?? path.resolve(folder, word.replace(/\.dtb(o?)$/, '.dts$1')),
    );
    lists.set(`${name}.dtb`, [...(operator === '+' ? (lists.get(`${name}.dtb`) ?? []) : []), ...sources]);
  }
  return [...lists.values()]
    .map((list) => list.slice(0, Math.max(0, list.indexOf(overlay))))
    .filter((below) => below[0]?.endsWith('.dts') && below.every((file) => files.isFile(file)))
    .sort((a, b) => a.length - b.length);
}

/** Returns the boards beside the overlay whose name starts its own, the longest first. */
export function namesakesOf(files: FileHost, overlay: string): string[] {
  const stem = stemOf(overlay);
  return Array.from(stem.matchAll(/[-_]|$/g), ({ index }) =>
    path.join(path.dirname(overlay), `${stem.slice(0, index)}.dts`),
  )
    .filter((board) => files.isFile(board) && !isOverlay(files, board))
    .reverse();
}

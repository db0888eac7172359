import type { Word } from '../statements';

/** A name that the parser could read, and the real one would refuse. */
export interface BadName {
  readonly word: Word;
  readonly message: string;
  readonly mended?: string;
}

export function checkLabel(word: Word): BadName | undefined {
  if (/^[A-Za-z_]\w*$/.test(word.text)) return undefined;
  const mended = /^\d/.test(word.text) ? undefined : word.text.replace(/\W/g, '_');
  return { word, message: 'A label has only letters, digits and "_", and does not start with a digit.', mended };
}

export function checkNodeName(word: Word): BadName | undefined {
  if (/^[\w,.+-]*(@[\w,.+-]*)?$/.test(word.text)) return undefined;
  return {
    word,
    message: 'A node name has only letters, digits and , . _ + - with at most one "@" before its address.',
  };
}

export function checkPropertyName(word: Word): BadName | undefined {
  return word.text.includes('@')
    ? { word, message: 'Only the name of a node may have an "@". A node needs { ... }; after it.' }
    : undefined;
}

import type { Source } from '../text/source';

const texts = new WeakMap<Source, string>();

/** The file's text with each lone carriage return made a line feed, since cpp ends a line at either. */
export function withLineFeeds(source: Source): string {
  let text = texts.get(source);
  if (text === undefined) {
    text = source.text.includes('\r') ? source.text.replace(/\r(?!\n)/g, '\n') : source.text;
    texts.set(source, text);
  }
  return text;
}

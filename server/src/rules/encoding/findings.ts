/** Says that a tool cannot read a file as it is saved. */
import type { Fix } from '../../text/edit';
import { strayBytesIn } from '../../text/encoding';
import type { FileHost } from '../../text/file-host';
import type { Source, Span } from '../../text/source';
import type { Finding, Severity } from '../rule';
import type { Reader } from './readers';

/** `passedOver` gives the stretches that the tool never sees. */
export function encodingFindings(
  files: FileHost,
  file: string,
  reader: Reader,
  passedOver: (source: Source) => readonly Span[] = () => [],
): Finding[] {
  const encoding = files.encodingOf(file);
  const source = encoding === 'utf8' ? undefined : files.read(file);
  if (!source) return [];
  const firstLine = source.firstLine;
  const report = (severity: Severity, span: Span, message: string, title: string): Finding[] => {
    // `--fix` keeps a file's encoding, so all that it may do is to drop a mark.
    const fix: Fix = { title, edits: [], resave: file, isPreferred: encoding === 'utf8-bom' };
    return [
      { code: reader.code ?? 'syntax-error', severity, message, places: [span], mistake: file, fixes: () => [fix] },
    ];
  };
  if (encoding.startsWith('utf16'))
    return report(
      reader.utf16,
      firstLine,
      `${reader.name} cannot read UTF-16. Save this file as UTF-8.`,
      'Save as UTF-8',
    );

  const title = encoding === 'utf8-bom' ? 'Remove the byte-order mark' : 'Save as UTF-8, reading it as Windows-1252';
  if (reader.latin1 && encoding.startsWith('latin1')) {
    const stray = firstStrayByte(source, passedOver(source));
    const message = `${reader.name} cannot read this character, which is not saved as UTF-8. Save this file as UTF-8.`;
    if (stray) return report(reader.latin1, stray, message, title);
  }
  const message = `${reader.name} cannot read the byte-order mark that starts this file. Save it as UTF-8 without one.`;
  return reader.mark && encoding.endsWith('-bom') ? report(reader.mark, firstLine, message, title) : [];
}

function firstStrayByte(source: Source, passedOver: readonly Span[]): Span | undefined {
  const ahead = passedOver.toSorted((a, b) => b.start - a.start);
  for (const offset of strayBytesIn(source.text)) {
    while ((ahead.at(-1)?.end ?? Infinity) <= offset) ahead.pop();
    if ((ahead.at(-1)?.start ?? Infinity) > offset) return source.span(offset, offset + 1);
  }
  return undefined;
}

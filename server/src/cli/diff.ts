/** Shows edits to one file as the lines that go and the lines that come. */
import { applyEdits, type Edit } from '../text/edit';
import type { Source } from '../text/source';

export function asDiff(name: string, source: Source, edits: readonly Edit[]): string {
  const linesOf = (text: string): string[] => (text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/));
  const groups: { start: number; end: number; own: Edit[] }[] = [];
  for (const edit of edits) {
    const [start, end, last] = [source.lineStart(edit.span.start), source.lineEnd(edit.span.end), groups.at(-1)];
    // Edits that share a line are shown together.
    if (last && start <= last.end) Object.assign(last, { end, own: [...last.own, edit] });
    else groups.push({ start, end, own: [edit] });
  }
  const hunks = groups.flatMap(({ start, end, own }) => {
    const before = linesOf(source.text.slice(start, end));
    const after = linesOf(applyEdits(source.text.slice(0, end), own).slice(start));
    const opening = before.findIndex((line, index) => line !== after[index]);
    const kept = opening < 0 ? before.length : opening;
    const isLastKept = before.length > kept && before.at(-1) === after.at(-1);
    const changed = (lines: readonly string[]): string[] => lines.slice(kept, isLastKept ? -1 : undefined);
    return [
      ...(source.text === '' ? [] : [`@@ line ${source.positionAt(start).line + kept + 1}`]),
      ...changed(before).map((line) => `-${line}`),
      ...changed(after).map((line) => `+${line}`),
    ];
  });
  return [`+++ ${name}`, ...hunks].join('\n');
}

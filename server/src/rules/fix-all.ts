import { kindOf } from '../project/file-kind';
import { applyEdits, editsByFile, overlap, type Edit } from '../text/edit';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import type { Diagnostic } from './diagnose';

/** One mistake can hide the next, so fixing goes in rounds. */
const MOST_ROUNDS = 20;

/** Applies preferred fixes to the host's buffers until none is left. Returns the titles of those applied, by file. */
export function fixAll(files: FileHost, diagnose: () => Diagnostic[]): Map<string, string[]> {
  const applied = new Map<string, string[]>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edits: Edit[] = [];
    const added = new Set<string>();
    for (const diagnostic of diagnose()) {
      const fix = diagnostic.fixes().find((each) => each.isPreferred);
      // Several options may wait for one line, which is to be added once.
      const settings = fix?.edits.flatMap(({ text }) => text.match(/^(SB_)?CONFIG_\w+=/gm) ?? []) ?? [];
      if (!fix || settings.some((each) => added.has(each))) continue;
      if (fix.edits.some((edit) => edits.some((other) => overlap(edit, other)))) continue;
      edits.push(...fix.edits);
      for (const each of settings) added.add(each);
      for (const file of new Set(fix.edits.map(({ span }) => span.source.path)))
        memo(applied, file, () => []).push(fix.title);
    }
    if (edits.length === 0) break;
    for (const { source, own } of editsByFile(edits)) {
      // Builds follow the buffers of their sources by themselves, but not those of bindings.
      if (kindOf(source.path) === undefined) files.generation++;
      files.setBuffer(source.path, applyEdits(source.text, own));
    }
  }
  return applied;
}

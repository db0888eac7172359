// In a circle of imports, one file runs before another that it needs, and which one depends on who is imported first.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { ROOT } from '../../scripts/docs/generated';
import { components } from '../../server/src/text/graph';

/** Only `import type` leaves nothing behind: `import { type A }` still runs its file. `import()` runs it later. */
function valueImportsIn(file: string, text: string): string[] {
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const { isTypeOnly } = (ts.isImportDeclaration(statement) ? statement.importClause : statement) ?? {};
    const from = statement.moduleSpecifier;
    if (isTypeOnly || !from || !ts.isStringLiteral(from) || !from.text.startsWith('.')) return [];
    return `${path.join(path.dirname(file), from.text)}.ts`;
  });
}

function circlesAmong(texts: ReadonlyMap<string, string>): string[][] {
  return components([...texts.keys()], (file) => valueImportsIn(file, texts.get(file) ?? ''))
    .filter((files) => files.length > 1)
    .map((files) => files.sort());
}

test('no files of the source import each other in a circle', () => {
  const files = ['server/src', 'client/src', 'client/webview', 'drawing']
    .flatMap((folder) =>
      fs
        .readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' })
        .map((name) => path.join(folder, name)),
    )
    .filter((file) => file.endsWith('.ts'));
  assert.ok(files.includes(path.join('server', 'src', 'project', 'planner.ts')));
  const texts = new Map(files.map((file) => [file, fs.readFileSync(path.join(ROOT, file), 'utf8')]));
  assert.deepEqual(circlesAmong(texts), []);
});

test('a circle is seen through every statement that runs a file, and not through one of types', () => {
  const closedBy = (line: string): string[][] =>
    circlesAmong(new Map(Object.entries({ 'a.ts': "import { b } from './b';", 'b.ts': line })));
  for (const line of [
    "import { a } from './a';",
    "import { type A } from './a';",
    "export * from './a';",
    "import './a';",
  ])
    assert.deepEqual(closedBy(line), [['a.ts', 'b.ts']], line);
  for (const line of ["import type { A } from './a';", "export type { A } from './a';"])
    assert.deepEqual(closedBy(line), [], line);
});

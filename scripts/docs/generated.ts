/** Says what each generated file should hold. `npm run docs` writes them, and a test compares them. */
import fs from 'node:fs';
import path from 'node:path';
import manifest from '../../package.json';
import { CODES } from './all-rules';
import { ruleIndex, rulePage, severitySchema } from './rules';
import { settingsReference } from './settings';

export const ROOT = path.join(__dirname, '../..');

/** Returns the text of each file, by its path. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const updated = structuredClone(manifest);
  Object.assign(updated.contributes.configuration.properties['dtk.rules'], severitySchema());
  const signed = (page: string): string => `${page}\n<!-- Written by \`npm run docs\`. -->\n`;
  const files: Record<string, string> = {
    'docs/README.md': signed(contents()),
    'docs/rules.md': signed(ruleIndex()),
    'docs/reference/settings.md': signed(settingsReference(updated)),
    'package.json': `${JSON.stringify(updated, null, 2)}\n`,
  };
  for (const code of CODES) files[`docs/rules/${code}.md`] = signed(await rulePage(code));
  return files;
}

/** The README's tables of pages are also the first page of the manual, which the extension opens. */
function contents(): string {
  const readme = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8').replaceAll('\r', '');
  const section = /^## Manual\n[^]*?(?=\n^## )/m.exec(readme)?.[0] ?? '';
  return section
    .replace(/^.*\]\(DEVELOPERS\.md\).*\n/m, '')
    .replace(/^#/gm, '')
    .replaceAll('](docs/', '](');
}

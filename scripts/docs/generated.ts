import fs from 'node:fs';
import path from 'node:path';
import manifest from '../../package.json';
import { ruleReference, severitySchema } from './rules';
import { settingsReference } from './settings';

export const ROOT = path.join(__dirname, '../..');

/** By path, what each generated file should hold. */
export function generatedFiles(): Record<string, string> {
  const updated = structuredClone(manifest);
  Object.assign(updated.contributes.configuration.properties['dtk.rules'], severitySchema());
  const signed = (page: string): string => `${page}\n<!-- Written by \`npm run docs\`. -->\n`;
  return {
    'docs/README.md': signed(contents()),
    'docs/rules.md': signed(ruleReference()),
    'docs/settings.md': signed(settingsReference(updated)),
    'package.json': `${JSON.stringify(updated, null, 2)}\n`,
  };
}

/** The README's table of pages. It is the first page of the manual that the extension opens. */
function contents(): string {
  const rows = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8').match(/^\| \[[^\]]+\]\(docs\/.*/gm) ?? [];
  return `# Manual\n\n| Page | Topic |\n| --- | --- |\n${rows.join('\n').replaceAll('](docs/', '](')}\n`;
}

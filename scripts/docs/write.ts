/** Writes the generated files. It is what `npm run docs` runs. */
import fs from 'node:fs';
import path from 'node:path';
import { generatedFiles, ROOT } from './generated';

void generatedFiles().then((files) => {
  // The page of a rule that is gone must go too.
  fs.rmSync(path.join(ROOT, 'docs/rules'), { recursive: true, force: true });
  fs.mkdirSync(path.join(ROOT, 'docs/rules'));
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(ROOT, file), text);
});

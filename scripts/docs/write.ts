import fs from 'node:fs';
import path from 'node:path';
import { generatedFiles, ROOT } from './generated';

for (const [file, text] of Object.entries(generatedFiles())) fs.writeFileSync(path.join(ROOT, file), text);

import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Installs a folder's locked packages, then runs `finish`, unless both were done for this lock file. */
export function installOnce(folder, finish = () => {}) {
  const stamp = path.join(folder, 'node_modules', '.installed');
  const digest = createHash('sha256')
    .update(fs.readFileSync(path.join(folder, 'package-lock.json')))
    .digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  // Grammars are used as WebAssembly, so no install script has anything to compile. The last two flags undo what an
  // npm that is running this script may have handed down.
  execSync('npm ci --ignore-scripts --include=dev --global=false --dry-run=false', { cwd: folder, stdio: 'inherit' });
  finish();
  fs.writeFileSync(stamp, digest);
}

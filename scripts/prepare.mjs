// npm runs this to pack or link the checkout, to install it from git, and after installing its packages.
import fs from 'node:fs';
import path from 'node:path';

/**
 * To install from git, npm runs `npm install` in a temporary clone, then this script, and then packs the clone. With
 * `--global` that inner install is global too, and links the clone where the package is about to be unpacked. The
 * package would then be deleted with the clone, so the folder is put back.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: isInner } = process.env;
  if (!prefix || isInner || !path.basename(process.cwd()).startsWith('git-clone')) return;
  const target = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!fs.existsSync(target) || fs.realpathSync(target) !== fs.realpathSync('.')) return;
  fs.unlinkSync(target);
  fs.mkdirSync(target);
}

undoLinkToClone();
if (!fs.existsSync('node_modules/esbuild')) await import('./setup.mjs');
await import('./build.mjs');

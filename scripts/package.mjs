// Packs what scripts/build.mjs made into devicetree-kconfig.vsix. `files` in package.json is for the npm tarball.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';

const PAGE = 'client/media/extension-page.md';
const NPM_FIELDS = ['bin', 'scripts', 'devDependencies', 'allowScripts'];

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const stepMedia = manifest.contributes.walkthroughs.flatMap(({ steps }) =>
  steps.map(({ media }) => media.image ?? media.markdown),
);
const files = ['LICENSE', 'dist', 'bindings', 'grammars', 'docs', 'examples', manifest.icon, ...stepMedia];

/** The Extensions view shows an image only from the web or from the page itself. */
function withImagesInside(page) {
  return fs.readFileSync(page, 'utf8').replace(/\]\(([^)]+\.png)\)/g, (_, image) => {
    return `](data:image/png;base64,${fs.readFileSync(path.join(path.dirname(page), image), 'base64')})`;
  });
}

const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-vsix-'));
try {
  // A code cache is good only for the Node.js that wrote it.
  const filter = (name) => !name.endsWith('.cache');
  for (const file of files) fs.cpSync(file, path.join(stage, file), { recursive: true, filter });
  for (const field of NPM_FIELDS) delete manifest[field];
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify({ ...manifest, files }, null, 2));
  fs.writeFileSync(path.join(stage, 'README.md'), withImagesInside(PAGE));
  await createVSIX({
    cwd: stage,
    packagePath: path.resolve('devicetree-kconfig.vsix'),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
} finally {
  fs.rmSync(stage, { recursive: true });
}

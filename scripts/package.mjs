// Packs what scripts/build.mjs made into devicetree-kconfig.vsix.
import { createVSIX } from '@vscode/vsce';

await createVSIX({
  packagePath: 'devicetree-kconfig.vsix',
  dependencies: false,
  skipLicense: true,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});

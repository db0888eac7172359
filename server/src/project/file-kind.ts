/** Tells devicetree files, fragments and Kconfig files apart. */
import path from 'node:path';

export type FileKind = 'devicetree' | 'fragment' | 'kconfig';

export const DEVICETREE_FILE = /\.(dtsi?|overlay|dtso|keymap)$/;

/** These are the files in which an application lists its builds for Twister. */
export const TWISTER_FILES: readonly string[] = ['sample.yaml', 'testcase.yaml', 'tests.yaml'];

/** It goes by the name alone. Whether a `.conf` is Zephyr's at all also depends on where it is. */
export function kindOf(file: string): FileKind | undefined {
  const name = path.basename(file);
  if (DEVICETREE_FILE.test(name)) return 'devicetree';
  if (/^Kconfig([._-].*)?$/.test(name)) return 'kconfig';
  return /(\.conf|_defconfig)$/.test(name) || isKernelFragment(file) ? 'fragment' : undefined;
}

/** These are the names that only Linux gives to fragments. */
export function isKernelFragment(file: string): boolean {
  return /[\\/]configs[\\/]([^\\/]+[\\/])?(defconfig|[^\\/]+\.config)$/.test(file);
}

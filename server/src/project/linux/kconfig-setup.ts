/** Prepares what the kernel's Makefile hands to Kconfig, as far as that needs no compiler. */
import path from 'node:path';
import type { KconfigSetup } from '../../kconfig/reader';
import type { FileHost } from '../../text/file-host';
import { relativeWithSlashes } from '../../text/paths';
import type { Plan } from '../plan';

export function architecturesOf(files: FileHost, root: string): string[] {
  const names = files.list(path.join(root, 'arch')).flatMap(({ name, isFolder }) => (isFolder ? name : []));
  return names.filter((name) => files.isFile(path.join(root, 'arch', name, 'Kconfig')));
}

export function architectureInPath(root: string, file: string): string | undefined {
  return /^arch\/([^/]+)\//.exec(relativeWithSlashes(root, file))?.[1];
}

export function linuxKconfigSetup(
  files: FileHost,
  { kernel, architecture, fragments }: Plan,
): KconfigSetup | undefined {
  if (kernel === undefined || architecture === undefined) return undefined;
  // These share a folder with their sibling of another width, and are told apart by ARCH.
  const variant = /^(i386|x86_64|sparc32|sparc64)_/.exec(path.basename(fragments[0]?.file ?? ''))?.[1];
  const others = architecturesOf(files, kernel).filter((name) => name !== architecture);
  return {
    root: path.join(kernel, 'Kconfig'),
    prefix: 'CONFIG_',
    isPartial: false,
    sourceTree: kernel,
    environment: new Map([
      ['ARCH', variant ?? architecture],
      ['SRCARCH', architecture],
      ['srctree', kernel],
      ['KERNELVERSION', ''],
      // User-mode Linux runs on nothing else.
      ['HEADER_ARCH', 'x86'],
    ]),
    shields: [],
    generated: new Map(),
    linux: {
      foreignRoots: others.flatMap((name) =>
        ['Kconfig', 'Kconfig.debug'].map((file) => path.join(kernel, 'arch', name, file)),
      ),
    },
  };
}

/** Finds an installed Zephyr SDK, and stands in for one that is not. */
import os from 'node:os';
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { compareVersions, registeredPackages } from '../zephyr';

export interface ZephyrSdk {
  /** It is undefined when no SDK is installed. The version is then the one that Zephyr asks for. */
  readonly folder: string | undefined;
  readonly version: readonly number[];
}

const numbersIn = (text: string): number[] => /\d+(\.\d+)*/.exec(text)?.[0].split('.').map(Number) ?? [];

/** As Zephyr does, it takes the newest that suits, from `given` or else from CMake's registry and the usual places. */
export function findZephyrSdk(files: FileHost, zephyrBase: string, given: string | undefined): ZephyrSdk {
  const stated = numbersIn(files.read(path.join(zephyrBase, 'SDK_VERSION'))?.text ?? '');
  // The file came with Zephyr 3.6.
  const wanted = stated.length > 1 ? stated : [0, 16];
  const inside = (parent: string): string[] =>
    files.subfolders(parent).flatMap((name) => (/^zephyr-sdk/i.test(name) ? path.join(parent, name) : []));
  const installed = (given === undefined ? usualFolders(files, inside) : [given, ...inside(given)])
    .map((folder) => ({ folder, version: numbersIn(files.read(path.join(folder, 'sdk_version'))?.text ?? '') }))
    // SDK 1.0 refuses a Zephyr that asks for an earlier one, and a Zephyr that asks for 1.0 refuses those.
    .filter(({ folder, version }) => version.length > 1 && (folder === given || version[0] === wanted[0]))
    .sort((a, b) => compareVersions(b.version, a.version));
  return installed[0] ?? { folder: undefined, version: wanted };
}

function usualFolders(files: FileHost, inside: (parent: string) => string[]): string[] {
  const parents = ['', '.local', '.local/opt', 'bin'].map((each) => path.join(os.homedir(), each));
  return [
    ...registeredPackages(files, 'Zephyr-sdk').map((each) => path.resolve(each, '..')),
    ...[...parents, ...['/usr', '/usr/local', '/opt'].map((each) => path.resolve(each))].flatMap(inside),
  ];
}

/** Returns what an SDK of this version would tell Kconfig about itself. See `cmake/zephyr/Kconfig` in the SDK. */
export function sdkKconfig([major = 0, minor = 0]: readonly number[]): string {
  const holds = (name: string, ...lines: string[]): string => [`config ${name}`, 'def_bool y', ...lines].join('\n\t');
  const supports = (feature: string): string =>
    holds(`TOOLCHAIN_ZEPHYR_SUPPORTS_${feature}`, `select TOOLCHAIN_SUPPORTS_${feature}`);
  const speedForExceptions =
    'default SPEED_OPTIMIZATIONS if CPP_EXCEPTIONS && "$(TOOLCHAIN_VARIANT_COMPILER)" != "llvm"';
  return [
    holds(`TOOLCHAIN_ZEPHYR_${major}_${minor}`, ...(major === 0 ? ['select HAS_NEWLIB_LIBC_NANO if !XTENSA'] : [])),
    ...['THREAD_LOCAL_STORAGE', 'GNU_EXTENSIONS'].map(supports),
    holds('PICOLIBC_SUPPORTED'),
    ...(major === 0
      ? []
      : [holds('PICOLIBC_DEFAULT'), `choice COMPILER_OPTIMIZATIONS\n\t${speedForExceptions}\nendchoice`]),
    '',
  ].join('\n');
}

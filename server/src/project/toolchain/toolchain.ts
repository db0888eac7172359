/** Which toolchain a build has, and what Kconfig is told about it. */
import path from 'node:path';
import { isTrue } from '../../cmake/condition';
import { isKnown } from '../../cmake/unknown';
import { slashed } from '../../text/paths';
import type { Configured } from '../configure/configure';
import { GENERATED, Script } from '../configure/script';
import { findZephyrSdk, sdkKconfig, type ZephyrSdk } from './zephyr-sdk';

interface Toolchain {
  /** It is spelt as in `ZEPHYR_TOOLCHAIN_VARIANT`, without a compiler. */
  readonly variant: string;
  /** Only the variant `zephyr` has an SDK. */
  readonly sdk: ZephyrSdk | undefined;
  /** These go into Kconfig's environment. */
  readonly variables: Readonly<Record<string, string>>;
  /** Kconfig files that stand in for those of an SDK that is not installed, by their names in the build folder. */
  readonly generated: Readonly<Record<string, string>>;
}

const LIBRARIES = ['NEWLIB', 'PICOLIBC', 'GLIBCXX', 'LIBCXX'].map((name) => `TOOLCHAIN_HAS_${name}`);

export function toolchainOf(configured: Configured): Toolchain {
  const { files, workspace, source = '' } = configured.project;
  const base = workspace.zephyr?.base ?? GENERATED;
  const folderIn = (name: string): string | undefined => {
    const value = configured.variable(name);
    return value && path.resolve(source, value);
  };
  const hasCompilers = configured.project.releaseHas('variantCompilers');
  const { variant, compiler } = variantOf(configured, hasCompilers);
  const sdk = variant === 'zephyr' ? findZephyrSdk(files, base, folderIn('ZEPHYR_SDK_INSTALL_DIR')) : undefined;
  const root = folderIn('TOOLCHAIN_ROOT') ?? base;
  const own = sdk?.folder ? path.join(sdk.folder, 'cmake', 'zephyr') : path.join(root, 'cmake', 'toolchain', variant);
  const forCompiler = (name: string): string =>
    files.isFile(path.join(own, compiler, name)) ? path.join(own, compiler) : own;
  const isAssumed = sdk !== undefined && sdk.folder === undefined;

  const known = { ZEPHYR_BASE: base, TOOLCHAIN_ROOT: root, ZEPHYR_SDK_INSTALL_DIR: sdk?.folder ?? '' };
  const stated = isAssumed
    ? undefined
    : evaluated(configured, path.join(forCompiler('generic.cmake'), 'generic.cmake'), known);
  const libraries = stated ?? usualLibraries(variant, compiler, sdk);
  const has = (name: string): boolean => isTrue(configured.variable(name) ?? String(libraries.includes(name)));
  return {
    variant,
    sdk,
    variables: {
      ZEPHYR_TOOLCHAIN_VARIANT: variant,
      TOOLCHAIN_VARIANT_COMPILER: hasCompilers ? compiler : '',
      TOOLCHAIN_KCONFIG_DIR: slashed(isAssumed ? path.join(GENERATED, 'sdk') : forCompiler('Kconfig')),
      ...Object.fromEntries([...LIBRARIES, ...libraries].map((name) => [name, has(name) ? 'y' : 'n'])),
    },
    generated: isAssumed ? { 'sdk/Kconfig': sdkKconfig(sdk.version) } : {},
  };
}

function isSimulated({ target }: Configured): boolean {
  const { name, folders: [folder = ''] = [] } = target?.board ?? {};
  return /boards\/(native|posix)/.test(slashed(folder)) || name === 'unit_testing';
}

export function isHostForRealBoard(configured: Configured): boolean {
  return /^host\b/.test(configured.variable('ZEPHYR_TOOLCHAIN_VARIANT') ?? '') && !isSimulated(configured);
}

/** Simulated boards are built with the host's compiler whatever was asked for. */
function variantOf(configured: Configured, hasCompilers: boolean): { variant: string; compiler: string } {
  const [asked = 'zephyr', named] = configured.variable('ZEPHYR_TOOLCHAIN_VARIANT')?.split('/') ?? [];
  const isLlvm = (named ?? configured.variable('TOOLCHAIN_VARIANT_COMPILER') ?? asked) === 'llvm';
  const isHost = asked === 'llvm' ? hasCompilers : isSimulated(configured);
  return { variant: isHost ? 'host' : asked, compiler: isLlvm ? 'llvm' : 'gnu' };
}

/** Returns the `TOOLCHAIN_HAS_` variables that a toolchain's script turns on, or undefined when that cannot be told. */
function evaluated({ project }: Configured, file: string, folders: Record<string, string>): string[] | undefined {
  if (!project.files.isFile(file)) return undefined;
  const definitions = Object.fromEntries(Object.entries(folders).map(([name, folder]) => [name, slashed(folder)]));
  // Where a toolchain is installed does not matter here, and its script refuses to go on without that.
  const script = new Script(project, definitions, { assert: () => undefined }, (name, cmake) =>
    name.endsWith('_TOOLCHAIN_PATH') ? cmake.unknown(name) : undefined,
  );
  script.include(file);
  const { cmake } = script;
  const names = [...cmake.cachedNames(), ...cmake.variables.scope.keys()].filter((name) =>
    name.startsWith('TOOLCHAIN_HAS_'),
  );
  const isTold = !cmake.problem && names.every((name) => isKnown(cmake.get(name) ?? ''));
  return isTold ? names.filter((name) => isTrue(cmake.get(name))) : undefined;
}

/** These serve a tree without its CMake files, or an SDK that is not installed. See each toolchain's `generic.cmake`. */
function usualLibraries(variant: string, compiler: string, sdk: ZephyrSdk | undefined): string[] {
  const hasNewlib = sdk ? sdk.version[0] === 0 : ['gnuarmemb', 'espressif'].includes(variant);
  const isOpen = ['zephyr', 'host', 'llvm', 'gnuarmemb', 'espressif', 'cross-compile'].includes(variant);
  return [
    ...(hasNewlib ? ['NEWLIB'] : []),
    ...(sdk ? ['PICOLIBC'] : []),
    ...(isOpen ? [compiler === 'llvm' ? 'LIBCXX' : 'GLIBCXX'] : []),
  ].map((name) => `TOOLCHAIN_HAS_${name}`);
}

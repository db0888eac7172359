import path from 'node:path';
import type { KconfigSetup } from '../kconfig/reader';
import { asIdentifier } from '../kconfig/text-functions';
import { slashed } from '../text/paths';
import { qualifiersVariable } from './configure/board-step';
import type { Configured } from './configure/configure';
import { GENERATED } from './configure/script';
import { otherVariable } from './kconfig-variables';
import type { Module, RootKind } from './modules';
import type { Plan } from './plan';
import { configuredFor } from './planner';
import type { Project } from './project';
import { releaseHas } from './release';
import type { Target } from './target';
import { toolchainOf } from './toolchain/toolchain';
import { hasFirstHardwareModel } from './zephyr';

const quoted = (file: string): string => `"${slashed(file).replace(/["\\]/g, '\\$&')}"`;
const sourcing = (files: readonly string[]): string => files.map((file) => `osource ${quoted(file)}\n`).join('');
const named = (folders: readonly string[], name: string): string =>
  sourcing(folders.map((folder) => path.join(folder, name)));

/** The variables and files that Zephyr's CMake prepares for Kconfig. Nothing when there is no Kconfig to read. */
export function kconfigSetup(project: Project, plan: Plan, compatibles: readonly string[]): KconfigSetup | undefined {
  const { files, application, source, modules } = project;
  const configured = configuredFor(project, plan);
  const { target, kconfigRoot, kconfigVariables } = configured;
  const sourceTree =
    plan.zephyr?.base ??
    (plan.board ? project.roots('board').find((root) => files.isFile(path.join(root, 'Kconfig.zephyr'))) : undefined);
  if (sourceTree === undefined) return undefined;
  const sysbuild = path.join(sourceTree, 'share', 'sysbuild');
  const [own, usual] = plan.isSysbuild
    ? [application && path.join(application, 'Kconfig.sysbuild'), path.join(sysbuild, 'Kconfig')]
    : [kconfigRoot ?? (source && path.join(source, 'Kconfig')), path.join(sourceTree, 'Kconfig')];
  if (plan.isSysbuild && !files.isFile(usual)) return undefined;
  const isFirstModel = target ? target.board.architecture !== undefined : hasFirstHardwareModel(files, plan.zephyr);
  const toolchain = toolchainOf(configured);
  const generated = {
    ...(isFirstModel ? firstModelGlue(project, target) : hardwareGlue(project, target)),
    ...shieldGlue(project),
    'Kconfig.modules': modules.map((module) => moduleGlue(configured, module)).join(''),
    'Kconfig.sysbuild.modules': plan.isSysbuild
      ? modules.map((module) => sysbuildGlue(configured, module)).join('')
      : '',
    'Kconfig.dts': compatibles.toSorted().map(compatibleGlue).join(''),
    ...toolchain.generated,
  };
  const environment = {
    srctree: slashed(sourceTree),
    ZEPHYR_BASE: slashed(sourceTree),
    APP_DIR: slashed(application ?? GENERATED),
    APPLICATION_SOURCE_DIR: slashed(plan.isSysbuild ? sysbuild : (source ?? GENERATED)),
    KCONFIG_BINARY_DIR: slashed(GENERATED),
    KCONFIG_BOARD_DIR: `${slashed(GENERATED)}/boards`,
    BOARD: target?.board.name ?? 'unknown',
    BOARD_DIR: slashed(target?.board.folders[0] ?? GENERATED),
    BOARD_REVISION: target?.revision ?? '',
    BOARD_QUALIFIERS: target ? qualifiersVariable(project, target) : '',
    HWM_SCHEME: 'v2',
    ARCH: '*',
    ARCH_DIR: `${slashed(sourceTree)}/arch`,
    ...(isFirstModel && firstModelVariables(project, target, sourceTree)),
    ...toolchain.variables,
    KERNELVERSION: `0x${[...(plan.zephyr?.version ?? []), 0].reduce((sum, part) => sum * 256 + part, 0).toString(16)}`,
    ...applicationVersion(project),
    ...Object.fromEntries(
      modules.map(({ identifier, folder }) => [`ZEPHYR_${identifier}_MODULE_DIR`, slashed(folder)]),
    ),
    ...kconfigVariables,
  };
  return {
    root: own !== undefined && files.isFile(own) ? own : usual,
    prefix: plan.isSysbuild ? 'SB_CONFIG_' : 'CONFIG_',
    isPartial: project.image !== undefined && source === undefined,
    sourceTree,
    environment: new Map(Object.entries(environment)),
    otherVariable: (name) => otherVariable(configured, sourceTree, name),
    follows: (convention) => releaseHas(files, plan.zephyr, convention),
    shields: plan.shields,
    generated: new Map(Object.entries(generated).map(([name, text]) => [path.join(GENERATED, name), text])),
  };
}

function hardwareGlue(project: Project, target: Target | undefined): Record<string, string> {
  // Zephyr goes through its list of SoCs from the end, and the order decides which default comes first.
  const socs = project
    .roots('soc')
    .flatMap((root) => project.files.walk(path.join(root, 'soc'), /^soc\.yml$/))
    .map((file) => path.dirname(file))
    .reverse();
  const boards = target?.board.folders ?? [];
  const revision = target?.revision ? `config BOARD_REVISION_${asIdentifier(target.revision)}\n\tdef_bool y\n` : '';
  return {
    'arch/Kconfig': named(
      project.architectures().map(({ folder }) => folder),
      'Kconfig',
    ),
    'soc/Kconfig': named(socs, 'Kconfig'),
    'soc/Kconfig.soc': named(socs, 'Kconfig.soc'),
    'soc/Kconfig.defconfig': named(socs, 'Kconfig.defconfig'),
    'soc/Kconfig.sysbuild': named(socs, 'Kconfig.sysbuild'),
    'boards/Kconfig.sysbuild': named(boards, 'Kconfig.sysbuild'),
    'boards/Kconfig': named(boards, 'Kconfig') + revision,
    'boards/Kconfig.defconfig': named(boards, 'Kconfig.defconfig'),
    [`boards/Kconfig.${target?.board.name}`]: named(boards, `Kconfig.${target?.board.name}`),
  };
}

/** Zephyr's Kconfig reads the SoCs and shields of its own tree by itself. */
function otherRoots(project: Project, kind: RootKind, ...folder: string[]): string[] {
  return project
    .roots(kind)
    .filter((root) => root !== project.workspace.zephyr?.base)
    .map((root) => path.join(root, ...folder))
    .filter((each) => project.files.isFolder(each));
}

function shieldGlue(project: Project): Record<string, string> {
  const shields = otherRoots(project, 'board', 'boards', 'shields').map((folder) => path.join(folder, '*'));
  return {
    'Kconfig.shield': named(shields, 'Kconfig.shield'),
    'Kconfig.shield.defconfig': named(shields, 'Kconfig.defconfig'),
  };
}

function firstModelGlue(project: Project, target: Target | undefined): Record<string, string> {
  const parents = otherRoots(project, 'soc', 'soc').map((each) => path.join(each, target?.board.architecture ?? '*'));
  const socs = parents.map((folder) => path.join(folder, '*'));
  const [choice, defaults, rest] = [
    named(socs, 'Kconfig.soc'),
    named(socs, 'Kconfig.defconfig'),
    named([...parents, ...socs], 'Kconfig'),
  ];
  return {
    'Kconfig.soc': choice,
    'Kconfig.soc.defconfig': defaults,
    'Kconfig.soc.arch': rest,
    // These are their names from 3.7 to 4.1, which have both models.
    'soc/Kconfig.soc.choice': choice,
    'soc/Kconfig.defconfig': defaults,
    'soc/Kconfig.soc.arch': rest,
  };
}

/** With no board they are patterns, as when Zephyr builds its manual. */
function firstModelVariables(project: Project, target: Target | undefined, sourceTree: string): Record<string, string> {
  const { architecture = '*', folders: [folder = path.join(sourceTree, 'boards', '*', '*')] = [] } =
    target?.board ?? {};
  const own = project.architectures().findLast(({ name }) => name === architecture)?.folder;
  return {
    HWM_SCHEME: 'v1',
    BOARD_DIR: slashed(folder),
    KCONFIG_BOARD_DIR: slashed(folder),
    ARCH: architecture,
    ARCH_DIR: slashed(own === undefined ? path.join(sourceTree, 'arch') : path.dirname(own)),
  };
}

function moduleGlue(configured: Configured, module: Module): string {
  const { files } = configured.project;
  const { name, identifier, folder, kconfig, blobs } = module;
  const symbol = `ZEPHYR_${identifier}_MODULE`;
  const hasBlobs = blobs.some((blob) => files.isFile(blob));
  const options = [
    `config ${symbol}\n\tdef_bool y\n${hasBlobs ? '\tselect TAINT_BLOBS\n' : ''}`,
    blobs.length > 0 ? `config ${symbol}_BLOBS\n\tbool\n${hasBlobs ? '\tdefault y\n' : ''}` : '',
  ].join('');
  if (kconfig !== undefined && !files.isFile(kconfig))
    return releaseHas(files, configured.project.workspace.zephyr, 'symbolForEveryModule') ? options : '';
  return `menu ${quoted(`${name} (${folder})`)}\n${sourcing([kconfig ?? externalFile(configured, module, 'ZEPHYR') ?? []].flat())}${options}endmenu\n`;
}

function sysbuildGlue(configured: Configured, module: Module): string {
  const kconfig = module.sysbuildKconfig ?? externalFile(configured, module, 'SYSBUILD');
  return `${sourcing([kconfig ?? []].flat())}config ZEPHYR_${module.identifier}_MODULE\n\tdef_bool y\n`;
}

/**
 * A module with no Kconfig of its own has the one that a `modules.cmake` names. In a tree without its CMake files, that is
 * taken to be the one in the folder of its name below `modules`.
 */
function externalFile(
  { project, kconfigVariables }: Configured,
  { identifier }: Module,
  side: 'ZEPHYR' | 'SYSBUILD',
): string | undefined {
  const { files } = project;
  const named = kconfigVariables[`${side}_${identifier}_KCONFIG`];
  if (named !== undefined) return path.resolve(project.workspace.zephyr?.base ?? '', named);
  return project
    .roots('module_ext')
    .map((root) => path.join(root, 'modules'))
    .filter((parent) => !files.isFile(path.join(parent, 'modules.cmake')))
    .flatMap((parent) => files.list(parent).map((entry) => path.join(parent, entry.name)))
    .filter((each) => asIdentifier(path.basename(each)) === identifier)
    .map((each) => path.join(each, side === 'ZEPHYR' ? 'Kconfig' : 'Kconfig.sysbuild'))
    .find((file) => files.isFile(file));
}

function compatibleGlue(compatible: string): string {
  if (!/^[\w,.@/+-]+$/.test(compatible)) return '';
  const name = asIdentifier(compatible);
  return `DT_COMPAT_${name} := ${compatible}\nconfig DT_HAS_${name}_ENABLED\n\tdef_bool $(dt_compat_enabled,$(DT_COMPAT_${name}))\n`;
}

function applicationVersion({ files, source }: Project): Record<string, string> {
  const text = source === undefined ? undefined : files.read(path.join(source, 'VERSION'))?.text;
  if (text === undefined) return { APPVERSION: '', APP_VERSION_EXTENDED_STRING: '', APP_VERSION_TWEAK_STRING: '' };
  const field = (key: string): string => new RegExp(`${key} = ([a-z\\d.-]*)`).exec(text)?.[1] ?? '';
  const plain = ['VERSION_MAJOR', 'VERSION_MINOR', 'PATCHLEVEL'].map(field).join('.');
  const full = [plain, field('EXTRAVERSION')].filter(Boolean).join('-');
  const tweak = `+${field('VERSION_TWEAK')}`;
  return { APPVERSION: full, APP_VERSION_EXTENDED_STRING: full + tweak, APP_VERSION_TWEAK_STRING: plain + tweak };
}

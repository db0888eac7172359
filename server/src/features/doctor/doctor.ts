/** Says what was found for a build and what was not followed, in the form that a bug report needs. */
import os from 'node:os';
import path from 'node:path';
import type { Choice } from '../../build/choice';
import { modulesLackedBy } from '../../build/lacking-modules';
import { optionsInDoubt } from '../../kconfig/dot-config';
import type { Input } from '../../project/plan';
import { configuredFor } from '../../project/planner';
import { toolchainOf } from '../../project/toolchain/toolchain';
import { westConfigFiles } from '../../project/west-config';
import { diagnose, type Diagnostic } from '../../rules/diagnose';
import { leftOutOf } from '../../rules/left-out';
import { countOf, listOf } from '../../text/phrases';
import { boardReasonOf } from '../build-status';
import { compareWithBuildFolder, withoutStrings, type Comparison } from './comparison';

export interface Examination {
  /** This is plain text. The home folder is `~` in it, and the strings that options hold are left out. */
  readonly text: string;
  /** The build has an error, the stock board does not come out right, or the build folder disagrees with us. */
  readonly hasTrouble: boolean;
}

type Row = readonly [label: string, ...lines: (string | undefined)[]];

const MOST_LINES = 20;

/** The build's Kconfig must have been read. `problem` is why the build that was asked for could not be worked out. */
export function examine(choice: Choice, version: string, problem?: string): Examination {
  const { plan } = choice.build;
  const diagnostics = diagnose(choice, { isShown: () => false });
  // The folder is another image's, and has only lent its options.
  const isLent = plan.isSysbuild || (plan.image !== undefined && !plan.buildFolder?.endsWith(path.sep + plan.image));
  const folder = isLent ? undefined : plan.buildFolder;
  const comparisons = folder === undefined ? [] : compareWithBuildFolder(choice.build);
  const rows: Row[] = [
    ['dtk', `${version}, on Node ${process.versions.node}, ${os.platform()} ${os.arch()}`],
    ...(plan.isLinux ? [['Kernel', plan.kernel ?? 'not found'] as const] : workspaceRows(choice)),
    ['Problem', problem],
    ...buildRows(choice),
    ['Not followed', ...notFollowed(choice, diagnostics)],
    ['Findings', ...findings(choice, diagnostics)],
    ...(plan.isLinux ? [] : [['Build folder', ...aboutBuildFolder(folder, comparisons)] as const]),
  ];
  const lines = rows.flatMap(([label, ...values]) =>
    values.filter(Boolean).map((value, index) => `${(index === 0 ? label : '').padEnd(16)}${value}`),
  );
  const home = os.homedir();
  const text = `${lines.join('\n')}\n`;
  const isBad = ({ severity, code }: Diagnostic): boolean => severity === 'error' || code === 'unknown-sdk';
  return {
    text: home.length > 1 ? text.split(` ${home}`).join(' ~') : text,
    hasTrouble: diagnostics.some(isBad) || comparisons.some(({ differences }) => differences.length > 0),
  };
}

function workspaceRows({ build: { project, plan } }: Choice): Row[] {
  const { workspace, files, environment, modules } = project;
  const { top, zephyr, manifestRepository, absentProjects, excludedProjects } = workspace;
  const toolchain = zephyr && toolchainOf(configuredFor(project, plan));
  const { folder, version } = toolchain?.sdk ?? {};
  const sdk = version && `, SDK ${version.join('.')} (${folder ? `in ${folder}` : 'assumed, since none is installed'})`;
  const isSdk = manifestRepository !== undefined && project.vendorFolders.includes(manifestRepository);
  const named = (names: readonly string[]): string => listOf(names, 'and', 100);
  return [
    [
      'Zephyr',
      zephyr
        ? `${zephyr.version.join('.')} in ${zephyr.base}`
        : 'not found: work in a west workspace, or set ZEPHYR_BASE',
    ],
    ['ZEPHYR_BASE', environment.zephyrBase],
    ['West workspace', top ?? 'none'],
    ['Manifest in', manifestRepository && `${manifestRepository} (${isSdk ? "a vendor's" : 'yours'})`],
    [
      "West's settings",
      ...(top ? westConfigFiles(top, environment.variables).filter((file) => files.isFile(file)) : []),
    ],
    ['Toolchain', toolchain && toolchain.variant + (sdk ?? '')],
    ['Modules', named(modules.map(({ name }) => name)) || 'none'],
    ['Not fetched', named(absentProjects)],
    [
      'Left out',
      excludedProjects.length > 0 ? `${countOf(excludedProjects.length, 'project')} of the manifest` : undefined,
    ],
  ];
}

function buildRows(choice: Choice): Row[] {
  const { build } = choice;
  const snapshot = build.current();
  const { plan } = snapshot;
  const listed = (inputs: readonly Input[]): string[] =>
    inputs.map(({ file, role }) => `${snapshot.shortPath(file)} (${role})`);
  const configured = plan.isLinux ? undefined : configuredFor(build.project, plan);
  const definitions = Object.entries(plan.buildFolder === undefined ? (plan.definitions ?? {}) : {});
  const isOfZephyr = (name: string): boolean =>
    /^(BOARD|SHIELD|SNIPPET|FILE_SUFFIX)$|_(FILE|ROOT|DIR|MODULES)$/.test(name);
  return [
    ['Application', plan.application],
    ['Image', plan.image ?? plan.sysbuild?.image],
    [
      'Sysbuild',
      ...(build.sysbuild?.current().images ?? []).map(({ name, definitions }) => `${name} for ${definitions.BOARD}`),
    ],
    ['Board', plan.board ? `${plan.board} (${boardReasonOf(choice)})` : 'none'],
    ['Seems to need', listOf(plan.board && !plan.isLinux ? modulesLackedBy(build) : [], 'and')],
    ['Shields', plan.shields.join(', ')],
    ['Snippets', plan.snippets.join(', ')],
    [
      'CMake is given',
      ...definitions.map(([name, value]) => `-D${name}=${isOfZephyr(name) || /^\w{0,8}$/.test(value) ? value : '…'}`),
    ],
    ['CMake files', ...(configured?.filesRead ?? []).map((file) => snapshot.shortPath(file))],
    ['Devicetree', ...listed(plan.inputs)],
    ['Fragments', ...listed(plan.fragments), ...snapshot.handed.sources().map(({ text }) => withoutStrings(text))],
  ];
}

function notFollowed(choice: Choice, diagnostics: readonly Diagnostic[]): string[] {
  const configuration = choice.build.plan.isLinux ? undefined : choice.build.kconfig.current();
  const open = configuration?.facts.areSure ? optionsInDoubt(configuration) : [];
  const lines = [
    ...leftOutOf(choice, diagnostics),
    ...(open.length > 0 ? [`These rest on something that is not known: ${listOf(open, 'and', 8)}.`] : []),
  ];
  return lines.length > 0 ? lines : ['nothing'];
}

function findings({ build }: Choice, diagnostics: readonly Diagnostic[]): string[] {
  const grave = diagnostics.filter(({ severity }) => severity === 'error' || severity === 'warning');
  const count = (kind: string): string => countOf(grave.filter(({ severity }) => severity === kind).length, kind);
  const lines = grave.map(
    ({ span, severity, code, message }) => `${build.current().describe(span)}: ${severity}: ${message} [${code}]`,
  );
  return [`${count('error')}, ${count('warning')}`, ...cut(lines)];
}

function aboutBuildFolder(folder: string | undefined, comparisons: readonly Comparison[]): string[] {
  if (folder === undefined) return ['none for this board. After west build, this compares the two results.'];
  const lines = comparisons.flatMap(({ file, obstacle, size, differences }) => {
    if (obstacle !== undefined) return `${file} ${obstacle}, so it was not compared.`;
    if (differences.length === 0)
      return `${file} agrees, in all ${countOf(size, file.endsWith('.dts') ? 'node' : 'option')}.`;
    return [
      `${file} differs in ${countOf(differences.length, 'place')}:`,
      ...cut(differences).map((each) => `  ${each}`),
    ];
  });
  return [folder, ...lines];
}

function cut(lines: readonly string[]): string[] {
  const more = lines.length - MOST_LINES;
  return more > 0 ? [...lines.slice(0, MOST_LINES), `and ${more} more`] : [...lines];
}

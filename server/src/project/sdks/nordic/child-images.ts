/** Gives the files of a `child_image` folder to their images, with what the SDK's `multi_image.cmake` hands to each. */
import path from 'node:path';
import { itemsOf } from '../../../cmake/lists';
import { isKnown } from '../../../cmake/unknown';
import { readFragment } from '../../../kconfig/fragment';
import { memo } from '../../../text/memo';
import { nearestNames } from '../../../text/nearest-name';
import { ancestors, isWithin, slashed, stemOf } from '../../../text/paths';
import { didYouMean } from '../../../text/phrases';
import type { Configured } from '../../configure/configure';
import { siteDefinitions } from '../../configure/definitions';
import { variablesFrom, type OptionValue } from '../../configure/options';
import type { Image } from '../../image';
import { targetsNamedBy } from '../../inference/names';
import { PlanError, unlessRefused, type Definitions, type Handover, type Plan } from '../../plan';
import type { Project } from '../../project';
import { joinTarget, splitTarget, targetName, targetsOf, withoutRevision, type Target } from '../../target';
import { VALUES } from '../../unread';
import type { StrayFile } from '../sdk';
import { childCalls, hasChildImages, type ChildCall } from './child-calls';
import { scriptAfter, sdkFile, sdkFolder } from './sdk-script';

export const CHILD_FOLDER = 'child_image';
const INPUT = /\.(conf|overlay)$/;

export function childImageOf(project: Project, file: string): Image | undefined {
  const { application } = project;
  const folder = ancestors(path.dirname(file)).find((each) => path.basename(each) === CHILD_FOLDER);
  if (!application || !folder || !isWithin(folder, application) || !/\.(conf|overlay|dtsi)$/.test(file))
    return undefined;
  const call = callFor(project, folder, file);
  if (!call) return { name: nameIn(folder, file), source: undefined, hasMainBoard: false };
  const { name, source, additions } = call;
  const configFolder = path.dirname(folder);
  // An application with a configuration for each board names the folder after it.
  const [named] = configFolder === application ? [] : targetsNamedBy(project, `${configFolder}.conf`);
  const what = `what the SDK adds to ${name} for options that the application does not spell out`;
  const mayChangeDevicetree = additions.some(({ command }) => command === 'add_overlay_dts');
  const unread = additions.every(({ isSure }) => isSure) ? [] : [{ what, ...VALUES, mayChangeDevicetree }];
  const results = new Map<string, Definitions>();
  const handover = (to: Definitions): Handover => ({
    definitions: memo(results, JSON.stringify(to), () => handedTo(call, project, configFolder, to)),
    unread,
  });
  return { name, source, hasMainBoard: !named, board: named && targetName(named.target), child: { folder, handover } };
}

/** Returns the image's folder, or else the file's name with any build type. */
function nameIn(folder: string, file: string): string {
  const [first = '', ...rest] = path.relative(folder, file).split(path.sep);
  return rest.length > 0 ? first : stemOf(first);
}

function callFor(project: Project, folder: string, file: string): ChildCall | undefined {
  const name = nameIn(folder, file);
  const mayHaveType = path.dirname(file) === folder;
  return childCalls(project)
    .filter((call) => call.name === name || (mayHaveType && name.startsWith(`${call.name}_`)))
    .sort((a, b) => b.name.length - a.name.length)[0];
}

export function childImageFiles(project: Project, plan: Plan, option: OptionValue): string[] | undefined {
  const { configFolder, definitions = {} } = plan;
  const folder = configFolder && path.join(configFolder, CHILD_FOLDER);
  if (!folder || project.subbuild || plan.board === undefined || !project.files.isFolder(folder)) return undefined;
  return childCalls(project, option).flatMap((call) => filesOf(call, project, configFolder, definitions));
}

/** Returns the application's files that an image reads. */
export function filesOf(call: ChildCall, project: Project, configFolder: string, definitions: Definitions): string[] {
  return Object.values(unlessRefused(() => handedTo(call, project, configFolder, definitions)) ?? {})
    .flatMap((value) => itemsOf(value))
    .map((item) => path.resolve(item))
    .filter((file) => INPUT.test(file) && isWithin(file, path.join(configFolder, CHILD_FOLDER)));
}

export function strayChildFiles(project: Project, { configFolder, guest, sysbuild }: Plan): StrayFile[] | undefined {
  const { files, subbuild, application } = project;
  if (application === undefined || sdkFolder(project) === undefined) return undefined;
  const folder = subbuild
    ? ancestors(guest ?? application).find((each) => path.basename(each) === CHILD_FOLDER)
    : path.join(configFolder ?? application, CHILD_FOLDER);
  if (folder === undefined || !files.isFolder(folder)) return undefined;
  const found = subbuild ? [guest ?? ''] : files.walk(folder, INPUT);
  const isGone = !hasChildImages(project);
  // In the releases that have both, an application may keep its files for either kind of build.
  if (!isGone && sysbuild && files.isFolder(path.join(application, 'sysbuild'))) return undefined;
  if (isGone || (sysbuild && !subbuild))
    return found.map((file) => {
      // The image was renamed shortly before sysbuild came.
      const below = slashed(path.relative(folder, file)).replace(/^hci_rpmsg/, 'hci_ipc');
      return {
        file,
        why: `this ${isGone ? 'SDK' : 'build uses sysbuild, which'} has no child images. Sysbuild looks for sysbuild/${below}.`,
      };
    });
  const names = childCalls(project).map(({ name }) => name);
  return found.flatMap((file) => {
    const [name, call] = [nameIn(folder, file), callFor(project, folder, file)];
    if (call) {
      const isForBoard = path.basename(path.dirname(file)) === 'boards' && call.domain === undefined;
      const secure = path.basename(file).replace(/_ns(?=\.\w+$)/, '');
      const why = `${name} is built for the secure board, even under a non-secure application. Name it ${secure}.`;
      return isForBoard && secure !== path.basename(file) ? { file, why } : [];
    }
    const renamed = names.filter((each) => [each, name].every((one) => /^hci_(rpmsg|ipc)/.test(one)));
    const cure = didYouMean(renamed.length > 0 ? renamed : nearestNames(name, names));
    return names.length > 0 ? { file, why: `this SDK has no child image named ${name}.${cure}` } : [];
  });
}

/** Returns the `-D` arguments of a child image, in a build of the application. `to.BOARD` may be the image's own board already. */
function handedTo(call: ChildCall, project: Project, configFolder: string, to: Definitions): Definitions {
  const { name, source = '' } = call;
  const isForImage = (variable: string): boolean => variable.startsWith(`${name}_`);
  // The other files are the application's own, and one that is absent is no concern of the image.
  const asked = Object.entries(to).filter(
    ([variable]) => !/^(EXTRA_\w+_FILE|OVERLAY_CONFIG|DTC_OVERLAY_FILE)$/.test(variable),
  );
  const parent = project.configured({ ...siteDefinitions(project.site), ...Object.fromEntries(asked) });
  const variables = [...new Set([...Object.keys(to), ...parent.ownVariables])].filter(isForImage);
  const given = Object.fromEntries(variables.flatMap((each) => entryOf(each, parent.variable(each))));
  const handed = parent.target ? evaluated(call, parent, parent.target, configFolder, given) : given;
  const shared = ['ZEPHYR_TOOLCHAIN_VARIANT', 'ZEPHYR_SDK_INSTALL_DIR', 'CMAKE_BUILD_TYPE'];
  return {
    ...Object.fromEntries(shared.flatMap((each) => entryOf(each, to[each]))),
    ...(source && { IMAGE_NAME: name }),
    // They pass through a generated script, which takes one level of escapes.
    ...Object.fromEntries(
      Object.entries(handed).map(([each, value]) => [each.slice(name.length + 1), value.replaceAll('\\$', '$')]),
    ),
  };
}

function entryOf(name: string, value: string | undefined): [string, string][] {
  const items = itemsOf(value).filter((item) => item !== '' && isKnown(item));
  return items.length > 0 ? [[name, items.join(';')]] : [];
}

/** Returns the variables named `<image>_...`, at the moment when the SDK starts the image's own CMake. */
function evaluated(
  call: ChildCall,
  parent: Configured,
  target: Target,
  configFolder: string,
  given: Definitions,
): Definitions {
  const { name, source = '', domain = name === 'b0n' ? 'CPUNET' : undefined } = call;
  const board = domain && (call.board ?? boardOfDomain(parent.project, target, domain));
  const option = statedOptions(parent);
  let handed: Definitions | undefined;
  const script = scriptAfter(
    parent,
    given,
    {
      execute_process: (args, cmake) => {
        const names = [...cmake.cachedNames(), ...cmake.variables.scope.keys()];
        const own = names.filter((each) => each.startsWith(`${name}_`));
        const options = args.filter(isKnown).flatMap((arg) => {
          const [, option, value] = /^-D(CONFIG_\w+)=(.*)/.exec(arg) ?? [];
          return entryOf(`${name}_${option}`, value);
        });
        handed = Object.fromEntries([...own.flatMap((each) => entryOf(each, cmake.get(each))), ...options]);
        cmake.stop();
      },
    },
    variablesFrom(option),
  );
  const { cmake } = script;
  cmake.set('APPLICATION_CONFIG_DIR', slashed(configFolder));
  // A file's name does not say whether its last word is a build type or a suffix, and the SDK finds it as either.
  cmake.set('CONF_FILE_BUILD_TYPE', cmake.get('CONF_FILE_BUILD_TYPE') ?? parent.fileSuffix);
  script.include(sdkFile(parent.project, 'cmake', 'multi_image.cmake') ?? '');
  const { additions = [] } = childCalls(parent.project, option).find((each) => each.name === name) ?? {};
  for (const { command, file, isSure } of additions) if (isSure) cmake.run(() => cmake.call(command, [name, file]));
  const onCore = domain && board ? ['DOMAIN', domain, 'BOARD', board] : [];
  cmake.run(() =>
    cmake.call('add_child_image_from_source', ['NAME', name, 'SOURCE_DIR', slashed(source) || '.', ...onCore]),
  );
  const written = handed?.[`${name}_BOARD`];
  if (written === undefined) throw new PlanError(`The SDK's CMake does not show how ${name} is built.`);
  const own = splitTarget(written);
  return { ...handed, [`${name}_BOARD`]: joinTarget({ ...own, revision: own.revision ?? target.revision }) };
}

/** Working out the application's Kconfig would double the wait, so only what its fragments assign is known. */
function statedOptions({ project, fragments }: Configured): OptionValue {
  const assignments = fragments.flatMap(
    ({ file }) => readFragment(project.files.readOrEmpty(file), 'CONFIG_').assignments,
  );
  const values = new Map(assignments.map(({ name, value }) => [`CONFIG_${name}`, value?.replace(/^"(.*)"$/, '$1')]));
  return (name) => (!values.has(name) ? null : values.get(name) === 'n' ? undefined : values.get(name));
}

/** The board's Kconfig names it. That is read only after the devicetree, so its lone default is taken, or else the twin by name. */
function boardOfDomain({ files, boards }: Project, target: Target, domain: string): string {
  const core = domain.toLowerCase();
  const own = withoutRevision(target);
  if (own.endsWith(core)) return own;
  const [folder = ''] = target.board.folders;
  const texts = ['Kconfig', 'Kconfig.board', 'Kconfig.defconfig'].map((name) => files.scan(path.join(folder, name)));
  const [entry = ''] =
    new RegExp(`^config DOMAIN_${domain.replace(/\W/g, '')}_BOARD\\s*?\\n(\\s+\\S.*\\n?)*`, 'm').exec(
      texts.join('\n'),
    ) ?? [];
  const stated = Array.from(entry.matchAll(/^\s+default\s+"([^"]+)"/gm), ([, name]) => name);
  const names = boards.inFolder(folder).flatMap(targetsOf).map(withoutRevision);
  const twin = own.replace(/cpu(app|net).*/, /^cpu/.test(core) ? core : own.includes('cpuapp') ? 'cpunet' : 'cpuapp');
  const found = [stated.length === 1 ? stated[0] : undefined, twin === own ? undefined : twin].find(
    (name) => name !== undefined && names.includes(name),
  );
  if (found === undefined) throw new PlanError(`${own} has no core for the domain ${domain}.`);
  return found;
}

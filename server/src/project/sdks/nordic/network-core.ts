/** On a dual-core chip the Bluetooth controller is an image of its own. This finds the application's file for that image. */
import path from 'node:path';
import { itemsOf } from '../../../cmake/lists';
import { isWithin } from '../../../text/paths';
import type { OptionValue } from '../../configure/options';
import type { StartedImage } from '../../image';
import type { Plan } from '../../plan';
import type { Project } from '../../project';
import type { OtherCore } from '../sdk';
import { childCalls } from './child-calls';
import { CHILD_FOLDER, filesOf } from './child-images';
import { sdkFolder } from './sdk-script';

const CONTROLLER_OPTION = /^BT_(CTLR|LL)(_|$)/;
const OTHER_CORES = {
  CONFIG_SOC_NRF5340_CPUAPP: 'network core',
  CONFIG_SOC_COMPATIBLE_NRF5340_CPUAPP: 'network core',
  CONFIG_SOC_NRF54H20_CPUAPP: 'radio core',
};
const CONTROLLER_IMAGES = ['ipc_radio', 'hci_ipc', 'hci_rpmsg'];

export function controllerCoreFor(
  name: string,
  project: Project,
  plan: Plan,
  option: OptionValue,
  started: readonly StartedImage[],
): OtherCore | undefined {
  const [, core] = Object.entries(OTHER_CORES).find(([soc]) => option(soc) === 'y') ?? [];
  if (core === undefined || !CONTROLLER_OPTION.test(name)) return undefined;
  const file = plan.sysbuild ? ofSysbuild(project, started) : ofChildImage(project, plan, option);
  return { why: `the Bluetooth controller runs on the ${core}`, file };
}

function ofChildImage(
  project: Project,
  { configFolder, definitions = {} }: Plan,
  option: OptionValue,
): string | undefined {
  const call =
    childCalls(project, option).find(({ domain }) => domain === 'CPUNET') ??
    childCalls(project).find(({ name }) => CONTROLLER_IMAGES.includes(name));
  if (!call || configFolder === undefined || project.subbuild) return undefined;
  const [own] = filesOf(call, project, configFolder, definitions).filter((file) => file.endsWith('.conf'));
  const type = /prj(_[^/;]*)\.conf$/.exec(definitions.CONF_FILE ?? '')?.[1] ?? '';
  return own ?? path.join(configFolder, CHILD_FOLDER, `${call.name}${type}.conf`);
}

/** Returns the last of the application's fragments that the image reads, or else the one that it would. */
function ofSysbuild(project: Project, started: readonly StartedImage[]): string | undefined {
  const { files, application = '' } = project;
  const filesFor = (name: string): string[] =>
    [path.join(name, 'prj.conf'), `${name}.conf`].map((each) => path.join(application, 'sysbuild', each));
  const image = started.find(({ isMain, definitions }) => !isMain && /cpu(net|rad)$/.test(definitions.BOARD ?? ''));
  const name =
    image?.name ??
    CONTROLLER_IMAGES.find((each) => filesFor(each).some((file) => files.isFile(file))) ??
    (sdkFolder(project) ? 'hci_ipc' : undefined);
  if (name === undefined) return undefined;
  const { APPLICATION_CONFIG_DIR: folder, CONF_FILE: listed, EXTRA_CONF_FILE: extra } = image?.definitions ?? {};
  const handed = [folder ? `${folder}/prj.conf` : [], itemsOf(listed), itemsOf(extra)].flat();
  const own = [...filesFor(name), ...handed.map((file) => path.resolve(application, file))];
  return own.findLast((file) => isWithin(file, application) && files.isFile(file)) ?? filesFor(name)[1];
}

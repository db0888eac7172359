/** On a dual-core chip the Bluetooth controller is an image of its own. This finds the application's file for that image. */
import path from 'node:path';
import type { OptionValue } from '../../configure/compiled-files';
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
  usesSysbuild: boolean,
): OtherCore | undefined {
  const [, core] = Object.entries(OTHER_CORES).find(([soc]) => option(soc) === 'y') ?? [];
  if (core === undefined || !CONTROLLER_OPTION.test(name)) return undefined;
  const file = (usesSysbuild ? undefined : ofChildImage(project, plan, option)) ?? ofSysbuild(project, usesSysbuild);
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
  if (!call || configFolder === undefined || project.part) return undefined;
  const [own] = filesOf(call, project, configFolder, definitions).filter((file) => file.endsWith('.conf'));
  const type = /prj(_[^/;]*)\.conf$/.exec(definitions.CONF_FILE ?? '')?.[1] ?? '';
  return own ?? path.join(configFolder, CHILD_FOLDER, `${call.name}${type}.conf`);
}

function ofSysbuild(project: Project, usesSysbuild: boolean): string | undefined {
  const { files, application } = project;
  if (application === undefined) return undefined;
  const filesFor = (name: string): string[] =>
    [path.join(name, 'prj.conf'), `${name}.conf`].map((each) => path.join(application, 'sysbuild', each));
  const settings = ['sysbuild.conf', 'Kconfig.sysbuild'].map((name) => files.scan(path.join(application, name))).join();
  const name =
    CONTROLLER_IMAGES.find((each) => filesFor(each).some((file) => files.isFile(file))) ??
    project.images().find((image) => CONTROLLER_IMAGES.includes(image.name))?.name ??
    (usesSysbuild && sdkFolder(project) ? (settings.includes('IPC_RADIO') ? 'ipc_radio' : 'hci_ipc') : undefined);
  return name && (filesFor(name).findLast((file) => files.isFile(file)) ?? filesFor(name)[1]);
}

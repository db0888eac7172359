/** Tells whether a build uses Partition Manager, which static file it takes, and what regions it has to fill. */
import path from 'node:path';
import { isKnown } from '../../../cmake/unknown';
import { memo } from '../../../text/memo';
import { stemOf } from '../../../text/paths';
import type { Configured } from '../../configure/configure';
import { targetsNamedBy } from '../../inference/names';
import type { BuildOptions, Plan } from '../../plan';
import type { Project } from '../../project';
import { targetName } from '../../target';
import type { BuildFacts, Layout, LayoutTool } from '../layout';
import { hasChildImages } from './child-calls';
import { scriptAfter, sdkFile } from './sdk-script';
import { checkStaticLayout, type Region } from './static-layout';

const VARIABLE = 'PM_STATIC_YML_FILE';

export const partitionManager: LayoutTool = {
  claims: (file) => /^pm_.*\.yml$/.test(path.basename(file)),
  buildsMeantBy,
  fileOf,
  layoutOf(project, plan, facts): Layout | undefined {
    if (plan.board === undefined || plan.isSysbuild || !scriptOf(project)) return undefined;
    const isEnabled = facts.option('CONFIG_PARTITION_MANAGER_ENABLED') === 'y';
    // Without sysbuild, a static file is enough to start it.
    if (!isEnabled && (!hasChildImages(project) || plan.sysbuild)) return undefined;
    const file = fileOf(project, plan);
    if (!isEnabled && file === undefined) return undefined;
    const about = { tool: 'Partition Manager', file, usualName: 'pm_static.yml' };
    if (domainOf(project, plan) === null || (file === undefined && namesFileElsewhere(project)))
      return { ...about, regions: [], problems: [] };
    const source = file === undefined ? undefined : project.files.read(file);
    return {
      ...about,
      ...checkStaticLayout(source, regionsOf(facts, plan.image && domainOf(project, plan) ? plan.image : 'app')),
    };
  },
};

const scriptOf = (project: Project): string | undefined => sdkFile(project, 'cmake', 'partition_manager.cmake');

/** Returns undefined for the application, and null for an image that lives in the layout of another. */
function domainOf({ subbuild, source, application }: Project, { board = '', image }: Plan): string | undefined | null {
  if (!subbuild || source === application) return undefined;
  return /cpunet$/.test(board) && image !== 'b0n' ? 'CPUNET' : null;
}

/** Sysbuild's scripts may name the file, and we would then judge one that the build does not take. */
function namesFileElsewhere({ files, application = '' }: Project): boolean {
  return ['sysbuild.cmake', path.join('sysbuild', 'CMakeLists.txt')].some((name) =>
    files.scan(path.join(application, name)).includes(VARIABLE),
  );
}

const staticFiles = new WeakMap<Configured, string | undefined>();

/** The SDK's script is followed until it has settled the file. */
function fileOf(project: Project, plan: Plan): string | undefined {
  const [file, domain, definitions] = [scriptOf(project), domainOf(project, plan), plan.definitions ?? {}];
  if (file === undefined || domain === null || plan.board === undefined) return undefined;
  const configured = project.configured(definitions);
  return memo(staticFiles, configured, () => {
    const named = configured.variable(VARIABLE);
    if (named === undefined && namesFileElsewhere(project)) return undefined;
    // Sysbuild hands the variable to every image, though the file is for the application's core alone.
    if (named !== undefined && domain && plan.sysbuild) return undefined;
    const script = scriptAfter(configured, {}, { get_property: (_, cmake) => cmake.stop() });
    const { cmake } = script;
    cmake.set('DOMAIN', domain);
    cmake.set(
      VARIABLE,
      named &&
        (named.startsWith('$') || path.isAbsolute(named) ? named : `${cmake.get('APPLICATION_CONFIG_DIR')}/${named}`),
    );
    script.include(file);
    const found = cmake.get('static_configuration_file');
    return found && isKnown(found) ? path.resolve(found) : undefined;
  });
}

function buildsMeantBy(project: Project, file: string): BuildOptions[] {
  const words = stemOf(file).replace(/^pm_static_?/, '');
  const folder = path.dirname(file);
  const [inName] = targetsNamedBy(project, path.join(folder, `${words}.conf`));
  const named = inName ?? targetsNamedBy(project, `${folder}.conf`)[0];
  const fileSuffix = (inName ? inName.rest : words) || undefined;
  const board = named && targetName(named.target);
  return [
    { board, fileSuffix },
    ...(fileSuffix ? [{ board, definitions: { CONF_FILE: `prj_${fileSuffix}.conf` } }] : []),
  ];
}

/** These follow the `add_region()` calls of the SDK's `partition_manager.cmake`. Any other region has no known bounds. */
function regionsOf(facts: BuildFacts, image: string): Region[] {
  const number = (name: string, unit = 1n): bigint | undefined => {
    const value = facts.option(`CONFIG_${name}`);
    return value && /^(0x[\da-f]+|\d+)$/i.test(value) ? BigInt(value) * unit : undefined;
  };
  const chosen = 'nordic,pm-ext-flash';
  const external = facts.chosen(chosen);
  return [
    {
      name: 'flash_primary',
      chosen: 'zephyr,flash',
      start: number('FLASH_BASE_ADDRESS'),
      size: number('FLASH_SIZE', 1024n),
      filler: image,
    },
    {
      name: 'sram_primary',
      chosen: 'zephyr,sram',
      start: number('PM_SRAM_BASE'),
      size: number('PM_SRAM_SIZE'),
      filler: 'sram_primary',
    },
    {
      name: 'external_flash',
      chosen,
      start: number('PM_EXTERNAL_FLASH_BASE') ?? 0n,
      size: external?.size === undefined ? undefined : external.size / 8n,
      isAbsent: external === undefined,
    },
  ];
}

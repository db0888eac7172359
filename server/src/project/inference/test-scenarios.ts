/** Reads the builds that an application's Twister file lists, one for each scenario and platform. */
import path from 'node:path';
import { entriesIn, textsIn, valueAt } from '../../syntax/yaml';
import type { FileHost } from '../../text/file-host';
import { TWISTER_FILES } from '../file-kind';
import type { BuildOptions } from '../plan';
import { readYaml } from '../yaml-file';

interface Scenario {
  readonly options: BuildOptions;
  /** It is among the `integration_platforms`, which its authors build at every change. */
  readonly isIntegration: boolean;
}

export function testScenarios(files: FileHost, application: string): Scenario[] {
  return TWISTER_FILES.flatMap((name) => {
    const root = readYaml(files, path.join(application, name));
    return entriesIn(valueAt(root, 'tests')).flatMap(([, { value: scenario }]) => {
      const words = (key: string): string[] =>
        [...textsIn(scenario, key), ...textsIn(root, 'common', key)]
          .flatMap((text) => text.split(/\s+/))
          .filter(Boolean);
      const allowed = words('platform_allow');
      const preferred = words('integration_platforms');
      const named = words('extra_args').flatMap((argument) => /^platform:([^:]+):/.exec(argument)?.[1] ?? []);
      return [...new Set([...preferred, ...allowed, ...named])].map((board) => ({
        options: optionsOf(application, board, words),
        isIntegration: preferred.includes(board),
      }));
    });
  });
}

function optionsOf(application: string, board: string, words: (key: string) => string[]): BuildOptions {
  const all = words('extra_args').flatMap((argument) => {
    const [, platform = board, name, value = ''] = /^(?:platform:([^:]+):)?(?:-D)?(\w+)=(.*)/.exec(argument) ?? [];
    return platform === board && name !== undefined ? [[name, value.replace(/["']/g, '')] as const] : [];
  });
  const values = (variable: string): string[] =>
    all.flatMap(([name, value]) => (name === variable ? value.split(';').filter(Boolean) : []));
  const paths = (names: string[]): string[] => names.map((name) => path.resolve(application, name));
  const unlessEmpty = (items: string[]): string[] | undefined => (items.length > 0 ? items : undefined);
  const overlays = paths([...values('DTC_OVERLAY_FILE'), ...words('extra_dtc_overlay_files')]);
  return {
    board,
    shields: unlessEmpty(values('SHIELD')),
    snippets: unlessEmpty([...values('SNIPPET'), ...words('required_snippets')]),
    fileSuffix: values('FILE_SUFFIX')[0],
    overlays: unlessEmpty(overlays),
    conf: unlessEmpty(paths([...values('CONF_FILE'), ...words('extra_conf_files')])),
    extraOverlays: paths(values('EXTRA_DTC_OVERLAY_FILE')),
    extraConf: paths([...values('EXTRA_CONF_FILE'), ...values('OVERLAY_CONFIG'), ...words('extra_overlay_confs')]),
    // The rest may be what CMakeLists.txt asks about. A scenario's options are left out, as are its `extra_configs`.
    definitions: Object.fromEntries(
      all.filter(([name]) => !/CONFIG|^(?!SB_).*_FILE$|^(SHIELD|SNIPPET|FILE_SUFFIX)$/.test(name)),
    ),
  };
}

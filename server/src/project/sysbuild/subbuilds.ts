import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { relativeWithSlashes } from '../../text/paths';
import { kindOf } from '../file-kind';
import type { Image, Subbuild } from '../image';
import type { BuildOptions } from '../plan';

/** Nothing for a file of the plain build. */
export function subbuildOf(
  files: FileHost,
  file: string,
  application: string | undefined,
  images: () => readonly Image[],
): Subbuild | undefined {
  const kind = kindOf(file);
  if (kind === 'kconfig')
    return /[\\/](Kconfig\.sysbuild[^\\/]*$|share[\\/]sysbuild[\\/])/.test(file) ? 'sysbuild' : undefined;
  const relative = application === undefined ? '' : relativeWithSlashes(application, file);
  if (/^sysbuild[^/]*\.conf$/.test(relative)) return 'sysbuild';
  const [, folder, stem] = /^sysbuild\/(?:(?!snippets\/)([^/]+)\/|([^/]+)\.(?:conf|overlay)$)/.exec(relative) ?? [];
  const name = folder ?? stem;
  const alike = name === undefined ? [] : images().filter((each) => `${name}_`.startsWith(`${each.name}_`));
  const image = alike.find((each) => each.name === name) ?? (stem === undefined ? undefined : alike[0]);
  if (image) return image;
  const isConventional = /^(prj(_.*)?\.conf|(boards|socs)\/.*)$/.test(relative) || file.endsWith('_defconfig');
  const text = kind === 'fragment' && !isConventional ? (files.read(file)?.text ?? '') : '';
  if (/^SB_CONFIG_/m.test(text) && !/^CONFIG_/m.test(text)) return 'sysbuild';
  return name === undefined ? undefined : { name, source: undefined, hasMainBoard: false };
}

/** What sysbuild hands to an image, as far as the names of the application's files tell. */
export function optionsOfImage(
  files: FileHost,
  { name, source }: Pick<Image, 'name' | 'source'>,
  application: string | undefined,
  suffix: string | undefined,
): BuildOptions {
  const named = (stem: string, extension: string): string[] =>
    (application === undefined ? [] : suffix ? [`${stem}_${suffix}`, stem] : [stem])
      .map((each) => path.join(application ?? '', each + extension))
      .filter((file) => files.isFile(file))
      .slice(0, 1);
  const stem = path.join('sysbuild', name);
  const own = path.join(application ?? '', stem);
  const overlays = named(stem, '.overlay');
  return {
    configFolder: files.isFolder(own) || source === undefined ? own : undefined,
    overlays: overlays.length > 0 ? overlays : undefined,
    extraConf: named(stem, '.conf'),
  };
}

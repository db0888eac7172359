/** Reads and writes CMake's `-D` arguments. */
import { slashed } from '../text/paths';
import type { BuildOptions, Definitions } from './plan';

/** These list an application's overlays and fragments. */
export const FILE_VARIABLES = [
  'CONF_FILE',
  'EXTRA_CONF_FILE',
  'OVERLAY_CONFIG',
  'DTC_OVERLAY_FILE',
  'EXTRA_DTC_OVERLAY_FILE',
];

/** Reads `NAME=VALUE` or `NAME:TYPE=VALUE`. Returns undefined for anything else. */
export function parseDefinition(text: string): [string, string] | undefined {
  const [, name, value = ''] = /^([^\s:=]+)(?::[A-Z]+)?=(.*)$/s.exec(text) ?? [];
  return name === undefined ? undefined : [name, value.replace(/^'(.*)'$/s, '$1')];
}

/** It passes over the texts that are no definitions. */
export function parseDefinitions(texts: readonly string[]): Definitions {
  return Object.fromEntries(texts.map(parseDefinition).filter((each) => each !== undefined));
}

/** Returns the `-D` arguments in a line that a shell would split, as west's `build.cmake-args` is. */
export function definitionsIn(line: string): Definitions {
  const words = Array.from(line.matchAll(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s"'\\])+/gs), ([word]) =>
    word.replace(/"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)/gs, (_, double?: string, single?: string, escaped?: string) =>
      double === undefined ? (single ?? escaped ?? '') : double.replace(/\\(["\\])/g, '$1'),
    ),
  );
  const texts = words.flatMap((word, index) => (words[index - 1] === '-D' ? word : (/^-D(.+)/s.exec(word)?.[1] ?? [])));
  return parseDefinitions(texts);
}

/** `-DBOARD` is another way to name the board. */
export function withDefinedBoard(options: BuildOptions): BuildOptions {
  return { ...options, board: options.board ?? (options.definitions?.BOARD || undefined) };
}

/** A guest is left out, since the real CMake would never hear of it. */
export function asDefinitions(options: BuildOptions, ofFragments = ''): Definitions {
  const paths = (files: readonly string[] | undefined): string | undefined => {
    const asked = files?.filter((file) => file !== options.guest);
    return asked?.length === 0 && files?.length !== 0 ? undefined : asked?.map(slashed).join(';');
  };
  const values = {
    BOARD: options.board,
    SHIELD: options.shields?.join(';'),
    SNIPPET: options.snippets?.join(';'),
    FILE_SUFFIX: options.fileSuffix,
    APPLICATION_CONFIG_DIR: options.configFolder && slashed(options.configFolder),
    DTC_OVERLAY_FILE: paths(options.overlays),
    [`${ofFragments}CONF_FILE`]: paths(options.conf),
    EXTRA_DTC_OVERLAY_FILE: paths(options.extraOverlays) || undefined,
    [`${ofFragments}EXTRA_CONF_FILE`]: paths(options.extraConf) || undefined,
  };
  return Object.fromEntries(
    Object.entries(values).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

/** Reads the copy of its cache that sysbuild writes for each image. */

const ENTRY = /^([\w.+-]+):([A-Z]+)=(.*?)[ \t]*\r?$/gm;
/** Sysbuild hands these to its main image alone, unless they carry an image's name. */
const PER_IMAGE = /CONF_FILE$|DTC_OVERLAY_FILE$|^(OVERLAY_CONFIG|DTS_EXTRA_CPPFLAGS|CONFIG_\w+)$/;

export interface CacheEntry {
  readonly name: string;
  readonly type: string;
  readonly value: string;
}

/** It also reads `CMakeCache.txt`. */
export function cacheEntries(text: string): CacheEntry[] {
  return Array.from(text.matchAll(ENTRY), ([, name = '', type = '', value = '']) => ({
    name,
    type,
    value: value.replace(/^'(.*)'$/, '$1'),
  }));
}

/** Returns the variables as the image sees them: an entry with its name in front wins over the shared one. Roots add up. */
export function seenByImage(image: string, entries: readonly CacheEntry[]): Map<string, string> {
  const isMain = entries.some(({ name }) => name === 'SYSBUILD_MAIN_APP');
  const seen = new Map(entries.flatMap(({ name, value }) => (isMain || !PER_IMAGE.test(name) ? [[name, value]] : [])));
  for (const { name, value } of entries) {
    if (!name.startsWith(`${image}_`)) continue;
    const own = name.slice(image.length + 1);
    seen.set(own, /_ROOT$/.test(own) && own !== 'KCONFIG_ROOT' && seen.has(own) ? `${value};${seen.get(own)}` : value);
  }
  return seen;
}

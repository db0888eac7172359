/** Whether a regular expression from a project file matches all of `text`. One that is malformed matches nothing. */
export function matchesWhole(pattern: string, text: string): boolean {
  try {
    return new RegExp(`^(?:${pattern})$`).test(text);
  } catch {
    return false;
  }
}

/** As Python's `Path.match`: the glob is compared with the last components of the path. */
export function matchesPathEnd(glob: string, slashed: string): boolean {
  const pattern = glob
    .replace(/\/$/, '')
    .replace(/[.+^${}()|\\]/g, '\\$&')
    .replace(/\*+/g, '[^/]*')
    .replaceAll('?', '[^/]');
  return matchesWhole(`(?:.*/)?${pattern}`, slashed);
}

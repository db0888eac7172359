/** A regular expression from a project file, which must match a whole text. One that is malformed matches nothing. */
function wholeMatcher(pattern: string): (text: string) => boolean {
  try {
    const expression = new RegExp(`^(?:${pattern})$`);
    return (text) => expression.test(text);
  } catch {
    return () => false;
  }
}

export function matchesWhole(pattern: string, text: string): boolean {
  return wholeMatcher(pattern)(text);
}

/** As Python's `Path.match`: the glob is compared with the last components of a path. */
export function pathEndMatcher(glob: string): (slashed: string) => boolean {
  let stars = 0;
  const pattern = glob
    .replace(/\/$/, '')
    .replace(/[.+^${}()|\\]/g, '\\$&')
    .replaceAll('[!', '[^')
    .replaceAll('?', '[^/]')
    // The first fit is as good as any for what stands between two stars, and trying the others takes for ever.
    .replace(/\*+([^*]*)(?=(\*?))/g, (_, rest: string, next: string) =>
      next && !rest.includes('/') ? `(?=([^/]*?${rest}))(?:\\${++stars})` : `[^/]*${rest}`,
    );
  return wholeMatcher(`(?:.*/)?${pattern}`);
}

export function matchesPathEnd(glob: string, slashed: string): boolean {
  return pathEndMatcher(glob)(slashed);
}

import { PALETTE } from '../../../drawing/palette';

/** Gives the picture's colours their values: by VS Code's theme, or in a browser by the reader's preference. */
export function followTheme(): void {
  const preference = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const kind = document.body.dataset.vscodeThemeKind;
    const isDark = kind === undefined ? preference.matches : !kind.endsWith('light');
    const { style } = document.documentElement;
    for (const [name, [light, dark]] of Object.entries(PALETTE)) style.setProperty(`--${name}`, isDark ? dark : light);
    style.colorScheme = isDark ? 'dark' : 'light';
  };
  preference.addEventListener('change', apply);
  // VS Code changes the body's attributes with each theme, and clears the root's variables.
  new MutationObserver(apply).observe(document.body, { attributes: true });
  apply();
}

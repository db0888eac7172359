/** A chord is written as `Mod+Shift+z`. Shift counts only with letters and named keys, since layouts differ. */
export function onShortcut(find: (chord: string, target: EventTarget | null) => (() => void) | undefined): void {
  document.addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
    const held = `${ctrlKey || metaKey ? 'Mod+' : ''}${altKey ? 'Alt+' : ''}${shiftKey && /^\p{L}/u.test(key) ? 'Shift+' : ''}`;
    const shortcut = find(held + key.toLowerCase(), event.target);
    if (!shortcut) return;
    event.preventDefault();
    // VS Code listens on the window, and would run its own command too.
    event.stopPropagation();
    shortcut();
  });
}

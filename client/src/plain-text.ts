// VS Code reads markup in some of the strings that it is given. Text from a workspace goes through these first.

/** Quick picks and the status bar draw `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '\\$(');
}

/** Notifications turn `[text](command:...)` into a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

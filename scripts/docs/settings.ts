/** Writes the reference of the extension's settings and commands, from its manifest. */
import type Manifest from '../../package.json';

const row = (...cells: string[]): string => `| ${cells.join(' | ')} |`;
const code = (value: unknown): string => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => row(...cells)).join('\n');
}

export function settingsReference({ contributes, capabilities }: typeof Manifest): string {
  const settings = Object.entries(contributes.configuration.properties).map(([name, setting]) => [
    code(name),
    code(JSON.stringify(setting.default)),
    setting.markdownDescription,
  ]);
  const defaults = Object.entries(contributes.configurationDefaults).map(([language, values]) => [
    code(language),
    Object.entries(values)
      .map(([name, value]) => `${code(name)}: ${code(value)}`)
      .join(', '),
  ]);
  const commands = contributes.commands.map(({ category, title, command, description }) => [
    `${category}: ${title}`,
    code(command),
    // The manifest's links start from `docs/`.
    description.replaceAll('](', '](../'),
  ]);
  return `# Settings and commands

## Settings

None is needed. [Rules](../rules.md) lists the codes, which \`settings.json\` also completes.

${table(['Setting', 'Default', 'Meaning'], settings)}

The extension changes these defaults of VS Code, for its own languages only:

${table(['Language', 'Defaults'], defaults)}

## Commands

${table(['Command', 'Identifier', 'What it does'], commands)}

## Untrusted workspaces

${capabilities.untrustedWorkspaces.description}

A workspace's own \`dtk.zephyrBase\` is honoured there too. It names a folder to read, as any \`#include\` can.

## When the server stops

A server that dies is started again, and is given the open files and your picks. After five deaths in three minutes it
is left stopped, and a message and the status bar offer to restart it. Its log is in the Output panel, under
Devicetree & Kconfig.
`;
}

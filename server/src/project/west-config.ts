/** Reads west's settings: those of the system, of the user and of the workspace. */
import os from 'node:os';
import path from 'node:path';
import type { FileHost } from '../text/file-host';

/** These are the variables of the process's environment. */
type Variables = Readonly<Record<string, string>>;

/** Returns the options by names such as `build.board`. A later file wins. */
export function readWestConfig(files: FileHost, top: string, variables?: Variables): Map<string, string> {
  return new Map(westConfigFiles(top, variables).flatMap((file) => optionsIn(files.read(file)?.text ?? '')));
}

export function westConfigFiles(top: string, variables: Variables = {}): string[] {
  const { WEST_CONFIG_SYSTEM, WEST_CONFIG_GLOBAL, WEST_CONFIG_LOCAL, XDG_CONFIG_HOME, ProgramData = '' } = variables;
  const ofSystem =
    os.platform() === 'win32'
      ? path.join(ProgramData, 'west', 'config')
      : `${os.platform() === 'linux' ? '' : '/usr/local'}/etc/westconfig`;
  const ofUser =
    XDG_CONFIG_HOME && os.platform() === 'linux'
      ? path.join(XDG_CONFIG_HOME, 'west', 'config')
      : path.join(os.homedir(), '.westconfig');
  const ofWorkspace = path.join(top, '.west', 'config');
  return [WEST_CONFIG_SYSTEM ?? ofSystem, WEST_CONFIG_GLOBAL ?? ofUser, WEST_CONFIG_LOCAL ?? ofWorkspace].map((file) =>
    path.resolve(file),
  );
}

/** A line that is indented more than its option continues that option's value. */
function optionsIn(text: string): [string, string][] {
  const options: [string, string][] = [];
  let section = '';
  let open: { option: [string, string]; indent: number } | undefined;
  for (const line of text.split(/\r?\n/).filter((each) => /^\s*[^\s#;]/.test(each))) {
    const indent = line.search(/\S/);
    if (open && indent > open.indent) {
      open.option[1] = `${open.option[1]}\n${line.trim()}`.trim();
      continue;
    }
    section = /^\s*\[(.*)\]/.exec(line)?.[1] ?? section;
    const [, key, value = ''] = /^\s*([\w.-]+)\s*[=:](.*)/.exec(line) ?? [];
    open = key === undefined ? undefined : { option: [`${section}.${key.toLowerCase()}`, value.trim()], indent };
    if (open) options.push(open.option);
  }
  return options;
}

/** The variables that a later release, or a fork, hands to Kconfig beside those that we know. */
import path from 'node:path';
import { memo } from '../text/memo';
import type { Configured } from './configure/configure';

const answers = new WeakMap<Configured, Map<string, string | undefined>>();

/** Returns an empty text for a variable that the build does not set, and undefined for one that we cannot work out. */
export function otherVariable(configured: Configured, zephyrBase: string, name: string): string | undefined {
  const known = memo(answers, configured, () => new Map<string, string | undefined>());
  return memo(known, name, () => (/^[A-Z]\w+$/.test(name) ? lookUp(configured, zephyrBase, name) : ''));
}

function lookUp(configured: Configured, zephyrBase: string, name: string): string | undefined {
  const { files } = configured.project;
  const folder = path.join(zephyrBase, 'cmake');
  const text = files.read(path.join(folder, 'modules', 'kconfig.cmake'))?.text ?? '';
  const [, written] = new RegExp(`^\\s+${name}=(\\S*)$`, 'm').exec(text) ?? [];
  if (written === undefined || !written.includes('$')) return written ?? '';
  const [, variable] = /^\$\{(\w+)\}$/.exec(written) ?? [];
  if (variable === undefined) return undefined;
  const setting = new RegExp(`\\b(set|set_ifndef|option)\\(\\s*${variable}\\s|_VARIABLE\\s+${variable}\\b`);
  const isWorkedOut = (): boolean => files.walk(folder, /\.cmake$/).some((file) => setting.test(files.scan(file)));
  return configured.variable(variable) ?? (isWorkedOut() ? undefined : '');
}

import path from 'node:path';
import type { Selection, Setup } from '../state/picks';
import { SEVERITIES, type Severity } from '../rules/rule';
import { asEditorsSpell } from '../text/paths';

interface Settings {
  readonly zephyrBase?: string;
  readonly severities: Record<string, Severity | 'off'>;
}

function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(value) : [];
}

export function field(value: unknown, name: string): unknown {
  return entriesOf(value).find(([key]) => key === name)?.[1];
}

const text = (value: unknown): string | undefined => (typeof value === 'string' && value !== '' ? value : undefined);
const texts = (value: unknown): string[] | undefined =>
  Array.isArray(value) ? value.flatMap((each) => text(each) ?? []) : undefined;

/** The `dtk` section. A value of the wrong type counts as unset, and a relative path starts at `root`. */
export function readSettings(section: unknown, root: string): Settings {
  const zephyrBase = text(field(section, 'zephyrBase'));
  const severities = entriesOf(field(section, 'rules')).flatMap(([code, value]) => {
    const level = [...SEVERITIES, 'off' as const].find((each) => each === value);
    return level ? [[code, level] as const] : [];
  });
  return { zephyrBase: zephyrBase && path.resolve(root, zephyrBase), severities: Object.fromEntries(severities) };
}

export function readSelections(value: unknown): Setup['selections'] {
  const read = (each: unknown): Selection => ({
    application: texts([field(each, 'application')])?.map(asEditorsSpell)[0],
    image: text(field(each, 'image')),
    sysbuild: [true, false].find((value) => value === field(each, 'sysbuild')),
    board: text(field(each, 'board')),
    shields: texts(field(each, 'shields')),
    snippets: texts(field(each, 'snippets')),
    definitions: texts(field(each, 'definitions')),
  });
  return Object.fromEntries(entriesOf(value).map(([folder, each]) => [asEditorsSpell(folder), read(each)]));
}

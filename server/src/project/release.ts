/** The one table of what differs between Zephyr's releases. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { compareVersions, type Zephyr } from './workspace';

/** A file of Zephyr's that shows whether a fact holds. It is only read as text. */
interface Sign {
  /** Relative to Zephyr's folder. */
  readonly file: string;
  /** Found in the file when the fact holds. Without a pattern, the file's presence is enough. */
  readonly pattern?: RegExp;
}

interface Row {
  /** The first version that the fact holds in. A tree between two releases, such as 4.3.99, is before 4.4. */
  readonly since: readonly number[];
  /** When its file is present it decides, whatever the version says, since forks and x.y.99 trees come both ways. */
  readonly sign?: Sign;
}

/** Each fact is worded so that it holds in the latest release. Its comment ends with where Zephyr states it. */
const FACTS = {
  /** A node depends on what the children of its child-binding refer to. See `edtlib.py`. */
  inheritsChildDependencies: { since: [3, 5] },
  /** `FILE_SUFFIX` picks among an application's files. See `configuration_files.cmake`. */
  fileSuffixes: { since: [3, 6] },
  /** A `pinctrl-*` property must be declared in the binding, like any other. See `edtlib.py`. */
  declaredPinctrl: { since: [3, 7] },
} satisfies Record<string, Row>;

export type ReleaseFact = keyof typeof FACTS;

const answers = new WeakMap<Zephyr, Map<ReleaseFact, boolean>>();

/** With no Zephyr, today's rules apply. A sign's file is read when its fact is first asked about. */
export function releaseHas(files: FileHost, zephyr: Zephyr | undefined, fact: ReleaseFact): boolean {
  if (!zephyr) return true;
  const known = memo(answers, zephyr, () => new Map<ReleaseFact, boolean>());
  return memo(known, fact, () => holds(files, zephyr, FACTS[fact]));
}

function holds(files: FileHost, { base, version }: Zephyr, { since, sign }: Row): boolean {
  const source = sign && files.read(path.join(base, sign.file));
  if (source) return sign.pattern?.test(source.text) ?? true;
  return compareVersions(version, since) >= 0;
}

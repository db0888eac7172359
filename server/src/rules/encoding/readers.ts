/** Which tool reads each kind of file, and which encodings that tool refuses. */
import path from 'node:path';
import type { Dialect } from '../../project/plan';
import type { Severity } from '../rule';

/** What a tool makes of a file that is not plain UTF-8. An encoding that is not named does no harm. */
export interface Reader {
  readonly name: string;
  readonly code?: string;
  readonly mark?: Severity;
  readonly latin1?: Severity;
  readonly utf16: Severity;
}

const refusingAll = (name: string): Reader => ({ name, mark: 'error', latin1: 'error', utf16: 'error' });

export const READERS = {
  /** Zephyr decodes every binding, also one that no node has. */
  binding: { name: 'Zephyr', code: 'invalid-binding', latin1: 'error', utf16: 'error' },
  /** Some releases read these in the system's code page, which on Windows takes nearly any byte. */
  metadata: { name: 'Zephyr', latin1: path.sep === '\\' ? 'warning' : 'error', utf16: 'error' },
  manifest: { name: 'west', latin1: 'error', utf16: 'error' },
  westConfig: refusingAll('west'),
  cmake: { name: 'CMake', utf16: 'error' },
  /** It may be in no build. */
  code: { name: 'The compiler', utf16: 'warning' },
  /** The kernel builds without its schemas. */
  schema: { name: 'dt-schema', code: 'invalid-binding', latin1: 'warning', utf16: 'warning' },
} satisfies Record<string, Reader>;

/** A mark makes the first line malformed, even a blank one, and Zephyr stops at every warning. */
const ZEPHYRS_KCONFIG = refusingAll("Zephyr's Kconfig");
/** The preprocessor drops a mark, and the comments. */
const PREPROCESSED: Reader = { name: "Zephyr's devicetree parser", latin1: 'error', utf16: 'error' };
const DTC = {
  input: { name: 'dtc', utf16: 'error' },
  /** dtc takes a byte above 127 for the end of its input, and is content if the tree so far is whole. */
  included: { name: 'dtc', utf16: 'warning' },
  unprocessed: { name: 'dtc', mark: 'warning', utf16: 'warning' },
} as const;

/** An `unprocessed` file is taken in by `/include/`, which goes round the preprocessor. */
export const READERS_OF_DIALECT: Record<Dialect, Record<keyof typeof DTC | 'kconfig' | 'fragment', Reader>> = {
  zephyr: {
    input: PREPROCESSED,
    included: PREPROCESSED,
    unprocessed: refusingAll(PREPROCESSED.name),
    kconfig: ZEPHYRS_KCONFIG,
    fragment: ZEPHYRS_KCONFIG,
  },
  linux: {
    ...DTC,
    kconfig: { name: "Linux's Kconfig", mark: 'warning', utf16: 'error' },
    fragment: { name: "Linux's Kconfig", mark: 'warning', utf16: 'warning' },
  },
  unknown: { ...DTC, kconfig: ZEPHYRS_KCONFIG, fragment: ZEPHYRS_KCONFIG },
};

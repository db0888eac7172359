import path from 'node:path';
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
  /** A mark makes the first line malformed, even a blank one, and Zephyr stops at every warning. */
  kconfig: refusingAll("Zephyr's Kconfig"),
  /** The preprocessor drops a mark, and the comments. */
  preprocessed: { name: "Zephyr's devicetree parser", latin1: 'error', utf16: 'error' },
  /** By `/include/`, which goes round the preprocessor. */
  unprocessed: refusingAll("Zephyr's devicetree parser"),
  /** Zephyr decodes every binding, also one that no node has. */
  binding: { name: 'Zephyr', code: 'invalid-binding', latin1: 'error', utf16: 'error' },
  /** Some releases read these in the system's code page, which on Windows takes nearly any byte. */
  metadata: { name: 'Zephyr', latin1: path.sep === '\\' ? 'warning' : 'error', utf16: 'error' },
  manifest: { name: 'west', latin1: 'error', utf16: 'error' },
  westConfig: refusingAll('west'),
  cmake: { name: 'CMake', utf16: 'error' },
  /** It may be in no build. */
  code: { name: 'The compiler', utf16: 'warning' },
  dtc: { name: 'dtc', utf16: 'error' },
  /** dtc takes a byte above 127 for the end of its input, and is content if the tree so far is whole. */
  dtcIncluded: { name: 'dtc', utf16: 'warning' },
  dtcUnprocessed: { name: 'dtc', mark: 'warning', utf16: 'warning' },
  linuxKconfig: { name: "Linux's Kconfig", mark: 'warning', utf16: 'error' },
  linuxFragment: { name: "Linux's Kconfig", mark: 'warning', utf16: 'warning' },
  /** The kernel builds without its schemas. */
  schema: { name: 'dt-schema', code: 'invalid-binding', latin1: 'warning', utf16: 'warning' },
} satisfies Record<string, Reader>;

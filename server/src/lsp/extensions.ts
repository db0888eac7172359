import type { Position } from 'vscode-languageserver';
import type { BuildOptionList, BuildStatus } from '../features/build-status';
import type { Setup } from '../features/open-files';

export type { BuildOptionList, BuildStatus };
export type { Selection } from '../features/open-files';
export type Selections = Setup['selections'];

/** Our additions to the protocol, as method: [parameters, result]. `docs/language-server.md` describes them. */
export interface Requests {
  'dtk/build': [{ uri: string }, BuildStatus | null];
  'dtk/options': [{ uri: string }, BuildOptionList | null];
  'dtk/compatibles': [{ uri: string; position: Position }, { here?: string; all: string[] } | null];
  'dtk/bindingPage': [{ uri: string; compatible: string }, string | null];
}

export interface InitializationOptions {
  readonly selections?: Selections;
  readonly settings?: unknown;
  /** A command that the client runs to reopen its list of completions. */
  readonly suggestCommand?: string;
  /** Whether the client wants `dtk/didChangeBuilds`. */
  readonly showsBuilds?: boolean;
}

/** From the client, with `{ selections }`. */
export const SELECT = 'dtk/select';
/** From the server, with no parameters. */
export const DID_CHANGE_BUILDS = 'dtk/didChangeBuilds';

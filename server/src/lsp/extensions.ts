import type { Diagnostic, Location, Position, Range, WorkspaceEdit } from 'vscode-languageserver';
import type { PeripheralChoice } from '../features/additions/choices';
import type { Part } from '../features/additions/parts';
import type { BuildOptionList, BuildStatus } from '../features/build-status';
import type { ListedImage } from '../features/listed-images';
import type { Menu, MenuQuery, MenuRow } from '../features/menu/menu';
import type { BoardDifference } from '../features/merged-tree/difference';
import type { Setup } from '../state/picks';
import type { Refusal } from '../features/refusal';
import type { NodeSettings, PinChoice } from '../features/topology/editing/settings';
import type { Topology } from '../features/topology/topology';
import type { Examination } from '../features/doctor/doctor';
import type { FileKind } from '../project/file-kind';

export type {
  BoardDifference,
  BuildOptionList,
  BuildStatus,
  Menu,
  MenuQuery,
  MenuRow,
  Part,
  PeripheralChoice,
  Refusal,
};
export type { Place } from '../features/place';
export type * from '../features/topology/editing/settings';
export type * from '../features/topology/topology';
export type { Selection } from '../state/picks';
export type Selections = Setup['selections'];

/** Why a symbol or node is as it is. */
export interface Explanation {
  readonly title: string;
  /** Plain text. A line with a greater depth gives the reason for the one above it. */
  readonly lines: readonly { readonly text: string; readonly depth: number; readonly location?: Location }[];
  readonly help?: string;
  /** All of the above. */
  readonly markdown: string;
}

/** Text that has no part in the final tree. */
export interface DimmedRange {
  readonly range: Range;
  readonly reason: 'inactive' | 'overridden' | 'deleted';
  /** What overrides or deletes it. */
  readonly cause?: Location;
}

export interface MergedTree {
  readonly board: string;
  readonly text: string;
  /** The comments in `text` that say where something came from, and those places. */
  readonly origins: readonly { readonly range: Range; readonly location: Location }[];
  /** Where the node at the given position starts in `text`. */
  readonly line?: number;
}

export interface AllBoards {
  /** `failure` says why one could not be checked. */
  readonly targets: readonly { readonly name: string; readonly failure?: string }[];
  readonly diagnostics: readonly {
    readonly uri: string;
    readonly diagnostic: Diagnostic;
    readonly boards: readonly string[];
    /** It holds in the file's own build too, so the client has it already. */
    readonly isPublished: boolean;
  }[];
}

/** A device or a peripheral, as one edit that has been checked. */
export interface AdditionOffer {
  readonly title: string;
  readonly edit: WorkspaceEdit;
  /** These are the values that the wiring or the data sheet must confirm. */
  readonly guesses: readonly string[];
  /** These say what could not be checked. */
  readonly caveats: readonly string[];
  /** This is the C that gets the device. */
  readonly code: string;
}

/** Our additions to the protocol, as method: [parameters, result]. `docs/reference/language-server.md` describes them. */
export interface Requests {
  'dtk/build': [{ uri: string }, BuildStatus | null];
  'dtk/options': [{ uri: string }, BuildOptionList | null];
  'dtk/images': [{ uri: string }, ListedImage[] | null];
  'dtk/doctor': [{ uri: string }, Examination | null];
  'dtk/compatibles': [{ uri: string; position: Position }, { here?: string; all: string[] } | null];
  'dtk/bindingPage': [{ uri: string; compatible: string }, string | null];
  'dtk/kind': [{ uri: string }, FileKind | null];
  /** `what` names the subject. Without it, the subject is at `position`. */
  'dtk/explain': [{ uri: string; what?: string; position?: Position }, Explanation | Refusal | null];
  'dtk/menu': [{ uri: string } & MenuQuery, Menu | null];
  /** A `value` of null removes the user's lines for the symbol. */
  'dtk/setOption': [
    { uri: string; name: string; value: string | null },
    { title: string; edit: WorkspaceEdit } | Refusal | null,
  ];
  /** `bus` is a path, and keeps the parts that go on that bus. */
  'dtk/parts': [{ uri: string; query: string; bus?: string }, Part[] | null];
  'dtk/buses': [{ uri: string; compatible: string }, PeripheralChoice[] | null];
  'dtk/peripherals': [{ uri: string }, PeripheralChoice[] | Refusal | null];
  /** A blank line at `position` is removed. */
  'dtk/add': [{ uri: string; compatible: string; bus?: string; position?: Position }, AdditionOffer | Refusal | null];
  'dtk/enable': [{ uri: string; node: string; kind?: string }, AdditionOffer | Refusal | null];
  'dtk/dimmed': [{ uri: string }, DimmedRange[] | null];
  'dtk/mergedTree': [{ uri: string; position?: Position }, MergedTree | Refusal | null];
  'dtk/boardDifference': [{ uri: string }, BoardDifference | Refusal | null];
  /** How C names the node or property at a position, the best first. */
  'dtk/identifiers': [{ uri: string; position: Position }, string[] | null];
  /** It reports progress on `workDoneToken`, and can be cancelled. */
  'dtk/checkAllBoards': [{ uri: string; workDoneToken?: string | number }, AllBoards | Refusal | null];
  'dtk/topology': [{ uri: string }, Topology | Refusal | null];
  'dtk/nodeSettings': [{ uri: string; path: string }, NodeSettings | Refusal | null];
  /** A `value` of true sets a flag, false deletes the property, and null removes the user's line for it. */
  'dtk/setProperty': [
    { uri: string; path: string; name: string; value: string | boolean | null },
    { title: string; edit: WorkspaceEdit } | Refusal | null,
  ];
  /** The pins that a signal can have, or the signals that a pin can have. */
  'dtk/pinChoices': [
    { uri: string } & ({ path: string; slot: string } | { pin: string }),
    PinChoice[] | Refusal | null,
  ];
  'dtk/setPin': [
    { uri: string; path: string; slot: string; to: string },
    { title: string; edit: WorkspaceEdit } | Refusal | null,
  ];
  /** The path of the node at a position, or of the one that a reference there points to. */
  'dtk/nodeAt': [{ uri: string; position: Position }, string | null];
  'dtk/setStatus': [
    { uri: string; path: string; isEnabled: boolean },
    { title: string; edit: WorkspaceEdit } | Refusal | null,
  ];
}

export interface InitializationOptions {
  readonly selections?: Selections;
  readonly settings?: unknown;
  /** A command that the client runs to reopen its list of completions. */
  readonly suggestCommand?: string;
  /** A command of the client's that takes the parameters of `dtk/add`. A part's completion runs it. */
  readonly addCommand?: string;
  /** Whether the client wants `dtk/didChangeBuilds`. */
  readonly showsBuilds?: boolean;
  /** A command of the client's that puts its argument on the clipboard. */
  readonly copyCommand?: string;
  /** Whether the client asks `dtk/dimmed`. Any other gets that text as comments, among the semantic tokens. */
  readonly dimsText?: boolean;
}

/** From the client, with `{ selections }`. */
export const SELECT = 'dtk/select';
/** From the server, with no parameters. */
export const DID_CHANGE_BUILDS = 'dtk/didChangeBuilds';

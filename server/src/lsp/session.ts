import type { Connection, Location, WorkspaceEdit } from 'vscode-languageserver';
import type { LanguageService } from '../features/service';
import type { Fix } from '../text/edit';
import type { FileHost } from '../text/file-host';
import type { Span } from '../text/source';
import type { Client } from './client';
import { toWorkspaceEdit } from './code-actions';
import type { InitializationOptions, Refusal, Requests } from './extensions';
import { toRange } from './translate';
import type { Uris } from './uris';

/** What answering a request needs from the server. */
export interface Session {
  readonly connection: Connection;
  readonly service: LanguageService;
  readonly files: FileHost;
  readonly uris: Uris;
  readonly client: Client;
  readonly options: InitializationOptions;
  readonly version: string;
  turnTo(file: string): void;
  logFault(error: unknown): void;
  withFile<Result>(
    document: { uri: string },
    handle: (file: string) => Result | Promise<Result>,
    handleCompanion?: (file: string) => Result | Promise<Result>,
  ): Promise<Result | null>;
}

type Answerer = <Method extends keyof Requests>(
  method: Method,
  handle: (file: string, params: Requests[Method][0]) => Requests[Method][1] | Promise<Requests[Method][1]>,
) => void;

/** A C file may stand in these for the build that it is seen in. */
const ABOUT_THE_BUILD: ReadonlySet<keyof Requests> = new Set([
  'dtk/build',
  'dtk/options',
  'dtk/images',
  'dtk/doctor',
  'dtk/menu',
  'dtk/setOption',
  'dtk/explain',
  'dtk/mergedTree',
  'dtk/boardDifference',
  'dtk/topology',
  'dtk/nodeSettings',
  'dtk/setProperty',
  'dtk/pinChoices',
  'dtk/setPin',
  'dtk/setStatus',
  'dtk/parts',
  'dtk/buses',
  'dtk/peripherals',
  'dtk/add',
  'dtk/enable',
] as const);

/** Registers the handlers of our own requests. */
export function answererOf(session: Session): Answerer {
  return (method, handle) => {
    session.connection.onRequest(method, (params: Requests[typeof method][0]) =>
      session.withFile<Requests[typeof method][1] | null>(
        params,
        (file) => handle(file, params),
        (file) => {
          const anchor = ABOUT_THE_BUILD.has(method) ? session.service.companions.anchorOf(file) : undefined;
          return anchor === undefined ? null : handle(anchor, { ...params, position: undefined });
        },
      ),
    );
  };
}

export function locationOf({ uris }: Session, span: Span): Location {
  return { uri: uris.uriOf(span.source.path), range: toRange(span) };
}

/** An edit that a view asked for, for the client to apply. */
export function asOffer(session: Session, fix: Fix | Refusal): { title: string; edit: WorkspaceEdit } | Refusal {
  if ('refusal' in fix) return fix;
  const edit = toWorkspaceEdit(fix, session);
  return edit
    ? { title: fix.title, edit }
    : { refusal: 'This needs a new overlay, and the editor cannot create files.' };
}

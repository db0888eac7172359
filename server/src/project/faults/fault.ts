import path from 'node:path';
import { isWithin, relativeWithSlashes } from '../../text/paths';
import { lineOf, type Span } from '../../text/source';
import type { Unread } from '../cmake-settings';

/** What is wrong with a file that describes the workspace, a module, a board or the application. */
export interface Fault {
  readonly span: Span;
  /** Words that follow the file's name. */
  readonly complaint: string;
  readonly stopsBuild: boolean;
}

/** `top` is the folder that paths are shown relative to. */
export function describeFault({ span, complaint }: Fault, top: string | undefined): string {
  return `${shortPath(span, top)}:${lineOf(span)} ${complaint}.`;
}

/** What a broken file would have brought may be the very thing that the user's lines seem to lack. */
export function asUnread({ span }: Fault, top: string | undefined): Unread {
  return { what: `the broken ${shortPath(span, top)}`, mayDefineSymbols: true, mayChangeDevicetree: true };
}

function shortPath({ source }: Span, top: string | undefined): string {
  return top !== undefined && isWithin(source.path, top)
    ? relativeWithSlashes(top, source.path)
    : path.normalize(source.path);
}

/** A breakage is what is wrong with a file that describes the workspace, a module, a board or the application. */
import path from 'node:path';
import type { Problem } from '../../cmake/interpreter';
import { isWithin, relativeWithSlashes } from '../../text/paths';
import { lineOf, type Span } from '../../text/source';
import { EVERYTHING, type Reach, type Unread } from '../unread';

export interface Breakage {
  readonly span: Span;
  /** These words follow the file's name in a message. */
  readonly complaint: string;
  readonly stopsBuild: boolean;
  /** This is what the lost text could have changed, where that is not everything. */
  readonly reach?: Reach;
}

/** We may have misread the script, so its mistake is not said to stop the build. */
export function asBreakage({ span, message }: Problem): Breakage {
  return { span, complaint: message, stopsBuild: false };
}

/** `top` is the folder that paths are shown relative to. */
export function describeBreakage({ span, complaint }: Breakage, top: string | undefined): string {
  return `${shortPath(span, top)}:${lineOf(span)} ${complaint}${/[.?!]$/.test(complaint) ? '' : '.'}`;
}

/** What a broken file would have brought may be the very thing that the user's lines seem to lack. */
export function asUnread({ span, reach }: Breakage, top: string | undefined): Unread {
  return { what: `the broken ${shortPath(span, top)}`, ...(reach ?? EVERYTHING) };
}

/** Returns the path relative to the first of `folders` that holds the file. */
export function shortPath({ source }: Span, ...folders: (string | undefined)[]): string {
  const folder = folders.find((each) => each !== undefined && isWithin(source.path, each));
  return folder === undefined ? path.normalize(source.path) : relativeWithSlashes(folder, source.path);
}

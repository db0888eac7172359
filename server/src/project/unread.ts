/** What changes a build in a way that its plan does not follow. No finding that it might cure is an error. */
export interface Unread {
  /** Such as "line 3 of CMakeLists.txt". */
  readonly what: string;
  /** Why it is not followed, as words that can follow "which", such as "rests on $ENV{KEYS}". */
  readonly why?: string;
  /** Otherwise it can only give other values to the symbols that we know. */
  readonly mayDefineSymbols: boolean;
  readonly mayChangeDevicetree: boolean;
}

export function describeUnread({ what, why }: Unread): string {
  return why === undefined ? what : `${what}, which ${why}`;
}

/** Describes what changes a build in a way that its plan does not follow. No finding that it might cure is an error. */

/** What something that was not followed can change. It can always give other values to the symbols that we know. */
export interface Reach {
  readonly mayDefineSymbols: boolean;
  readonly mayChangeDevicetree: boolean;
}

export const EVERYTHING: Reach = { mayDefineSymbols: true, mayChangeDevicetree: true };
export const DEVICETREE: Reach = { mayDefineSymbols: false, mayChangeDevicetree: true };
export const SYMBOLS: Reach = { mayDefineSymbols: true, mayChangeDevicetree: false };
export const VALUES: Reach = { mayDefineSymbols: false, mayChangeDevicetree: false };

export interface Unread extends Reach {
  /** It reads like "line 3 of CMakeLists.txt". */
  readonly what: string;
  /** These words say why it is not followed, and can follow "which", as "rests on $ENV{KEYS}" can. */
  readonly why?: string;
}

export function describeUnread({ what, why }: Unread): string {
  return why === undefined ? what : `${what}, which ${why}`;
}

/** Gives up on one line, or past a limit on the rest of its file or on all that is left to read. */
export class BadLine extends Error {
  constructor(
    message: string,
    readonly loses: 'line' | 'file' | 'all',
  ) {
    super(message);
  }
}

export function fail(message: string, loses: BadLine['loses'] = 'line'): never {
  throw new BadLine(message, loses);
}

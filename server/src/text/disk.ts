// The only code that touches a workspace's files.
import fs from 'node:fs';
import path from 'node:path';

export interface Stat {
  /** Reading a `special` one, which is a pipe, a socket or a device, could block for ever. */
  readonly kind: 'file' | 'folder' | 'special';
  readonly size: number;
  /** It differs whenever the contents may have changed. */
  readonly stamp: string;
  /** The time is in milliseconds. */
  readonly modifiedAt?: number;
}

export interface Entry {
  readonly name: string;
  /** It is false for a link to a folder, so that walks cannot loop. */
  readonly isFolder: boolean;
  /** A disk sets this where it knows, without a `stat`, that the entry is no link to a folder. */
  readonly isPlainFile?: boolean;
}

/** What the file host needs from a file system. Whatever cannot be read counts as absent. */
export interface Disk {
  stat(file: string): Stat | undefined;
  read(file: string): Buffer | undefined;
  /** Bytes that are not UTF-8 come back as U+FFFD. It spares a buffer for each of thousands of files. */
  readUtf8(file: string): string | undefined;
  /** Reads a small file of plain UTF-8 with no `stat` first. It gives undefined for any other, or where that is unsafe. */
  peek?(file: string): string | undefined;
  list(folder: string): Entry[];
  /** Follows every link, and gives the case that the disk has. A disk that has no links need not do this. */
  realPath?(file: string): string | undefined;
  write(file: string, bytes: Buffer): void;
  /** Throws when anything at all has the new name. */
  rename(from: string, to: string): void;
}

/** Says whether a text that was read as UTF-8 shows signs of another encoding. */
export function isOtherThanUtf8(text: string): boolean {
  return text.startsWith('\uFEFF') || text.includes('\uFFFD');
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const peeked = Buffer.allocUnsafe(64 * 1024);

export const realDisk: Disk = {
  stat(file) {
    const stats = unlessUnreadable(() => fs.statSync(file, { throwIfNoEntry: false }));
    if (!stats) return undefined;
    const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'special';
    const { size, mtimeMs } = stats;
    return { kind, size, stamp: `${size} ${mtimeMs}`, modifiedAt: mtimeMs };
  },

  read: (file) => unlessUnreadable(() => fs.readFileSync(file)),

  readUtf8: (file) => unlessUnreadable(() => fs.readFileSync(file, 'utf8')),

  peek: (file) =>
    unlessUnreadable(() => {
      // A link may lead to a device. A pipe is not waited for, and reading at a position fails on one.
      const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
      try {
        const length = fs.readSync(descriptor, peeked, 0, peeked.length, 0);
        const text = length < peeked.length ? peeked.toString('utf8', 0, length) : undefined;
        return text === undefined || isOtherThanUtf8(text) ? undefined : text;
      } finally {
        fs.closeSync(descriptor);
      }
    }),

  list(folder) {
    const entries = unlessUnreadable(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
    return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory(), isPlainFile: entry.isFile() }));
  },

  realPath: (file) => unlessUnreadable(() => fs.realpathSync.native(file)),

  /** It writes through a temporary file, so that a crash leaves the old contents. Links and permissions are kept. */
  write(file, bytes) {
    const exists = fs.existsSync(file);
    const target = exists ? fs.realpathSync(file) : file;
    if (exists) fs.accessSync(target, fs.constants.W_OK);
    const temporary = path.join(path.dirname(target), `.${path.basename(target)}.${process.pid}.tmp`);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    try {
      fs.writeFileSync(temporary, bytes, { flag: 'wx' });
      if (exists) fs.chmodSync(temporary, fs.statSync(target).mode);
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  },

  rename(from, to) {
    if (fs.lstatSync(to, { throwIfNoEntry: false })) throw new Error(`${to} exists`);
    if (fs.lstatSync(from).isSymbolicLink() && path.dirname(from) !== path.dirname(to))
      throw new Error('it is a link, which might lead nowhere from another folder');
    fs.mkdirSync(path.dirname(to), { recursive: true });
    fs.renameSync(from, to);
  },
};

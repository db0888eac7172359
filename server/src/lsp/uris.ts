import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { asEditorsSpell } from '../text/paths';

const PLATFORM = { windows: path.sep === '\\' };

/** Returns undefined for a URI that names no file. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return asEditorsSpell(fileURLToPath(uri, PLATFORM));
  } catch {
    return undefined;
  }
}

/** Turns URIs into paths and back. A client gets its own spelling of a URI, since it may compare them as text. */
export class Uris {
  private readonly spellings = new Map<string, string>();
  /** This is set only for a client that can show a link beside a diagnostic. */
  rulePage: ((code: string) => string) | undefined;

  pathOf(uri: string): string | undefined {
    const file = pathOfUri(uri);
    if (file !== undefined) this.spellings.set(file, uri);
    return file;
  }

  uriOf(file: string): string {
    return this.spellings.get(asEditorsSpell(file)) ?? pathToFileURL(file, PLATFORM).href;
  }
}

import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { asEditorsSpell } from '../text/paths';

const PLATFORM = { windows: path.sep === '\\' };

/** Turns URIs into paths and back. A client gets its own spelling of a URI, since it may compare them as text. */
export class Uris {
  private readonly spellings = new Map<string, string>();
  /** This is set only for a client that can show a link beside a diagnostic. */
  rulePage: ((code: string) => string) | undefined;

  pathOf(uri: string): string | undefined {
    try {
      const file = asEditorsSpell(fileURLToPath(uri, PLATFORM));
      this.spellings.set(file, uri);
      return file;
    } catch {
      return undefined;
    }
  }

  uriOf(file: string): string {
    return this.spellings.get(asEditorsSpell(file)) ?? pathToFileURL(file, PLATFORM).href;
  }
}

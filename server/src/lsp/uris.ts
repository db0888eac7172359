import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { DEVICETREE_FILE } from '../project/file-kind';

/** Turns URIs into paths and back. A client gets its own spelling of a URI, since it may compare them as text. */
export class Uris {
  private readonly spellings = new Map<string, string>();

  pathOf(uri: string): string | undefined {
    try {
      const file = path.normalize(fileURLToPath(uri));
      this.spellings.set(file, uri);
      return file;
    } catch {
      return undefined;
    }
  }

  /** A file's kind comes from its name, whatever language the client says it has. */
  devicetreePathOf(uri: string): string | undefined {
    const file = this.pathOf(uri);
    return file !== undefined && DEVICETREE_FILE.test(file) ? file : undefined;
  }

  uriOf(file: string): string {
    return this.spellings.get(file) ?? pathToFileURL(file).href;
  }
}

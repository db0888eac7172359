import { parseYaml, type Yaml } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';

/** As much of a project file as can be read, so that a broken one costs only what depends on it. */
export function readYaml(files: FileHost, file: string): Yaml | undefined {
  const source = files.read(file);
  return source && parseYaml(source).root;
}

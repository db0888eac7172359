/** Tells which of an application's files something asks for by name: a test scenario, CMake, a script or an `#include`. */
import path from 'node:path';
import { pathsIn } from '../../text/listing';
import { lazy, memo } from '../../text/memo';
import { matchesPathEnd } from '../../text/patterns';
import type { Source } from '../../text/source';
import { DEVICETREE_FILE } from '../file-kind';
import { includedNames } from '../inference/source-search';
import type { Project } from '../project';

const SCRIPT = /^(CMakeLists\.txt|Makefile|justfile|CMake\w*Presets\.json|.*\.(cmake|ya?ml|sh|bat|ps1))$/;
const GUIDE = /^README(\.\w+)?$/i;
const FILE_NAME = /[\w.@${}+-]+\.(overlay|conf|dts[io]?|config|cfg)\b/g;
const BUILD_OPTION = /_FILE\b|OVERLAY_CONFIG|--extra-|:(conf|gen-args):/;

const namesBySource = new WeakMap<Source, readonly string[]>();

export class Mentions {
  private readonly speakers = lazy(() => {
    const { files, application = '' } = this.project;
    const near = ['', 'boards', 'socs', 'cmake', 'sysbuild'].flatMap((name) =>
      pathsIn(files, path.join(application, name)),
    );
    const speaks = (name: string): boolean => [SCRIPT, GUIDE, DEVICETREE_FILE].some((kind) => kind.test(name));
    return [
      ...near.filter((file) => speaks(path.basename(file))),
      ...files.walk(path.join(application, 'snippets'), /^snippet\.yml$|\.(overlay|dtsi)$/),
    ];
  });

  constructor(private readonly project: Project) {}

  has(file: string): boolean {
    const name = path.basename(file);
    return this.speakers().some((speaker) => {
      const source = speaker === file ? undefined : this.project.files.read(speaker);
      const names = source ? memo(namesBySource, source, () => namesIn(source)) : [];
      return names.some((each) => each === name || (each.includes('*') && matchesPathEnd(each, name)));
    });
  }
}

/** Returns the file names in a text, without their folders. A variable in a name becomes a `*`. */
function namesIn({ path: file, text }: Source): string[] {
  if (DEVICETREE_FILE.test(file)) return includedNames(text).map((name) => path.posix.basename(name));
  const lines = text.split('\n');
  const telling = GUIDE.test(path.basename(file))
    ? lines.filter((line) => BUILD_OPTION.test(line))
    : lines.map((line) => line.replace(/(^|\s)#.*/, ''));
  return telling
    .flatMap((line) => line.split(/[^\w.@${}+-]+/))
    .flatMap((word) => (word.length < 256 && word.match(FILE_NAME)) || [])
    .map((name) => name.replace(/\$\w*\{\w+\}|\$\w+/g, '*'));
}

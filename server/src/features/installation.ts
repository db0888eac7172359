/** Says where the files that ship with the product are. */
import path from 'node:path';
import type { SyntaxFiles } from '../syntax/devicetree-syntax';

export interface Installation {
  readonly bindings: string;
  /** These are the scripts and styles of the pages, which the topology's exports use too. */
  readonly pages: string;
  readonly syntax: SyntaxFiles;
  /** Returns the path of the manual's page about a rule code. */
  readonly rulePage: (code: string) => string;
}

export function installationAt(root: string): Installation {
  return {
    bindings: path.join(root, 'bindings'),
    pages: path.join(root, 'dist', 'webview'),
    rulePage: (code) => path.join(root, 'docs', 'rules', `${code}.md`),
    syntax: {
      runtime: path.join(root, 'dist', 'web-tree-sitter.wasm'),
      grammar: path.join(root, 'dist', 'tree-sitter-devicetree.wasm'),
      outlineQuery: path.join(root, 'grammars', 'queries', 'outline.scm'),
      foldsQuery: path.join(root, 'grammars', 'queries', 'folds.scm'),
    },
  };
}

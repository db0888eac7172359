// Other editors run grammars/queries on the native runtime, so it must capture what ours does.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import NativeParser from 'tree-sitter';
import nativeGrammar from 'tree-sitter-devicetree';
import { Language, Parser, Query } from 'web-tree-sitter';

const root = path.join(import.meta.dirname, '../..');
const text =
  fs.readFileSync(path.join(root, 'examples/app/boards/demo_board.overlay'), 'utf8') + '#ifdef A\n/ { };\n#endif\n';
const plain = (captures) => captures.map(({ name, node }) => [name, node.startIndex, node.endIndex]);

await Parser.init();
const grammar = await Language.load(path.join(root, 'dist/tree-sitter-devicetree.wasm'));
const native = new NativeParser();
native.setLanguage(nativeGrammar);

for (const name of fs.readdirSync(path.join(root, 'grammars/queries'))) {
  test(`${name} captures the same on both runtimes`, () => {
    const source = fs.readFileSync(path.join(root, 'grammars/queries', name), 'utf8');
    const ours = plain(new Query(grammar, source).captures(new Parser().setLanguage(grammar).parse(text).rootNode));
    assert.ok(ours.length > 10);
    assert.deepEqual(plain(new NativeParser.Query(nativeGrammar, source).captures(native.parse(text).rootNode)), ours);
  });
}

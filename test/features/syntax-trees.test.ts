import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';

test('every syntax tree is freed, since the garbage collector cannot see into WebAssembly', async (t) => {
  const { Parser, Tree } = await import('web-tree-sitter');
  const [parse, free] = [t.mock.method(Parser.prototype, 'parse'), t.mock.method(Tree.prototype, 'delete')];
  const walk = t.mock.method(Tree.prototype, 'walk');
  const { service, file, cursor } = open('#if 0\n&uart0 {\n\t‸\n};\n#endif\n');
  await service.outline(file);
  await service.folds(file);
  await service.complete(file, cursor);
  await service.devicetree.selections(file, [cursor]);
  assert.ok(parse.mock.callCount() > 0);
  assert.equal(free.mock.callCount(), parse.mock.callCount());
  assert.equal(walk.mock.callCount(), 0, 'a cursor has to be freed too');
});

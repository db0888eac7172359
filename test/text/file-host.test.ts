import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FileHost } from '../../server/src/text/file-host';
import { at, MemoryDisk, TOP } from '../fixtures/memory-disk';

const SAVED = {
  'UTF-8 with a mark': Buffer.from('\uFEFFé'),
  'UTF-16': Buffer.from('\uFEFFé', 'utf16le'),
  'big-endian UTF-16': Buffer.from('\uFEFFé', 'utf16le').swap16(),
  'Latin-1': Buffer.from('é', 'latin1'),
};
for (const [name, bytes] of Object.entries(SAVED)) {
  test(`reads ${name}, and writes it back the same`, () => {
    const disk = new MemoryDisk({ a: bytes });
    const files = new FileHost(disk);
    assert.equal(files.read(at('a')).text, 'é');
    files.setBuffer(at('a'), 'é');
    files.save(at('a'));
    assert.deepEqual(disk.read(at('a')), bytes);
  });
}

test('notices a change to anything that it was asked about', () => {
  for (const ask of [
    (files) => files.read(at('a')),
    (files) => files.scan(at('a')),
    (files) => files.isFile(at('b')),
    (files) => files.walk(TOP, /./),
  ]) {
    const disk = new MemoryDisk({ a: 'old' });
    const files = new FileHost(disk);
    ask(files);
    assert.equal(files.refresh('thorough'), false);
    for (const name of ['a', 'b']) disk.write(at(name), Buffer.from('new'));
    assert.deepEqual([files.refresh('thorough'), files.generation, files.read(at('a')).text], [true, 1, 'new']);
  }
});

test('saving an open file is no change', () => {
  const disk = new MemoryDisk({ a: 'old' });
  const files = new FileHost(disk);
  files.setBuffer(at('a'), 'new');
  disk.write(at('a'), Buffer.from('new'));
  assert.equal(files.refresh('thorough'), false);
  files.closeBuffer(at('a'));
  assert.equal(files.read(at('a')).text, 'new');
});

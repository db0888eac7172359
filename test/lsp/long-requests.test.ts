import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver';
import { BUSY_ZEPHYR } from '../fixtures/busy-workspace';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { handlersOf } from '../fixtures/requests';
import { Sitting } from '../fixtures/sitting';
import { OVERLAY } from '../fixtures/zephyr';

const TEXT = '/ { valve: valve { compatible = "acme,valve"; }; };\n&nothing { };\n';
const MAIN = 'app/src/main.c';
const ON_LABEL = { position: { line: 0, character: 5 }, newName: 'tap', query: 'v', context: {} };
const LONG = ['onRenameRequest', 'onReferences', 'onImplementation', 'onWorkspaceSymbol'];

/** The clock races, so that work gives way at every chance however fast the machine is. */
function start(t) {
  let now = 0;
  t.mock.method(performance, 'now', () => (now += 10));
  const sitting = new Sitting(new MemoryDisk(BUSY_ZEPHYR));
  sitting.type(at(OVERLAY), TEXT);
  sitting.type(at(MAIN), '');
  const cancellation = new CancellationTokenSource();
  const { ask } = handlersOf(sitting);
  return {
    sitting,
    cancellation,
    /** Does something on a later turn of the event loop, as a message from the client would. */
    async askWhile(name: string, meanwhile: () => void) {
      await ask('onHover', at(OVERLAY), ON_LABEL);
      setImmediate(meanwhile);
      return ask(name, at(OVERLAY), ON_LABEL, cancellation.token);
    },
  };
}

for (const name of LONG) {
  test(`${name} ends when it is cancelled, or an edit overtakes it`, async (t) => {
    const { sitting, cancellation, askWhile } = start(t);
    const edit = () => sitting.type(at(OVERLAY), `${TEXT}\n`);
    await assert.rejects(askWhile(name, edit), { code: LSPErrorCodes.ContentModified });
    await assert.rejects(
      askWhile(name, () => cancellation.cancel()),
      { code: LSPErrorCodes.RequestCancelled },
    );
  });
}

test('a rename outlasts typing in C, the opening of a file and a change on disk', async (t) => {
  const { sitting, askWhile } = start(t);
  const { changes } = await askWhile('onRenameRequest', () => {
    sitting.type(at(MAIN), 'int a;');
    sitting.type(at('app/prj.conf'), BUSY_ZEPHYR['app/prj.conf']);
    sitting.disk.write(at('app/boards/tongs.overlay'), Buffer.from('#include "anvil.overlay"\n&valve { };'));
    sitting.noticeDisk();
  });
  assert.deepEqual(
    Object.keys(changes).map((uri) => uri.split('/').at(-1)),
    ['anvil.overlay', 'tongs.overlay'],
  );
});

test('the check of all boards starts again after an edit, and reports on the new text', async (t) => {
  const { sitting, askWhile } = start(t);
  const { diagnostics } = await askWhile('dtk/checkAllBoards', () => sitting.type(at(OVERLAY), `\n\n${TEXT}`));
  const lines = diagnostics.flatMap(({ diagnostic: { code, range } }) =>
    code === 'undefined-label' ? range.start.line : [],
  );
  assert.deepEqual([...new Set(lines)], [3]);
});

test('a change on disk starts the check again, but not for ever', async (t) => {
  const { sitting, askWhile } = start(t);
  const { targets } = await askWhile('dtk/checkAllBoards', () => sitting.files.generation++);
  assert.deepEqual(
    targets.map(({ name }) => name),
    ['anvil/a1', 'tongs/a1'],
  );
  let isOver = false;
  const keepChanging = () => void (isOver || (sitting.files.generation++, setImmediate(keepChanging)));
  const answer = await askWhile('dtk/checkAllBoards', keepChanging).finally(() => (isOver = true));
  assert.match(answer.refusal, /kept changing/);
});

test('a completion that is cancelled while Kconfig is read is not worked out', async () => {
  const sitting = new Sitting(new MemoryDisk(BUSY_ZEPHYR));
  const file = at('app/prj.conf');
  sitting.type(file, 'CONFIG_');
  const { ask } = handlersOf(sitting);
  const [cancellation, params] = [new CancellationTokenSource(), { position: { line: 0, character: 7 } }];
  const answers = [ask('onCompletion', file, params, cancellation.token), ask('onCompletion', file, params)];
  cancellation.cancel();
  assert.equal(await answers[0], null);
  assert.ok((await answers[1]).items.length > 0);
});

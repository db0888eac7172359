import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerAllBoards } from '../../server/src/lsp/all-boards';
import { open } from '../fixtures/editor';

/** A real server cannot be made to notice a change at a chosen moment. */
function checkWithChanges(changes) {
  const { service, files, file } = open('/ { };');
  let answer;
  const connection = {
    onRequest: (_, handler) => (answer = handler),
    sendProgress: () => changes-- > 0 && files.generation++,
  };
  answerAllBoards({ connection, service, files, withFile: (_, handle) => handle(file) });
  return answer({ workDoneToken: 'mine' }, {});
}

test('a change on disk starts the check again, but not for ever', async () => {
  assert.deepEqual((await checkWithChanges(1)).targets, [{ name: 'anvil/a1', failure: undefined }]);
  assert.match((await checkWithChanges(Infinity)).refusal, /kept changing/);
});

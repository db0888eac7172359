import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MODEST_CLIENT } from '../fixtures/capabilities';
import { startServer } from '../fixtures/lsp-client';

const OVERLAY = 'valves/sample/boards/anvil.overlay';
const moduleWith = (description) => `
--- ${OVERLAY}
/ { valve { compatible = "acme,valve"; turns = <3>; }; };
--- valves/sample/prj.conf
--- valves/zephyr/module.yml
${description}`;
const WITH_ROOT = 'build: { settings: { dts_root: . } }';

async function writeBindingAction(t, description, window = {}) {
  const capabilities = { ...MODEST_CLIENT, window, workspace: { workspaceEdit: { resourceOperations: ['create'] } } };
  const server = await startServer(t, moduleWith(description), { capabilities });
  await server.open(OVERLAY);
  const [{ range }] = await server.diagnostics(OVERLAY, 'unknown-compatible');
  const actions = await server.ask('textDocument/codeAction', OVERLAY, { range, context: { diagnostics: [] } });
  return { server, action: actions.find(({ title }) => title.startsWith('Write a binding')) };
}

test("a module's first binding goes into its dts_root, and is opened", { timeout: 60_000 }, async (t) => {
  const { server, action } = await writeBindingAction(t, WITH_ROOT, { showDocument: { support: true } });
  const uri = server.uriOf('valves/dts/bindings/acme,valve.yaml');
  assert.equal(decodeURIComponent(action.edit.documentChanges[0].uri), decodeURIComponent(uri));
  const shown = [];
  server.connection.onRequest('window/showDocument', (params) => ({ success: shown.push(params.uri) > 0 }));
  await server.connection.sendRequest('workspace/executeCommand', action.command);
  assert.deepEqual(shown, [action.edit.documentChanges[0].uri]);
});

test('with no dts_root it goes into the application, where the build finds it', { timeout: 60_000 }, async (t) => {
  const { action } = await writeBindingAction(t, 'name: valves');
  assert.match(action.edit.documentChanges[0].uri, /valves\/sample\/dts\/bindings\/acme/);
  assert.equal(action.command, undefined);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { expectDiagnostics } from '../fixtures/editor';

const fixesFor = (description) =>
  expectDiagnostics(
    'unknown-compatible',
    `--- valves/sample/boards/anvil.overlay
/ { valve { compatible = "acme,valve"; }; };
//                       ^^^^^^^^^^^^ warning: valve.yaml has it, but is not read
--- valves/sample/prj.conf
--- valves/dts/bindings/flow/valve.yaml
compatible: "acme,valve"
--- valves/zephyr/module.yml
${description}`,
  ).found[0].fixes();

test("a binding that a module's description leaves out is named, and the fix adds the root", () => {
  const fixed = (description) => {
    const [{ edits }, ...others] = fixesFor(description);
    assert.deepEqual(others, []);
    return applyEdits(edits[0].span.source.text, edits).trimEnd();
  };
  assert.equal(fixed('name: valves'), 'build:\n  settings:\n    dts_root: .\nname: valves');
  assert.equal(fixed('build:\n  cmake: .'), 'build:\n  settings:\n    dts_root: .\n  cmake: .');
  assert.equal(
    fixed('build:\n  settings:\n    board_root: .'),
    'build:\n  settings:\n    dts_root: .\n    board_root: .',
  );
  assert.deepEqual(fixesFor('build: { cmake: . }'), []);
});

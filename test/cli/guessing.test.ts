import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { realWorkspace } from '../fixtures/real-folder';

// A look at the board's own folder misses this one.
const EXTENDED = `
  --- app/prj.conf
  --- zephyr/boards/other/additions/board.yml
  board:
    extend: anvil
    variants:
      - name: heavy
        qualifier: a1
  --- zephyr/boards/other/additions/anvil_a1_heavy.dts
  #include "../../acme/anvil/anvil.dts"
  --- zephyr/boards/other/additions/anvil_a1_defconfig
  CONFIG_EXTENDED=y
  --- app/Kconfig
  config EXTENDED
  	bool "Extended"
`;

test('a wrong guess at the board changes no result, and refuses no target', (t) => {
  const { top } = realWorkspace(t, EXTENDED);
  const { stdout } = dtk(top, 'config app --board anvil/a1');
  assert.deepEqual(stdout.match(/.*CONFIG_EXTENDED.*/g), ['CONFIG_EXTENDED=y']);
  assert.notEqual(dtk(top, 'check app --board anvil/a1/heavy').status, 2);
  assert.match(dtk(top, 'check app --board anvil/a1/light').stderr, /heavy/);
});

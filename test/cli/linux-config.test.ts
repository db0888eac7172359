import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { DTS, KERNEL_TEXT } from '../fixtures/kernel-tree';
import { realWorkspace } from '../fixtures/real-folder';

test("the kernel's configuration is refused, with the reason", (t) => {
  const { top } = realWorkspace(t, KERNEL_TEXT);
  for (const line of [`config ${DTS}/ore-cart.dts`, 'config linux/Kconfig', 'explain linux/Kconfig CONFIG_MODULES']) {
    const { status, stderr } = dtk(top, line);
    assert.deepEqual([status, /depends on its compiler/.test(stderr)], [2, true], line);
  }
});

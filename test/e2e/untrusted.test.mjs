import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { startWorkbench } from './workbench.mjs';

test('outside a workspace, the list of boards offers to locate Zephyr', async (t) => {
  const top = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-freestanding-'));
  const [application, workspace] = [path.join(top, 'app'), path.join(top, 'sdk')];
  fs.cpSync(path.join(import.meta.dirname, '../../examples'), path.join(workspace, 'zephyr'), { recursive: true });
  fs.writeFileSync(path.join(workspace, 'zephyr/VERSION'), 'VERSION_MAJOR = 4\nVERSION_MINOR = 2\nPATCHLEVEL = 0\n');
  fs.mkdirSync(path.join(application, 'boards'), { recursive: true });
  for (const name of ['prj.conf', 'boards/demo_board.overlay']) fs.writeFileSync(path.join(application, name), '');
  const code = await startWorkbench(application);
  t.after(async () => {
    await code.stop();
    fs.rmSync(top, { recursive: true });
  });

  await code.open('boards/demo_board.overlay');
  await code.statusItem.getByText('Select a board').click();
  await code.choose('Locate');
  await code.page
    .locator('.quick-input-list .monaco-list-row', { hasText: '..' })
    .filter({ hasNotText: 'Locate' })
    .waitFor();
  await code.page.locator('.quick-input-box input').fill(workspace + path.sep);
  await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'zephyr' }).waitFor();
  await code.page.keyboard.press('Enter');
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
});

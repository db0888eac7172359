/** Asks for Zephyr's folder, or that of its workspace, and keeps it in the setting. */
import * as vscode from 'vscode';
import { warn } from './notify';

export async function locateZephyr(): Promise<void> {
  const options = { title: "Zephyr's folder, or its west workspace", canSelectFiles: false, canSelectFolders: true };
  const [chosen] = (await vscode.window.showOpenDialog(options)) ?? [];
  if (!chosen) return;
  for (const folder of [chosen, vscode.Uri.joinPath(chosen, 'zephyr')]) {
    if (!(await isZephyr(folder))) continue;
    // As a user setting it would also take the place of the Zephyr of every other workspace.
    const { Workspace, Global } = vscode.ConfigurationTarget;
    const target = vscode.workspace.workspaceFolders ? Workspace : Global;
    return vscode.workspace.getConfiguration('dtk').update('zephyrBase', folder.fsPath, target);
  }
  warn("That folder is not Zephyr's, which has the files Kconfig.zephyr and VERSION.");
}

async function isZephyr(folder: vscode.Uri): Promise<boolean> {
  const found = await Promise.allSettled(
    ['Kconfig.zephyr', 'VERSION'].map((name) => vscode.workspace.fs.stat(vscode.Uri.joinPath(folder, name))),
  );
  return found.every(({ status }) => status === 'fulfilled');
}

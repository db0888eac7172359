/** Shows notifications whose text may come from a workspace. */
import * as vscode from 'vscode';
import { withoutLinks } from './plain-text';

export function inform(text: string): void {
  void vscode.window.showInformationMessage(withoutLinks(text));
}

export function warn(text: string): void {
  void vscode.window.showWarningMessage(withoutLinks(text));
}

/** Says which files the extension serves. */
import * as vscode from 'vscode';

// By name and not by language, since another extension may have claimed these files.
export const DEVICETREE_FILES = { scheme: 'file', pattern: '**/*.{dts,dtsi,overlay,dtso,keymap}' };
export const KCONFIG_FILES = { scheme: 'file', pattern: '**/{Kconfig,Kconfig.*,Kconfig_*,Kconfig-*}' };
export const FRAGMENT_FILES = { scheme: 'file', pattern: '**/{*.conf,*defconfig,configs/*.config}' };

export const C_FILES = { scheme: 'file', pattern: '**/*.{c,h,cc,hh,cpp,hpp,cxx,hxx}' };
export const BINDING_FILES = {
  scheme: 'file',
  pattern: '**/{dts/bindings,devicetree/bindings,upstream/Bindings}/**/*.{yaml,yml}',
};
export const LAYOUT_FILES = { scheme: 'file', pattern: '**/pm_*.yml' };

/** These files may be in our languages. Only the server can tell whether a `.conf` is Zephyr's. */
export const OWN_FILES = [DEVICETREE_FILES, KCONFIG_FILES, FRAGMENT_FILES];

/** These files may have a build. */
export const SOURCE_FILES = [...OWN_FILES, C_FILES];

export const WATCHED_FILES =
  '**/{*.dts,*.dtsi,*.overlay,*.dtso,*.keymap,*.h,*.yaml,*.yml,*.conf,*.config,*defconfig,Kconfig,Kconfig.*,Kconfig_*,Kconfig-*}';

export function isAmong(files: vscode.DocumentSelector, document: vscode.TextDocument): boolean {
  return vscode.languages.match(files, document) > 0;
}

export function activeEditorAmong(files: vscode.DocumentSelector): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isAmong(files, editor.document) ? editor : undefined;
}

import type { ServerCapabilities } from 'vscode-languageserver';
import type { Session } from './session';

export const FORMATTING_CAPABILITIES: ServerCapabilities = {};

export function answerFormatting(session: Session): void {
  void session;
}

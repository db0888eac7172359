import { ErrorCodes, ResponseError, type LanguageClient } from 'vscode-languageclient/node';
import type { Requests } from '../../server/src/lsp/extensions';

const SERVER_GONE: readonly number[] = [
  ErrorCodes.ConnectionInactive,
  ErrorCodes.PendingResponseRejected,
  ErrorCodes.MessageWriteError,
];

export async function request<Method extends keyof Requests>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method][0],
): Promise<Requests[Method][1]> {
  try {
    return await client.sendRequest(method, params);
  } catch (error) {
    throw isServerGone(error) ? new Error('The language server has stopped.') : error;
  }
}

export function isServerGone(error: unknown): boolean {
  return error instanceof ResponseError && SERVER_GONE.includes(error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

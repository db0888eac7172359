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
    const isGone = error instanceof ResponseError && SERVER_GONE.includes(error.code);
    throw isGone ? new Error('The language server has stopped.') : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

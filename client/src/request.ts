/** Sends our own requests to the server, and fails plainly when it has stopped. */
import { ErrorCodes, ResponseError, State, type Disposable, type LanguageClient } from 'vscode-languageclient/node';
import type { Requests } from '../../server/src/lsp/extensions';

const STOPPED = 'The language server has stopped.';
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
  let watch: Disposable | undefined;
  // A request that is being written as the server dies is never answered, and would hold up its view for good.
  const stopped = new Promise<never>((_, reject) => {
    watch = client.onDidChangeState(
      ({ newState }) => (newState === State.Stopped || newState === State.StartFailed) && reject(new Error(STOPPED)),
    );
  });
  try {
    return await Promise.race([client.sendRequest<Requests[Method][1]>(method, params), stopped]);
  } catch (error) {
    throw isServerGone(error) || !client.isRunning() ? new Error(STOPPED) : error;
  } finally {
    watch?.dispose();
  }
}

export function isServerGone(error: unknown): boolean {
  return error instanceof ResponseError && SERVER_GONE.includes(error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

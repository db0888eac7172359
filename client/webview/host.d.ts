/** Given by VS Code, once, to the script of a webview. */
declare function acquireVsCodeApi<Message>(): { postMessage(message: Message): void };

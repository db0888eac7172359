/** Given by VS Code, once, to the script of a webview. The state outlives a reload of the window. */
declare function acquireVsCodeApi<Message, State = never>(): {
  postMessage(message: Message): void;
  getState(): State | undefined;
  setState(state: State): void;
};

/** From `elk.js`, which the topology's page loads before its own script. */
declare const ELK: typeof import('elkjs/lib/elk-api').default;

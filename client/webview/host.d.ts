/** Declares what a page gets from the editor that shows it. */
/** VS Code gives this to the script of a webview, which may call it once. The state outlives a reload of the window. */
declare function acquireVsCodeApi<Message, State = never>(): {
  postMessage(message: Message): void;
  getState(): State | undefined;
  setState(state: State): void;
};

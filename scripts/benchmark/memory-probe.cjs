// Loaded into the server under test. It answers each message with the memory that is left after collecting garbage.
process.on('message', () => {
  globalThis.gc();
  globalThis.gc();
  // The second figure holds tree-sitter's WASM memory.
  const { heapUsed, external } = process.memoryUsage();
  process.send((heapUsed + external) / 2 ** 20);
});

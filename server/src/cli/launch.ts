// The entry point of `dtk`. It runs the program, which is a bundle of its own so that its compiled code can be kept.
import path from 'node:path';
import { runWithCodeCache } from './code-cache';

/** By then a language server has given its first diagnostics, and has usually read Kconfig. */
const START_MS = 2000;

const isServer = process.argv[2] === 'lsp';
const updateCache = runWithCodeCache(path.join(__dirname, 'main.js'), isServer ? 'lsp.cache' : 'cli.cache', require);
if (isServer) setTimeout(updateCache, START_MS).unref();
else process.once('exit', updateCache);

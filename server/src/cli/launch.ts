// The entry point of `dtk`. It runs the program, which is a bundle of its own so that its compiled code can be kept.
import path from 'node:path';
import { SearchThread } from '../text/search-thread';
import { requireWithCodeCache } from './code-cache';
import type * as Program from './main';

/** By then a language server has given its first diagnostics, and has usually read Kconfig. */
const START_MS = 2000;
const READS_BUILDS = /^(lsp|check|config|tree|topology)$/;

const [, , command = ''] = process.argv;
const thread = new SearchThread(path.join(__dirname, 'search-worker.js'));
// It starts while the program is loaded. Once V8's flags have changed, that would take twice as long.
if (READS_BUILDS.test(command)) thread.warmUp();

const cacheName = command === 'lsp' ? 'lsp.cache' : 'cli.cache';
const { program, updateCache } = requireWithCodeCache(path.join(__dirname, 'main.js'), cacheName);
if (command === 'lsp') setTimeout(updateCache, START_MS).unref();
else process.once('exit', updateCache);
(program as typeof Program).main(thread);

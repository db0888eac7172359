// One board of a kernel tree, with the core schemas of the installed dt-schema.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { DTK, EDITS, median, run, startServer, timed } from './timing.mjs';

export async function linuxRound(file) {
  const cold = await timed(() => run([process.execPath, DTK, 'check', file]));
  const uri = pathToFileURL(file).href;
  const original = fs.readFileSync(file, 'utf8');
  const { diagnosticsAfter, stop } = await startServer(uri);
  await diagnosticsAfter('textDocument/didOpen', { textDocument: { uri, languageId: '', version: 1, text: original } });
  const edits = [];
  for (let count = 0; count < EDITS; count++) {
    const text = `${original}\n/ { clock-${count} { compatible = "fixed-clock"; #clock-cells = <0>; }; };\n`;
    const change = { textDocument: { uri, version: count + 2 }, contentChanges: [{ text }] };
    edits.push(await timed(() => diagnosticsAfter('textDocument/didChange', change)));
  }
  stop();
  return { 'dtk check, cold': cold, 'edit to diagnostics': median(edits) };
}

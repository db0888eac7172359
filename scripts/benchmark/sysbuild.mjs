// The first diagnostics of an application with sysbuild, beside those of the same one without.
import fs from 'node:fs';
import path from 'node:path';
import { startEditor } from './editor.mjs';
import { overlayIn, overlayText } from './overlay.mjs';
import { medianRound, printRatios, timed } from './timing.mjs';

export async function sysbuild({ application, board }) {
  const conf = path.join(application, 'prj.conf');
  for (const [file, text] of [
    [overlayIn(application), overlayText(1, 0)],
    [conf, fs.readFileSync(conf, 'utf8')],
  ]) {
    const start = async (sysbuild) => {
      const editor = await startEditor(file, { [application]: { board, sysbuild } });
      return timed(() => editor.open(text)).finally(editor.stop);
    };
    const round = async () => ({ 'without sysbuild': await start(false), 'with sysbuild': await start(true) });
    printRatios(`${path.basename(file)}, open to diagnostics`, await medianRound(round));
  }
}

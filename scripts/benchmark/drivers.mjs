// Reading the drivers: from the command line beside a whole build, and after an edit beside its other diagnostics.
import { setTimeout as pause } from 'node:timers/promises';
import { startEditor } from './editor.mjs';
import { overlayIn } from './overlay.mjs';
import { DTK, EDITS, median, medianRound, printRatios, run, timed, timedReference } from './timing.mjs';

/** Only the console's driver can tell that this is a mistake. */
const WITHOUT_CONSOLE = '/ {\n\tchosen {\n\t\t/delete-property/ zephyr,console;\n\t};\n};\n';
const WITH_CONSOLE = '/ {\n\tchosen {\n\t};\n};\n';
const ROUNDS = 3;

const isFromDriver = ({ relatedInformation = [] }) =>
  relatedInformation.some(({ location }) => /\.c$/.test(location.uri));

export async function drivers({ application, board, reference }) {
  const round = async () => ({
    ...(await timedReference(reference)),
    'dtk check, cold': await timed(() => run([process.execPath, DTK, 'check', application, '--board', board])),
  });
  printRatios('Drivers, from the command line', await medianRound(round, ROUNDS));

  const editor = await startEditor(overlayIn(application), { [application]: { board } });
  const reported = () => editor.published((diagnostics) => diagnostics.some(isFromDriver));
  await Promise.all([reported(), editor.open(WITHOUT_CONSOLE)]);
  const [others, ofDrivers] = [[], []];
  for (let count = 0; count < EDITS; count++) {
    await editor.edit(WITH_CONSOLE);
    await pause(500);
    const late = timed(reported);
    others.push(await timed(() => editor.edit(WITHOUT_CONSOLE)));
    ofDrivers.push(await late);
  }
  await editor.stop();
  printRatios('Drivers, after an edit', { 'other diagnostics': median(others), "the driver's": median(ofDrivers) });
}

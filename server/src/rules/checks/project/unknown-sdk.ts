/** Says once that the stock board does not come out right, in place of all the errors that would follow from that. */
import { related, type Rule } from '../../rule';
import { topsOf, type ProjectContext } from './context';

const LEFT_OUT = {
  devicetree: 'Kconfig, and what rests on that part of the devicetree, are not checked',
  kconfig: 'Kconfig options are not checked',
  'some-values': 'The options that rest on it are not checked',
};

export const unknownSdk: Rule<ProjectContext> = {
  code: 'unknown-sdk',
  explanation:
    "A vendor's board with an empty application does not come out right, as may happen with a release or an SDK that is newer " +
    'than dtk. Nothing that rests on it is judged.',
  *check({ snapshot, flaw, isShown }) {
    if (!flaw || flaw.module) return;
    const { board, zephyr, absentProjects } = snapshot.plan;
    if (flaw.isUnsupported) {
      const message = `The board has no .dts for ${board}, and selects no SoC for it. Name another of its targets.`;
      return yield { severity: 'warning', message, places: topsOf(snapshot, isShown) };
    }
    const where = flaw.span ? `${snapshot.describe(flaw.span)}: ` : '';
    const cure =
      absentProjects.length > 0 && flaw.spoils !== 'some-values' ? 'If west update does not cure this, ' : '';
    yield {
      severity: 'warning',
      message:
        `dtk cannot work out ${board} by itself in Zephyr ${zephyr?.version.join('.')}, whatever your files say. ${where}${flaw.message} ` +
        `${LEFT_OUT[flaw.spoils]}. ${cure}${cure ? 'p' : 'P'}lease report it with the output of dtk doctor.`,
      places: topsOf(snapshot, isShown),
      related: related(flaw.span, 'This does not come out right'),
    };
  },
};

/** The real build stops too, so this is an error. It goes by the code of what the absent module first causes. */
export const absentModule: Rule<ProjectContext> = {
  code: 'include-not-found',
  explanation: 'The board needs a module that the workspace lacks. The report names the `west update` that brings it.',
  *check({ snapshot, flaw, isShown }) {
    if (!flaw?.module) return;
    const { name, advice } = flaw.module;
    yield {
      severity: 'error',
      message: `${snapshot.plan.board} needs the module ${name}, which this workspace lacks: ${advice}. Until then, most of this build is not checked.`,
      places: [...topsOf(snapshot, isShown), flaw.span],
      related: related(flaw.span, `The build stops here: ${flaw.message}`),
    };
  },
};

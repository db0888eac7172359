/** `dtk check`: finds what kind of path it was given, checks it, and prints the report. */
import { isCompiled } from '../c/compiled-files';
import { orRefusal, PlanError } from '../project/plan';
import { beyond, checkOtherImages } from '../rules/other-images';
import { readProgram } from '../program/programs';
import type { DiagnoseOptions } from '../rules/diagnose';
import { cFilesFor, diagnoseWithCode } from '../rules/diagnose-file';
import { leftOutOf } from '../rules/left-out';
import { SEVERITIES } from '../rules/rule';
import { finished } from '../text/pace';
import { checkEveryBoard } from './all-boards';
import { refuseOtherFolders } from './application-folder';
import { checkerOfBinding } from './binding-file';
import { BUILD_FLAGS, chooseBuild, noteBoard, onePath, optionsFrom, type Flags } from './build-options';
import { applicationOfCFile } from './c-file';
import { displayPath, oneOf, parse, type Command, type Shell } from './command';
import { checkerOfFirmware } from './firmware-folder';
import { fixAndSave } from './fix';
import { withGuesses } from './guessing';
import { checkerOfLayout } from './layout-file';
import { reportOnOldBoard } from './old-board';
import { asGithubCommands } from './reports/github';
import { asJson } from './reports/json';
import { repositoryOf, type Report } from './reports/report';
import { asSarif } from './reports/sarif';
import { asText } from './reports/text';
import { severitiesFrom } from './rule-flags';

export const check: Command = (args, shell) => {
  const { values, positionals } = parse(args, {
    ...BUILD_FLAGS,
    format: { type: 'string' },
    fix: { type: 'boolean' },
    'all-files': { type: 'boolean' },
    'all-boards': { type: 'boolean' },
    rule: { type: 'string', multiple: true },
    'fail-on': { type: 'string' },
  });
  const format = oneOf(values.format, ['text', 'json', 'sarif', 'github']);
  const failing = SEVERITIES.slice(0, SEVERITIES.indexOf(oneOf(values['fail-on'], SEVERITIES, '--fail-on')) + 1);
  const severities = severitiesFrom(values.rule ?? []);
  const target = onePath(positionals, shell);
  refuseOtherFolders(target, shell);
  const faults: string[] = [];
  const options: DiagnoseOptions = {
    isShown: (file) => values['all-files'] === true || file === target,
    severities,
    onFault: (error) => faults.push((error instanceof Error && error.stack) || String(error)),
  };
  const run = untilFilesChange(
    shell,
    checkerOfFirmware(target, values, options, shell) ??
      (values['all-boards']
        ? () => checkEveryBoard(target, values, options, shell)
        : checkerOfOneBuild(target, values, options, shell)),
  );
  if (values.fix) fixAndSave(() => [...run().diagnostics], shell);

  const report = run();
  const failures = (report.targets ?? []).filter(({ failure }) => failure !== undefined);
  for (const { name, failure } of failures) shell.note(`dtk: ${name} could not be checked: ${failure}`);
  const [fault] = faults;
  if (fault !== undefined)
    shell.note(`dtk: not everything was checked. This is a fault in dtk, not in your files.\n${fault}`);
  const printers = {
    text: () => asText(report, shell),
    json: () => asJson(report),
    sarif: () => asSarif(report, repositoryOf(target, shell), shell),
    github: () => asGithubCommands(report, repositoryOf(target, shell)),
  };
  shell.print(printers[format]());
  if (failures.length > 0 || fault !== undefined) return 2;
  return report.diagnostics.some(({ severity }) => failing.includes(severity)) ? 1 : 0;
};

function checkerOfOneBuild(target: string, flags: Flags, options: DiagnoseOptions, shell: Shell): () => Report {
  const picked = optionsFrom(flags, shell);
  const ofCompanion =
    checkerOfBinding(target, picked, options, shell) ?? checkerOfLayout(target, picked, options, shell);
  if (ofCompanion) return () => ({ diagnostics: ofCompanion() });
  const owner = applicationOfCFile(target, shell);
  const choose = (): ReturnType<typeof chooseBuild> => chooseBuild(owner ?? target, flags, shell);
  const chosen = orRefusal(() =>
    withGuesses(shell.files, () => {
      const first = choose();
      first.build.kconfig.read();
      return first;
    }),
  );
  if (chosen instanceof PlanError) {
    const ofOldBoard = reportOnOldBoard(owner ?? target, picked.board, options, shell);
    if (!ofOldBoard) throw chosen;
    return () => ofOldBoard;
  }
  let choice = chosen;
  let { generation } = shell.files;
  noteBoard(choice, shell);
  return () => {
    // A fix that creates an overlay changes the build's inputs.
    if (generation !== shell.files.generation) [choice, generation] = [choose(), shell.files.generation];
    choice.build.kconfig.read();
    finished(readProgram(choice.build));
    if (owner !== undefined && choice.build.plan.board !== undefined && !isCompiled(choice.build, target))
      shell.note(
        `${displayPath(shell, target)} is not sure to be compiled in this build, so only the build was checked.`,
      );
    const diagnostics = diagnoseWithCode(choice, cFilesFor(choice, target), options);
    const leftOut = leftOutOf(choice, diagnostics);
    if (!shell.files.isFolder(target) || flags.domain !== undefined) return { diagnostics, leftOut };
    const others = finished(checkOtherImages(choice.builds, choice, options));
    return {
      diagnostics: [...diagnostics, ...beyond(diagnostics, others.diagnostics)],
      leftOut: [...leftOut, ...others.leftOut],
    };
  };
}

/** Fixing asks again and again, and with many boards each answer takes long. */
function untilFilesChange({ files }: Shell, check: () => Report): () => Report {
  let last: { state: unknown[]; report: Report } | undefined;
  return () => {
    const state = [files.generation, ...files.openPaths.map((file) => files.read(file))];
    const isSame = last?.state.length === state.length && last.state.every((each, index) => each === state[index]);
    if (!last || !isSame) last = { state, report: check() };
    return last.report;
  };
}

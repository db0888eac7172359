import { placeOf } from '../features/place';
import { diagnose, type Diagnostic } from '../rules/diagnose';
import { countOf } from '../text/phrases';
import type { Span } from '../text/source';
import { BUILD_FLAGS, chooseBuild, noteBoard, onePath } from './build-options';
import { displayPath, oneOf, parse, printable, type Command, type Shell } from './command';
import { fixAndSave } from './fix';

export const check: Command = (args, shell) => {
  const { values, positionals } = parse(args, {
    ...BUILD_FLAGS,
    format: { type: 'string' },
    fix: { type: 'boolean' },
    'all-files': { type: 'boolean' },
  });
  const format = oneOf(values.format, ['text', 'json']);
  const target = onePath(positionals, shell);
  let choice = chooseBuild(target, values, shell);
  let { generation } = shell.files;
  noteBoard(choice, shell);
  const run = (): Diagnostic[] => {
    // A fix that creates an overlay changes the build's inputs.
    if (generation !== shell.files.generation)
      [choice, generation] = [chooseBuild(target, values, shell), shell.files.generation];
    choice.build.kconfig.read();
    return diagnose(choice, { isShown: (file) => values['all-files'] === true || file === target });
  };
  if (values.fix) fixAndSave(run, shell);
  const diagnostics = run();
  shell.print(format === 'json' ? asJson(diagnostics) : printable(asText(diagnostics, shell)));
  return diagnostics.some(({ severity }) => severity === 'error') ? 1 : 0;
};

function asJson(diagnostics: readonly Diagnostic[]): string {
  const plain = diagnostics.map(({ span, severity, code, message, node, binding, related }) => ({
    ...placeOf(span),
    severity,
    code,
    message,
    node,
    binding,
    related: related.map((each) => ({ ...placeOf(each.span), message: each.message })),
  }));
  return `${JSON.stringify({ diagnostics: plain }, undefined, 2)}\n`;
}

function asText(diagnostics: readonly Diagnostic[], shell: Shell): string {
  const place = (span: Span): string => {
    const { file, line, column } = placeOf(span);
    return `${displayPath(shell, file)}:${line}:${column}`;
  };
  const lines = diagnostics.flatMap(({ span, severity, code, message, related }) => [
    `${place(span)}: ${severity}: ${message} [${code}]`,
    ...related.map((each) => `    ${place(each.span)}: ${each.message}`),
  ]);
  const count = (severity: string): string =>
    countOf(diagnostics.filter((each) => each.severity === severity).length, severity);
  const fixable = diagnostics.filter((each) => each.fixes().some((fix) => fix.isPreferred)).length;
  const summary = diagnostics.length === 0 ? 'No problems found.' : `${count('error')}, ${count('warning')}.`;
  return [...lines, fixable > 0 ? `${summary} --fix would mend ${fixable}.` : summary, ''].join('\n');
}

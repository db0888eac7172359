/** Prints a report for a terminal. */
import type { Severity } from '../../rules/rule';
import type { Span } from '../../text/source';
import { displayPlace, printable, type Shell } from '../command';
import { excerptOf } from './excerpt';
import { boardsSentence, summaryOf, type Report } from './report';

const STYLES = { error: '1;31', warning: '1;33', info: '1;36', hint: '1;36', strong: '1', faint: '2' } as const;

type Paint = (style: keyof typeof STYLES | undefined, text: string) => string;

/** Programs match each diagnostic's first line, `file:line:column: severity: message [code]`. The rest is indented. */
export function asText(report: Report, shell: Shell): string {
  const paint: Paint = (style, text) => {
    const line = printable(text).replaceAll('\n', '\\n');
    return style && shell.hasColour ? `\x1b[${STYLES[style]}m${line}\x1b[0m` : line;
  };
  const lines = report.diagnostics.flatMap((diagnostic) => {
    const { span, severity, code, message, related } = diagnostic;
    const notes = [
      boardsSentence(diagnostic, report) ?? [],
      related.map((each) => `${displayPlace(shell, each.span)}: ${each.message}`),
    ];
    const place = paint('strong', `${displayPlace(shell, span)}:`);
    return [
      `${place} ${paint(severity, `${severity}:`)} ${paint(undefined, message)} ${paint('faint', `[${code}]`)}`,
      ...excerptLines(span, severity, paint),
      ...notes.flat().map((note) => `    ${paint(undefined, note)}`),
      '',
    ];
  });
  const fixable = report.diagnostics.filter((each) => each.fixes().some((fix) => fix.isPreferred)).length;
  const summary = summaryOf(report) + (fixable > 0 ? ` --fix would mend ${fixable}.` : '');
  return [...lines, summary, ...(report.leftOut ?? []).map((each) => `    ${paint(undefined, each)}`), ''].join('\n');
}

function excerptLines(span: Span, severity: Severity, paint: Paint): string[] {
  const lines = excerptOf(span);
  const width = Math.max(4, String(lines.at(-1)?.number).length);
  const margin = (label: string): string => paint('faint', ` ${label.padStart(width)} |`);
  return lines.flatMap(({ number, text, markFrom, markWidth }, index) => [
    ...(number > (lines[index - 1]?.number ?? number) + 1 ? [margin('...')] : []),
    `${margin(String(number))} ${text}`.trimEnd(),
    ...(text === '' ? [] : [`${margin('')} ${' '.repeat(markFrom)}${paint(severity, '^'.repeat(markWidth))}`]),
  ]);
}

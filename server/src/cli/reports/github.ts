/** Prints a report as workflow commands, which GitHub Actions shows as annotations. Each is one line. */
import { placeOf } from '../../features/place';
import type { Severity } from '../../rules/rule';
import { isWithin, relativeWithSlashes } from '../../text/paths';
import { lineOf } from '../../text/source';
import { printable } from '../command';
import { boardsSentence, summaryOf, type Report } from './report';

const COMMANDS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'notice', hint: 'notice' };

export function asGithubCommands(report: Report, root: string): string {
  const nameOf = (file: string): string => (isWithin(file, root) ? relativeWithSlashes(root, file) : file);
  const annotations = report.diagnostics.map((diagnostic) => {
    const { span, severity, code, message, related } = diagnostic;
    const { file, line, endLine, column, endColumn } = placeOf(span);
    // GitHub takes columns only for a span within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const others = related.map((each) => `${nameOf(each.span.source.path)}:${lineOf(each.span)}: ${each.message}`);
    const lines = [message, boardsSentence(diagnostic, report) ?? [], others].flat();
    return command(
      COMMANDS[severity],
      { file: nameOf(file), line, endLine, ...columns, title: code },
      lines.join('\n'),
    );
  });
  const failures = (report.targets ?? []).flatMap(({ name, failure }) =>
    failure === undefined ? [] : command('error', { title: `${name} could not be checked` }, failure),
  );
  const notices = (report.leftOut ?? []).map((each) => command('notice', { title: 'Not checked' }, each));
  return printable([...annotations, ...failures, ...notices, summaryOf(report), ''].join('\n'));
}

function command(name: string, properties: Record<string, string | number | undefined>, message: string): string {
  const escaped = (text: string, special: RegExp): string => text.replace(special, (each) => encodeURIComponent(each));
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::${name} ${pairs.join(',')}::${escaped(message, /[%\r\n]/g)}`;
}

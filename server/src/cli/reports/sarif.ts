/** Prints a report as SARIF 2.1.0, with the fields that GitHub's code scanning requires. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { placeOf } from '../../features/place';
import { RULES } from '../../rules/all';
import type { Severity } from '../../rules/rule';
import { memo } from '../../text/memo';
import { isWithin, relativeWithSlashes } from '../../text/paths';
import type { Span } from '../../text/source';
import { printableJson, type Shell } from '../command';
import { boardsSentence, type Report } from './report';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = '%SRCROOT%';
const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note', hint: 'note' };

export function asSarif(report: Report, root: string, shell: Shell): string {
  const explanations = explanationsByCode();
  const codes = [...explanations.keys()];
  const results = report.diagnostics.map((diagnostic) => {
    const { code, severity, message, span, related, node, boards } = diagnostic;
    return {
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: LEVELS[severity],
      message: messageOf([message, boardsSentence(diagnostic, report) ?? []].flat().join(' ')),
      locations: [{ physicalLocation: locationOf(span, root) }],
      relatedLocations: related.map((each, index) => ({
        id: index + 1,
        physicalLocation: locationOf(each.span, root),
        message: messageOf(each.message),
      })),
      properties: { node, boards },
    };
  });
  const notes = (report.leftOut ?? []).map((each) => ({ level: 'note', message: messageOf(each) }));
  const failures = (report.targets ?? []).flatMap(({ name, failure }) =>
    failure === undefined ? [] : { level: 'error', message: messageOf(`${name} could not be checked: ${failure}`) },
  );
  const rules = Array.from(explanations, ([code, texts]) => ruleOf(code, texts.join(' '), shell));
  const run = {
    tool: { driver: { name: 'dtk', version: shell.version, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: [...failures, ...notes] }],
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(path.join(root, path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  return `${printableJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] })}\n`;
}

/** One code may have a rule for each of several kinds of file. */
function explanationsByCode(): Map<string, string[]> {
  const explanations = new Map<string, string[]>();
  for (const { code, explanation } of Object.values(RULES).flat())
    if (explanation) memo(explanations, code, () => []).push(explanation);
  return explanations;
}

/** The help is the rule's page of the manual. The page has no public address, so there is no `helpUri`. */
function ruleOf(code: string, explanation: string, { files, installation }: Shell): object {
  const page = files.read(installation.rulePage(code))?.text ?? `# ${code}\n\n${code}\n\n${explanation}`;
  // The page's links lead to other pages, which a reader of the report does not have.
  const prose = page.replace(/\r|<!--.*-->/g, '').replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
  const [, summary = code, ...paragraphs] = prose.trim().split('\n\n');
  const markdown = paragraphs.join('\n\n');
  return {
    id: code,
    shortDescription: messageOf(withoutMarkup(summary)),
    fullDescription: messageOf(withoutMarkup(explanation)),
    help: { text: withoutMarkup(markdown), markdown },
  };
}

function withoutMarkup(markdown: string): string {
  return markdown.replace(/^```.*\n|^#+ |\*\*|`/gm, '');
}

function locationOf(span: Span, root: string): object {
  const { file, line, column, endLine, endColumn } = placeOf(span);
  const artifactLocation = isWithin(file, root)
    ? { uri: relativeWithSlashes(root, file).split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT }
    : { uri: pathToFileURL(file).href };
  return { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

/** Even SARIF's plain text has links, `[a](b)`, and placeholders, `{0}`. A file's text must make neither. */
function messageOf(text: string): { text: string } {
  const escaped = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
  return { text: escaped.replace(/[{}]/g, '$&$&') };
}

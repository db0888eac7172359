/** Writes the manual's page for each rule code, their index, and the schema of the setting that names the codes. */
import { SEVERITIES } from '../../server/src/rules/rule';
import { CODES, CODES_BY_AREA, explanationOf } from './all-rules';
import { noteOn, type Example } from './rule-notes';
import { fixesFor, reportsOn, type Fixes } from './trial';

const INTRODUCTION = `# Rules

An **error** means that the real build stops. A **warning** means that it goes on, and the result is almost surely not
what was meant. Each code below has a page, with a wrong and a right example. In the editor, the code beside a report is a
link to it. Most examples use the board of **Open the Example**, so you can try them there.

A report stands on your line, even where the build would blame a vendor's file. Vendor files (Zephyr, and the projects
that west fetches) stay quiet unless they are open or \`--all-files\` is given. If the build would stop in one and none of
your lines has a part in it, its first error is shown at the top of your overlay or fragment.

Fixes edit or rename only your files, and never rename one over another. \`dtk check --fix\` applies a fix only when there
is one likely cure. It never writes a placeholder.

## Suppressing a report

End the line with a \`dtk-ignore\` comment, or put the comment alone on the line above. It takes any number of codes, and
with none it suppresses every rule. In a fragment, write \`# dtk-ignore\` on the line above.

\`\`\`dts
&uart1 { // dtk-ignore node-disabled
\`\`\`

To turn a rule off everywhere, or give it another severity, use the setting \`dtk.rules\`, as in
\`{ "unit-address": "off" }\`, or \`dtk check --rule unit-address=off\`. Suppressing one error never hides another, in a
vendor's file, that stops the build.
`;

export function ruleIndex(): string {
  const areas = Array.from(CODES_BY_AREA, ([area, codes]) => {
    const rows = codes.map((code) => `| [\`${code}\`](rules/${code}.md) | ${noteOn(code).summary} |`);
    return [`## ${area}`, '', '| Code | What it finds |', '| --- | --- |', ...rows, ''].join('\n');
  });
  return [INTRODUCTION, ...areas].join('\n');
}

/** SARIF's reporter reads this page too, and takes the paragraph after the title for the rule's short description. */
export async function rulePage(code: string): Promise<string> {
  const { summary, why, examples } = noteOn(code);
  const paragraphs = [`# ${code}`, summary, '## What it finds', explanationOf(code), '## Why it matters', why];
  for (const example of examples) paragraphs.push(...(await exampleOf(code, example)));
  const footer = `To [suppress a report](../rules.md#suppressing-a-report), write a \`dtk-ignore ${code}\` comment.`;
  return `${[...paragraphs, footer].filter(Boolean).join('\n\n')}\n`;
}

async function exampleOf(code: string, example: Example): Promise<string[]> {
  const report = (await reportsOn(example, 'wrong')).find((each) => each.code === code);
  if (!report) throw new Error(`"${example.heading}" of ${code} does not give that code.`);
  const blocks = (wanted: string, lead: string): string[] =>
    example.files.flatMap(({ role, language, name, text }) =>
      role === wanted ? [`${lead} \`${name}\`:`, `\`\`\`${language}\n${text}\`\`\``] : [],
    );
  const wrong = blocks('wrong', '**Wrong**, in');
  return [
    `## ${example.heading}`,
    example.introduction,
    ...blocks('given', wrong.length > 0 ? 'Given, in' : '**Wrong** by itself, in'),
    ...wrong,
    // A quotation wraps in a narrow pane, as a block of code would not.
    `> ${report.severity}: ${report.message.replace(/[\\*`]|<(?=[a-z])/gi, '\\$&')}`,
    ...blocks('right', wrong.length > 0 ? '**Right**, in' : '**Right** with this in'),
    sentenceOn(await fixesFor(example, report)),
  ];
}

function sentenceOn({ offered, applied }: Fixes): string {
  if (offered.length + applied.length === 0) return 'There is no quick fix for this example.';
  const titles = [...new Set([...applied, ...offered])].map((title) => `\`${title}\``);
  const which = applied.length === 0 ? 'leaves it to you' : titles.length === 1 ? 'applies it' : 'applies the first';
  return `Quick ${titles.length === 1 ? 'fix' : 'fixes'}: ${titles.join(', or ')}. \`dtk check --fix\` ${which}.`;
}

/** Returns the part of `dtk.rules` that completes and describes the codes in `settings.json`. */
export function severitySchema(): object {
  const severity = { type: 'string', enum: [...SEVERITIES, 'off'] };
  const properties = CODES.toSorted().map((code) => [code, { ...severity, markdownDescription: explanationOf(code) }]);
  return { additionalProperties: severity, properties: Object.fromEntries(properties) };
}

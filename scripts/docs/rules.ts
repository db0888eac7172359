// The rule reference, and the schema of the setting that names rules, from the rules' own explanations.
import { C_RULES } from '../../server/src/rules/checks/c/all';
import { RULES_BY_AREA } from '../../server/src/rules/checks/devicetree/all';
import { KCONFIG_RULES } from '../../server/src/rules/checks/kconfig/all';
import { PROJECT_RULES, STOCK_RULES } from '../../server/src/rules/checks/project/all';
import { SEVERITIES } from '../../server/src/rules/rule';

const AREAS = Object.entries({
  ...RULES_BY_AREA,
  Project: [...PROJECT_RULES, ...STOCK_RULES],
  Kconfig: KCONFIG_RULES,
  'C files': C_RULES,
});

const INTRODUCTION = `# Rules

An **error** means that the real build stops. A **warning** means that it goes on, and the result is almost surely not
what was meant.

A report stands on your line, even where the build would blame a vendor's file. Vendor files (Zephyr, and the projects
that west fetches) stay quiet unless they are open or \`--all-files\` is given. If the build would stop in one and none of
your lines has a part in it, its first error is shown at the top of your overlay or fragment.

Fixes edit or rename only your files, and never rename one over another. \`dtk check --fix\` applies a fix only when there is one likely cure; it never writes a
placeholder.

To silence a report, end its line with a comment, or put the comment alone on the line above. With no code it silences
every rule.

\`\`\`dts
&uart1 { // dtk-ignore node-disabled
\`\`\`

In a fragment, write \`# dtk-ignore\` on the line above.

In the editor, the setting \`dtk.rules\` gives a rule another severity: \`{ "unit-address": "off" }\`.
`;

export function ruleReference(): string {
  const areas = AREAS.map(([area, rules]) => {
    const rows = rules.map(({ code, explanation }) => `| \`${code}\` | ${explanation} |`);
    return [`## ${area}`, '', '| Code | Meaning |', '| --- | --- |', ...rows, ''].join('\n');
  });
  return [INTRODUCTION, ...areas].join('\n');
}

/** The part of `dtk.rules` that completes and describes the codes. One code may have a rule in several areas. */
export function severitySchema(): object {
  const severity = { type: 'string', enum: [...SEVERITIES, 'off'] };
  const rules = AREAS.flatMap(([area, each]) => each.map(({ code, explanation }) => ({ area, code, explanation })));
  const properties = [...new Set(rules.map(({ code }) => code))].sort().map((code) => {
    const meanings = rules.filter((rule) => rule.code === code);
    const texts = meanings.map(
      ({ area, explanation }) => `${meanings.length > 1 ? `**${area}:** ` : ''}${explanation}`,
    );
    // The settings page shows no links to other pages of the manual.
    const markdownDescription = texts.join('\n\n').replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
    return [code, { ...severity, markdownDescription }];
  });
  return { additionalProperties: severity, properties: Object.fromEntries(properties) };
}

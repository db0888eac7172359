/** Gathers the rules by code, for the manual. One code may have a rule for each of several kinds of file. */
import { C_RULES } from '../../server/src/rules/checks/c/all';
import { RULES_BY_AREA } from '../../server/src/rules/checks/devicetree/all';
import { KCONFIG_RULES } from '../../server/src/rules/checks/kconfig/all';
import { PROJECT_RULES, STOCK_RULES } from '../../server/src/rules/checks/project/all';

const RULES = Object.entries({
  ...RULES_BY_AREA,
  Project: [...PROJECT_RULES, ...STOCK_RULES],
  Kconfig: KCONFIG_RULES,
  'C files': C_RULES,
}).flatMap(([area, rules]) => rules.map(({ code, explanation }) => ({ area, code, explanation })));

const DEVICETREE_AREAS = ['Source', 'Bindings', 'Status', 'Hardware'];

export const CODES: readonly string[] = [...new Set(RULES.map(({ code }) => code))];

export const CODES_BY_AREA: ReadonlyMap<string, readonly string[]> = new Map(
  RULES.map(({ area }) => [area, RULES.filter((rule) => rule.area === area).map(({ code }) => code)]),
);

/** Returns Markdown with a paragraph for each rule that has the code. */
export function explanationOf(code: string): string {
  const rules = RULES.filter((rule) => rule.code === code);
  const paragraphs = rules.map(({ area, explanation }) =>
    rules.length > 1 ? `**${DEVICETREE_AREAS.includes(area) ? 'Devicetree' : area}:** ${explanation}` : explanation,
  );
  return paragraphs
    .join('\n\n')
    .replace(/ See \[Pins\]\(pins.md\)\./, '')
    .replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
}

/** Gathers the rules by code, for the manual. One code may have a rule for each of several kinds of file. */
import { RULES as RULES_BY_AREA } from '../../server/src/rules/all';

const RULES = Object.entries(RULES_BY_AREA).flatMap(([area, rules]) =>
  rules.flatMap(({ code, explanation }) => (explanation === undefined ? [] : { area, code, explanation })),
);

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
  return paragraphs.join('\n\n');
}

/** Reads `--rule CODE=SEVERITY`, which means what the editor's setting `dtk.rules` does. */
import { RULES } from '../rules/all';
import type { DiagnoseOptions } from '../rules/diagnose';
import { SEVERITIES } from '../rules/rule';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import { oneOf, UsageError } from './command';

/** Of two flags for one code, the later wins. */
export function severitiesFrom(flags: readonly string[]): DiagnoseOptions['severities'] {
  const codes = new Set(Object.values(RULES).flatMap((rules) => rules.map(({ code }) => code)));
  return Object.fromEntries(
    flags.map((flag) => {
      const [, code, severity] = /^([^=]+)=(.+)$/.exec(flag) ?? [];
      if (code === undefined)
        throw new UsageError(`--rule takes CODE=SEVERITY, such as unit-address=off, not ${flag}.`);
      if (!codes.has(code))
        throw new UsageError(`No rule has the code ${code}.${didYouMean(nearestNames(code, codes))}`);
      return [code, oneOf(severity, [...SEVERITIES, 'off'], `The severity of ${code}`)] as const;
    }),
  );
}

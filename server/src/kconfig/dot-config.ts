import type { Configuration } from './configuration';
import { spellAssignment } from './fragment';
import type { Entry, KconfigSymbol } from './model';

/** What Zephyr writes to `.config`. */
export function printConfig(configuration: Configuration): string {
  const lines: string[] = [];
  const written = new Set<KconfigSymbol>();
  const visit = ({ kind, item, prompt, visibility, children }: Entry): void => {
    const isHeading = (kind === 'menu' || kind === 'comment') && configuration.levelOf(visibility) > 0;
    if (isHeading) lines.push('', '#', `# ${prompt}`, '#');
    if (item?.kind === 'symbol' && !written.has(item)) {
      written.add(item);
      const { value, isWritten } = configuration.outcomeOf(item);
      if (isWritten && lines.at(-1)?.startsWith('# end of ')) lines.push('');
      if (isWritten)
        lines.push(
          item.isSwitch && value === 'n' ? `# ${item.prefix}${item.name} is not set` : spellAssignment(item, value),
        );
    }
    children.forEach(visit);
    if (isHeading && kind === 'menu' && children.length > 0) lines.push(`# end of ${prompt}`);
  };
  configuration.model.top.forEach(visit);
  return `${lines.join('\n')}\n`;
}

/** The names of the options whose lines in `.config` rest on something that we could not read or work out. */
export function optionsInDoubt(configuration: Configuration): string[] {
  return configuration.model.defined.flatMap((symbol) =>
    configuration.outcomeOf(symbol).isInDoubt ? symbol.prefix + symbol.name : [],
  );
}

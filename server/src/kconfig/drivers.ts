import type { Configuration } from './configuration';
import { termsOf, YES } from './expression';
import type { KconfigSymbol, Model } from './model';
import { asIdentifier } from './text-functions';

/** The options that need a node with one of these compatibles. Those that turn on by themselves come first. */
export function driversOf(model: Model, compatibles: readonly string[]): KconfigSymbol[] {
  const drivers = compatibles.flatMap((compatible) => {
    const presence = model.symbols.get(`DT_HAS_${asIdentifier(compatible)}_ENABLED`);
    const needsIt = ({ entries }: KconfigSymbol): boolean =>
      entries.some(({ dependencies }) =>
        termsOf(dependencies, 'and')
          .flatMap((term) => termsOf(term, 'or'))
          .flatMap((term) => termsOf(term, 'and'))
          .some((term) => term === presence),
      );
    return (presence && model.drivers.get(presence)?.filter((symbol) => symbol.isSwitch && needsIt(symbol))) ?? [];
  });
  return [...new Set(drivers)].sort((a, b) => Number(isAutomatic(b)) - Number(isAutomatic(a)));
}

export function isAutomatic(driver: KconfigSymbol): boolean {
  return driver.defaults.some(({ value }) => value === YES);
}

/** The node labels that an option's dependencies ask about, as those of a vendor's HAL do for each instance. */
export function labelsNeededBy({ dependencies = YES }: KconfigSymbol): string[] {
  return termsOf(dependencies, 'or')
    .flatMap((term) => termsOf(term, 'and'))
    .flatMap((term) => termsOf(term, 'or'))
    .flatMap((term) =>
      term.kind === 'computed' && term.text.call?.name.startsWith('dt_nodelabel_')
        ? term.text.call.args.slice(0, 1)
        : [],
    );
}

/** The one to tell the user about: a driver that is on, or else the first. */
export function mainDriverOf(configuration: Configuration, compatibles: readonly string[]): KconfigSymbol | undefined {
  const drivers = driversOf(configuration.model, compatibles);
  return drivers.find((each) => configuration.levelOf(each) > 0) ?? drivers[0];
}

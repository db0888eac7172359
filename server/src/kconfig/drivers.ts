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
  const isAutomatic = (symbol: KconfigSymbol): number => Number(symbol.defaults.some(({ value }) => value === YES));
  return [...new Set(drivers)].sort((a, b) => isAutomatic(b) - isAutomatic(a));
}

/** Hands a configuration's values to what evaluates CMake. */
import type { Configuration } from '../kconfig/configuration';
import type { OptionValue } from '../project/configure/options';

export function optionValuesOf(configuration: Configuration | undefined): OptionValue {
  return (name) => {
    if (!configuration || configuration.model.isIncomplete) return null;
    const symbol = configuration.model.find(name);
    if (!symbol) return undefined;
    const { value, isInDoubt } = configuration.outcomeOf(symbol);
    return isInDoubt ? null : value === '' || (symbol.isSwitch && value === 'n') ? undefined : value;
  };
}

/** set(), unset() and option(). */
import { isTrue } from '../condition';
import { misuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { itemsOf } from '../lists';
import { both, isKnown, markerIn, presenceOf, type Truth } from '../unknown';

const environmentName = (name: string): string | undefined => /^ENV\{(.+)\}$/.exec(name)?.[1];

function setInParent(name: string, value: string | undefined, cmake: Interpreter): void {
  if (isKnown(name)) cmake.variables.setInParent(name, { value, origin: cmake.span });
  else cmake.skip(name);
}

const isTyped = (name: string, cmake: Interpreter): Truth =>
  both(cmake.cache.entry(name)?.type !== undefined, presenceOf(cmake.getCached(name)));

/** Gives a cache entry its type, and its value if it has none. */
export function declareCached(name: string, value: string, type: string, force: boolean, cmake: Interpreter): void {
  cmake.runner.unless(!force && isTyped(name, cmake), () => {
    let given = force ? undefined : cmake.getCached(name);
    if (given && type.endsWith('PATH'))
      given = itemsOf(given)
        .map((item) => (isTrue(item) ? cmake.files.resolve(item, cmake.sourceFolder) : item))
        .join(';');
    const origin = given === undefined ? cmake.span : cmake.cache.entry(name)?.origin;
    if (!isKnown(name)) return cmake.skip(name);
    cmake.branches.write(cmake.cache, name, { value: given ?? value, origin, type });
    // Before policy CMP0126, the entry takes the place of a variable.
    if (!cmake.hasPoliciesOf('3.21')) cmake.set(name, undefined);
  });
}

export const set: Command = ([name = misuse('set()'), ...values], cmake) => {
  const variable = environmentName(name);
  if (variable) return cmake.setEnvironment(variable, values[0] || (cmake.getEnvironment(variable) && ''));
  const valueOf = (items: readonly string[]): string | undefined => (items.length > 0 ? items.join(';') : undefined);
  if (values.at(-1) === 'PARENT_SCOPE') return setInParent(name, valueOf(values.slice(0, -1)), cmake);
  const force = values.length > 3 && values.at(-1) === 'FORCE';
  const cache = values.length - (force ? 4 : 3);
  if (values[cache] === 'CACHE') {
    const type = values[cache + 1] ?? '';
    return declareCached(name, values.slice(0, cache).join(';'), type, force || type === 'INTERNAL', cmake);
  }
  if ((force || values.slice(-2).includes('CACHE')) && !markerIn(values)) misuse('set(CACHE)');
  cmake.set(name, valueOf(values));
};

export const unset: Command = ([name = misuse('unset()'), where, ...rest], cmake) => {
  const variable = environmentName(name);
  if (variable) cmake.setEnvironment(variable, undefined);
  else if (where === undefined) cmake.set(name, undefined);
  else if (where === 'CACHE' && rest.length === 0) cmake.setCached(name, undefined);
  else if (where === 'PARENT_SCOPE' && rest.length === 0) setInParent(name, undefined, cmake);
  else if (isKnown(where)) misuse('unset()');
  else cmake.set(name, markerIn(where));
};

export const option: Command = (args, cmake) => {
  const [name = '', , value = 'OFF'] = args;
  if (args.length < 2 || args.length > 3) misuse('option()');
  const initial = markerIn(value) ?? (/^(?:1|on|yes|true|y)$/i.test(value) ? 'ON' : 'OFF');
  cmake.runner.unless(presenceOf(cmake.getLocal(name)), () => declareCached(name, initial, 'BOOL', false, cmake));
};

/** The commands that make targets, and set and get properties. */
import { misuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { concatenate } from '../lists';
import { markerIn, presenceOf } from '../unknown';

/** Properties that CMake fills in itself, or from commands that are passed over here. */
const FILLED_IN =
  /^(?:(?:INTERFACE_)?(?:SOURCES|LINK_\w+|COMPILE_\w+|(?:SYSTEM_)?INCLUDE_DIRECTORIES)|TYPE|IMPORTED|LOCATION|SUBDIRECTORIES|PARENT_DIRECTORY|BUILDSYSTEM_TARGETS|ENABLED_LANGUAGES|COMMANDS|MACROS)$/;

function ownerOf(kind: string, name: string | undefined, cmake: Interpreter): string {
  if (kind === 'DIRECTORY' || kind === 'SOURCE') return cmake.files.resolve(name ?? '.');
  return (kind === 'TARGET' && name ? cmake.properties.get(kind, name, 'ALIASED_TARGET') : undefined) ?? name ?? '';
}

function variableNames(withScope: boolean, cmake: Interpreter): string {
  const names = [...new Set([...cmake.cachedNames(), ...(withScope ? cmake.variables.scope.keys() : [])])].sort();
  cmake.budget.step(names.length / 4);
  return names.join(';');
}

function read(kind: string, owner: string, name: string, cmake: Interpreter): string | undefined {
  if (kind === 'VARIABLE') return cmake.get(name);
  if (kind === 'CACHE' && name === 'VALUE') return cmake.getCached(owner);
  if (kind === 'CACHE' && name === 'TYPE')
    return cmake.getCached(owner) === undefined
      ? undefined
      : (markerIn(owner) ?? cmake.cache.entry(owner)?.type ?? 'UNINITIALIZED');
  if (name === 'VARIABLES' || name === 'CACHE_VARIABLES') return variableNames(name === 'VARIABLES', cmake);
  const value = cmake.properties.get(kind, owner, name);
  cmake.budget.handle(value?.length ?? 0);
  // A target that was not seen may come from something that was not run.
  const isForeign = value === undefined && kind === 'TARGET' && !cmake.properties.get(kind, owner, 'NAME');
  return isForeign || FILLED_IN.test(name) ? cmake.unknown(`the property ${name}`) : value;
}

const setProperty: Command = ([kind = '', ...args], cmake) => {
  const start = args.indexOf('PROPERTY');
  if (start < 0 && markerIn(args)) return;
  const [name = misuse('set_property()'), ...values] = start < 0 ? [] : args.slice(start + 1);
  const head = args.slice(0, start);
  const names = head.filter((word) => word !== 'APPEND' && word !== 'APPEND_STRING');
  const glue = head.includes('APPEND_STRING') ? '' : head.includes('APPEND') ? ';' : undefined;
  for (const given of names.length > 0 || kind === 'TARGET' ? names : [undefined]) {
    const owner = ownerOf(kind, given, cmake);
    const isValue = kind === 'CACHE' && name === 'VALUE';
    let value = values.length > 0 ? values.join(';') : undefined;
    const old = isValue ? cmake.getCached(owner) : cmake.properties.get(kind, owner, name);
    if (glue !== undefined) value = !value ? old : old ? concatenate([old, glue, value]) : value;
    if (isValue) cmake.setCached(owner, value ?? '', cmake.cache.entry(owner)?.type);
    else cmake.properties.set(kind, owner, name, value);
  }
};

const getProperty: Command = ([output = '', kind = '', ...args], cmake) => {
  const start = args.indexOf('PROPERTY');
  const [name, form] = start < 0 ? [] : args.slice(start + 1);
  if (name === undefined) return cmake.set(output, markerIn(args) ?? misuse('get_property()'));
  if (form !== undefined && form !== 'SET') return cmake.set(output, cmake.unknown(`the definition of ${name}`));
  const value = read(kind, ownerOf(kind, start > 0 ? args[0] : undefined, cmake), name, cmake);
  const isSet = presenceOf(value);
  cmake.set(output, form === undefined ? value : typeof isSet === 'string' ? isSet : isSet ? '1' : '0');
};

function setMany(kind: string): Command {
  return (args, cmake) => {
    const start = args.indexOf('PROPERTIES');
    for (const given of kind === 'TARGET' ? args.slice(0, Math.max(start, 0)) : [undefined])
      for (let at = start + 1; at + 1 < args.length; at += 2)
        cmake.properties.set(kind, ownerOf(kind, given, cmake), args[at] ?? '', args[at + 1]);
  };
}

const addTarget: Command = ([name = '', form, other], cmake) => {
  cmake.properties.set('TARGET', name, 'NAME', name);
  if (form === 'ALIAS' && !markerIn(name)) cmake.properties.set('TARGET', name, 'ALIASED_TARGET', other);
  for (const kind of ['SOURCE_DIR', 'BINARY_DIR'])
    cmake.properties.set('TARGET', name, kind, cmake.get(`CMAKE_CURRENT_${kind}`));
};

export const PROPERTY_COMMANDS: Readonly<Record<string, Command>> = {
  add_custom_target: addTarget,
  add_executable: addTarget,
  add_library: addTarget,
  set_property: setProperty,
  get_property: getProperty,
  set_target_properties: setMany('TARGET'),
  set_directory_properties: setMany('DIRECTORY'),
  get_target_property([output = '', target = '', name = ''], cmake) {
    cmake.set(output, read('TARGET', ownerOf('TARGET', target, cmake), name, cmake) ?? `${output}-NOTFOUND`);
  },
  get_cmake_property([output = '', name = ''], cmake) {
    cmake.set(output, read('GLOBAL', '', name, cmake) ?? 'NOTFOUND');
  },
  get_directory_property([output = '', ...args], cmake) {
    const owner = ownerOf('DIRECTORY', args[0] === 'DIRECTORY' ? args[1] : undefined, cmake);
    const isVariable = args.at(-2) === 'DEFINITION';
    cmake.set(
      output,
      isVariable
        ? cmake.unknown('a variable of another folder')
        : (read('DIRECTORY', owner, args.at(-1) ?? '', cmake) ?? ''),
    );
  },
};

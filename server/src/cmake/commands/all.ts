/** Every built-in command, by name. */
import type { Command } from '../interpreter';
import { file, configureFile, find } from './file';
import { list } from './list';
import { math } from './math';
import { parseArguments } from './parse-arguments';
import { cmakePath, getFilenameComponent } from './path';
import { PROPERTY_COMMANDS } from './property';
import { SCRIPT_COMMANDS } from './script';
import { option, set, unset } from './set';
import { separateArguments, string } from './string';

/** These only describe targets or print. */
const WITHOUT_EFFECT =
  /^(?:target_(?:compile|include|link|precompile|sources)\w*|add_(?:compile_\w+|custom_command|definitions|dependencies|link_options|test)|(?:include|link)_directories|link_libraries|cmake_print_\w+|define_property|enable_(?:language|testing)|export|install|mark_as_advanced|remove_definitions|set_(?:source_files|tests)_properties|source_group|variable_watch)$/;

const COMMANDS = new Map<string, Command>(
  Object.entries({
    ...SCRIPT_COMMANDS,
    ...PROPERTY_COMMANDS,
    set,
    unset,
    option,
    list,
    string,
    math,
    file,
    cmake_parse_arguments: parseArguments,
    cmake_path: cmakePath,
    configure_file: configureFile,
    find_file: find('find_file'),
    find_path: find('find_path'),
    find_program: find('find_program'),
    find_library: find('find_library'),
    get_filename_component: getFilenameComponent,
    separate_arguments: separateArguments,
  }),
);

const doNothing: Command = () => undefined;

export function builtIn(name: string): Command | undefined {
  return COMMANDS.get(name) ?? (WITHOUT_EFFECT.test(name) ? doNothing : undefined);
}

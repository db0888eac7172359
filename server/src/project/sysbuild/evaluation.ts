/** Evaluates sysbuild's own CMake, with that of the application, the board and the modules, up to each image's start. */
import path from 'node:path';
import { after } from '../../cmake/commands/script';
import { isTrue } from '../../cmake/condition';
import type { Command, Interpreter } from '../../cmake/interpreter';
import { itemsOf } from '../../cmake/lists';
import { isKnown, type Unknown } from '../../cmake/unknown';
import { memo } from '../../text/memo';
import { slashed } from '../../text/paths';
import { lineOf, type Span } from '../../text/source';
import { configure, type Configured } from '../configure/configure';
import { GENERATED, type Script } from '../configure/script';
import { byKeyword } from '../configure/zephyr-commands';
import { asBreakage, shortPath, type Breakage } from '../breakages/breakage';
import { parseDefinitions } from '../cmake-arguments';
import { optionIn, type CachedOption, type OptionValue } from '../configure/options';
import type { StartedImage } from '../image';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { VALUES } from '../unread';
import { cacheEntries, seenByImage } from './cache';
import { sysbuildFile } from './tree';

export interface Evaluation {
  /** The main image comes first. */
  readonly images: readonly StartedImage[];
  /** Each of these sentences names an image that may be added, and that was passed over. */
  readonly passedOver?: readonly string[];
  /** When the evaluation ended early, images may be lacking. These words say why, and can follow "Sysbuild". */
  readonly failure?: string;
  /** This is the mistake in a CMake file that ended it. */
  readonly breakage?: Breakage;
}

/** These write records, or read what an image's CMake has written. */
const WITHOUT_EFFECT = ['build_info', 'yaml_save', 'sysbuild_info_image', 'import_kconfig', 'zephyr_dt_import'];
const OF_SYSBUILD_ITSELF = /^(SB_|APP_DIR$|APPLICATION_(SOURCE|BINARY)_DIR$|ZEPHYR_BASE$|TOOLCHAIN_HAS_)/;
const EXTERNAL_KEYWORD =
  /^(SOURCE_DIR|BINARY_DIR|\w+_COMMAND|LIST_SEPARATOR|CMAKE_ARGS|BUILD_ALWAYS|USES_TERMINAL\w+)$/;

const NAMES_INPUTS = /(CONF|OVERLAY)_FILE$|_ROOT$|^(SHIELD|SNIPPET|CONFIG_)/;

/** `project` is sysbuild's own, and `valueOf` gives the values of its Kconfig. */
export function evaluateSysbuild(project: Project, definitions: Definitions, valueOf: OptionValue): Evaluation {
  if (!sysbuildFile(project, 'CMakeLists.txt')) return { images: [], failure: 'has no CMake files in this tree' };
  return new SysbuildRun(project, valueOf).evaluate(definitions);
}

/** Calls the tree's own function of this name, where it is sure that it is called, and with what. */
function unlessInDoubt(name: string, onDoubt: (unknown: Unknown) => unknown): Command {
  return (args, cmake) => {
    const [unknown, definition] = [cmake.doubt ?? cmake.unknownIn(args.join()), cmake.runner.definitions.get(name)];
    if (unknown) onDoubt(unknown);
    else if (definition) cmake.runner.callDefinition(definition, { values: args });
  };
}

class SysbuildRun {
  private script!: Script;
  private configured?: Configured;
  private readonly added = new Set<string>();
  private readonly passedOver: string[] = [];
  private readonly started: StartedImage[] = [];
  /** For each image, this has the calls that set an option, and the lines of those that may be made. */
  private readonly calls = new Map<string, { made: CachedOption[]; unsure: string[] }>();

  constructor(
    private readonly project: Project,
    private readonly valueOf: OptionValue,
  ) {}

  evaluate(definitions: Definitions): Evaluation {
    configure(this.project, definitions, {
      commands: this.commands(),
      variable: (name, cmake) => this.variable(name, cmake),
      afterZephyr: (script, configured, components) => {
        [this.script, this.configured] = [script, configured];
        this.proceed(components);
      },
    });
    const images = this.started.toSorted((a, b) => Number(b.isMain) - Number(a.isMain));
    if (images.length > 0 && images.length === this.added.size) return { images, passedOver: this.passedOver };
    const { problem, skipped: [unknown] = [] } = this.configured ? this.script.cmake : {};
    if (!problem) return { images, failure: unknown ? `rests on ${unknown.what}` : 'could not be followed to its end' };
    const failure = `stops at ${shortPath(problem.span, this.project.top)}:${lineOf(problem.span)}`;
    return { images, failure, breakage: problem.kind === 'limit' ? undefined : asBreakage(problem) };
  }

  /** Sets what Zephyr's steps leave for sysbuild, and runs the rest of its package. */
  private proceed(components: readonly string[]): void {
    const { script, project } = this;
    const { cmake } = script;
    const modules = (this.configured?.project.modules ?? []).filter(({ sysbuildCmake }) => sysbuildCmake);
    script.readsExtensions = true;
    const names = modules.map(({ name }) => name);
    script.append('SYSBUILD_MODULE_NAMES', names);
    for (const { identifier, folder, sysbuildCmake } of modules) {
      cmake.set(`SYSBUILD_${identifier}_MODULE_DIR`, slashed(folder));
      if (typeof sysbuildCmake === 'string') cmake.set(`SYSBUILD_${identifier}_CMAKE_DIR`, slashed(sysbuildCmake));
    }
    // From here on Kconfig has the last word on these.
    for (const name of cmake.cachedNames()) if (name.startsWith('SB_CONFIG_')) cmake.setCached(name, undefined);
    const folder = path.join(project.workspace.zephyr?.base ?? '', 'share', 'sysbuild', 'cmake', 'modules');
    script.append('CMAKE_MODULE_PATH', [slashed(folder)]);
    for (const name of components.length > 0 ? components : ['sysbuild_default']) cmake.call('include', [name]);
  }

  private variable(name: string, cmake: Interpreter): string | undefined {
    const [, soc] = /^SOC_(\w+)_DIR$/.exec(name) ?? [];
    const folder = soc && this.configured?.project.boards.folderOfSoc(soc.toLowerCase());
    if (folder) return slashed(folder);
    const value = name.startsWith('SB_CONFIG_') ? this.valueOf(name) : undefined;
    return value === null ? cmake.unknown(name) : value?.replace(/["\\]/g, '\\$&');
  }

  private commands(): Record<string, Command> {
    const setting =
      (spell: (value: string, cmake: Interpreter) => string): Command =>
      ([image = '', option = '', value = ''], cmake) =>
        this.force(image, `${option}=${isKnown(value) ? spell(value, cmake) : value}`, cmake);
    const asSwitch = (value: string, cmake: Interpreter): string => {
      const meant = /^(1|on|yes|true|y|\d*[1-9]\d*)$/i.test(value) ? value : isTrue(value) ? cmake.get(value) : '';
      return meant && !isKnown(meant) ? meant : isTrue(meant) ? 'y' : 'n';
    };
    return {
      ...Object.fromEntries([...WITHOUT_EFFECT, 'zephyr_file_copy'].map((name) => [name, () => undefined])),
      // One image that may not be there would make the list of all images unknown.
      externalzephyrproject_add: unlessInDoubt('externalzephyrproject_add', ({ what }) =>
        this.passedOver.push(`An image that rests on ${what} was not checked.`),
      ),
      sysbuild_add_dependencies: unlessInDoubt('sysbuild_add_dependencies', () => undefined),
      set_config_bool: setting(asSwitch),
      set_config_string: setting((value) => `"${value}"`),
      set_config_int: setting((value) => value),
      externalproject_add: ([name = '', ...rest], cmake) => {
        this.added.add(name);
        cmake.call('add_custom_target', [name]);
        for (const [key, words] of byKeyword(rest, EXTERNAL_KEYWORD))
          cmake.properties.set('TARGET', name, `_EP_${key}`, words.join(';'));
      },
      externalproject_get_property: ([name = '', ...keys], cmake) => {
        for (const key of keys) cmake.set(key, cmake.properties.get('TARGET', name, `_EP_${key.toUpperCase()}`));
      },
      sysbuild_get: ([name = '', ...rest], cmake) =>
        cmake.set(name, cmake.unknown(`a value from the image ${after('IMAGE', rest) ?? ''}`)),
      // The real one is called once the image's CMake has run, so all that the image gets has been written by then.
      load_cache: (args, cmake) => {
        this.start(after('IMAGE', args) ?? '', cmake);
        if (this.started.length === this.added.size) cmake.stop();
      },
    };
  }

  /** A call that may not be made is kept out of the image's list, which would else be unknown as a whole. */
  private force(image: string, line: string, cmake: Interpreter): void {
    const { made, unsure } = memo(this.calls, image, () => ({ made: [], unsure: [] }));
    if (!isKnown(image)) return cmake.skip(image);
    if (cmake.doubt || !isKnown(line)) return void unsure.push(line);
    made.push({ line, origin: cmake.span });
    cmake.call('set_property', ['TARGET', image, 'APPEND_STRING', 'PROPERTY', 'CONFIG', `${line}\n`]);
  }

  private forcedLines(image: string, cmake: Interpreter): string[] {
    return (cmake.properties.get('TARGET', image, 'CONFIG') ?? '').split('\n').map((line) => {
      if (!isKnown(line)) return line;
      cmake.call('string', ['CONFIGURE', line, 'config_content']);
      const expanded = cmake.get('config_content') ?? '';
      return isKnown(expanded) ? expanded : `${optionIn(line)}=${expanded}`;
    });
  }

  private start(name: string, cmake: Interpreter): void {
    if (!isKnown(name) || cmake.doubt) return;
    const { script, project } = this;
    const args = itemsOf(cmake.properties.get('TARGET', name, '_EP_CMAKE_ARGS')).filter(isKnown);
    const given = parseDefinitions(args.map((each) => each.slice(2)));
    const original = this.started.find((each) => given.PRELOAD_BINARY_DIR === `${slashed(GENERATED)}/${each.name}`);
    if (original) return void this.started.push({ ...original, name, isMain: false, isVariant: true });
    const written = (file: string): string => cmake.writtenFile(`${slashed(GENERATED)}/${file}`) ?? '';
    const cache = written(`${name}_sysbuild_cache.txt.tmp`) || written(`${name}_sysbuild_cache.txt`);
    // An entry whose value is unknown has lost its name too on the way into the file.
    const lost = cmake.cachedNames().map((each) => ({ name: each, type: '', value: cmake.getCached(each) ?? '' }));
    const entries = [...cacheEntries(cache), ...lost.filter(({ value }) => !isKnown(value))];
    const seen = [...seenByImage(name, entries)].filter(([each]) => !OF_SYSBUILD_ITSELF.test(each));
    const board = seen.find(([each]) => each === 'BOARD')?.[1];
    if (board === undefined || !isKnown(board)) return;

    const { made = [], unsure = [] } = this.calls.get(name) ?? {};
    const text = written(`${name}/zephyr/.config.sysbuild`);
    // One unknown value makes the whole file unknown, so its lines are then expanded one by one.
    const lines = isKnown(text) ? text.split('\n') : this.forcedLines(name, cmake);
    const originOf = (line: string): Span | undefined =>
      made.findLast((each) => optionIn(each.line) === optionIn(line))?.origin;
    const listed = lines.filter((line) => line.startsWith('CONFIG_') && isKnown(line));
    const unknown = [...unsure, ...lines.filter((line) => !isKnown(line))].map(optionIn);
    const earlier = script.unread.length;
    const leaveOut = (value: string, mayChangeDevicetree: boolean): void => {
      const reason = cmake.unknownIn(value);
      if (reason) script.leaveOutUnknown(reason, { ...VALUES, mayChangeDevicetree });
    };
    for (const option of unknown) leaveOut(option, false);
    // An image is given sysbuild's whole cache, and reads little of it.
    for (const [each, value] of seen) if (NAMES_INPUTS.test(each)) leaveOut(value, !each.includes('CONF'));
    const source = cmake.properties.get('TARGET', name, '_EP_SOURCE_DIR') ?? '';
    this.started.push({
      name,
      source: isKnown(source) && project.files.isFolder(path.resolve(source)) ? path.resolve(source) : undefined,
      isMain: seen.some(([each]) => each === 'SYSBUILD_MAIN_APP') || name === cmake.get('DEFAULT_IMAGE'),
      isVariant: false,
      definitions: { ...Object.fromEntries(seen.filter(([, value]) => isKnown(value))), ...given },
      forced: [...(unknown.every(isKnown) ? [] : made), ...listed.map((line) => ({ line, origin: originOf(line) }))],
      unknownOptions: unknown.filter(isKnown),
      unread: script.unread.splice(earlier),
    });
  }
}

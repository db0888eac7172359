/** The steps of Zephyr's CMake that pick a build's overlays and fragments: shields, snippets and the application's files. */
import path from 'node:path';
import { itemsOf } from '../../cmake/lists';
import { nearestNames } from '../../text/nearest-name';
import { isWithin, slashed } from '../../text/paths';
import { didYouMean } from '../../text/phrases';
import { FILE_VARIABLES } from '../cmake-arguments';
import { FileFinder, isInput } from '../file-finder';
import { asInputs, PlanError, type Input } from '../plan';
import type { Project } from '../project';
import type { Shield } from '../shields';
import { appendedFiles, appendsOf, findSnippets, type Snippet } from '../snippets';
import { withSuffix, type Target } from '../target';
import { DEVICETREE, VALUES, type Reach } from '../unread';
import { causeIn } from './board-step';
import { GENERATED, type Script } from './script';

export interface Inputs {
  readonly shields: readonly Shield[];
  readonly snippets: readonly string[];
  readonly fileSuffix: string | undefined;
  readonly configFolder: string | undefined;
  /** These are the extensions for which nobody has listed the application's files. */
  readonly searchesFor: readonly string[];
  readonly inputs: readonly Input[];
  readonly fragments: readonly Input[];
  readonly preprocessorFlags: readonly string[];
}

/** A script may set these for some board or other. A build with no board has only the values that it was given. */
const INPUT_VARIABLES = [
  ...FILE_VARIABLES,
  'SHIELD',
  'SNIPPET',
  'FILE_SUFFIX',
  'APPLICATION_CONFIG_DIR',
  'DTS_EXTRA_CPPFLAGS',
  'DTS_SOURCE',
  'BOARD_DEFCONFIG',
];

export class InputStep {
  private readonly ofSnippets = new Set<string>();

  constructor(
    private readonly script: Script,
    private readonly project: Project,
    private readonly target: Target | undefined,
  ) {}

  run(): Inputs {
    const { script, project, target } = this;
    for (const name of target ? [] : INPUT_VARIABLES) {
      script.cmake.set(name, undefined);
      script.cmake.setCached(name, script.definitions[name]);
    }
    script.settle('FILE_SUFFIX');
    const [fileSuffix] = script.words('FILE_SUFFIX', DEVICETREE) ?? [];
    const shields = this.shields(new FileFinder(project, target, fileSuffix, undefined));
    const { afterShields } = project.site.firmware ?? {};
    if (target && afterShields) script.include(afterShields);
    if (project.subbuild === 'sysbuild') return { shields, fileSuffix, ...this.ofSysbuild(fileSuffix) };
    const snippets = this.snippets('EXTRA_CONF_FILE');
    const configFolder = this.configFolder();
    const finder = new FileFinder(project, target, fileSuffix, configFolder);
    const searchesFor = this.applicationFiles(finder);
    if (target) script.include(path.join(target.board.folders[0] ?? '', 'pre_dt_board.cmake'));

    const overlays = (name: string): string[] | undefined => this.files(name, DEVICETREE, project.source);
    const fragments = (name: string): string[] | undefined => this.files(name, VALUES, configFolder);
    const listed = fragments('CONF_FILE') ?? [];
    const extraConf = this.extras('EXTRA_CONF_FILE', fragments('EXTRA_CONF_FILE'));
    return {
      shields,
      snippets,
      fileSuffix,
      configFolder,
      searchesFor,
      inputs: [
        ...asInputs('board', finder.boardSources(overlays('DTS_SOURCE'))),
        ...asInputs('shield', overlays('shield_dts_files') ?? []),
        ...asInputs('application', overlays('DTC_OVERLAY_FILE') ?? []),
        ...this.extras('EXTRA_DTC_OVERLAY_FILE', overlays('EXTRA_DTC_OVERLAY_FILE')),
      ],
      fragments: [
        ...asInputs('board', finder.boardFragments(fragments('BOARD_DEFCONFIG'))),
        ...asInputs('application', searchesFor.includes('.conf') ? listed : finder.applicationFragments(listed)),
        ...asInputs('shield', fragments('shield_conf_files') ?? []),
        ...extraConf,
      ],
      preprocessorFlags: script.words('DTS_EXTRA_CPPFLAGS', DEVICETREE) ?? [],
    };
  }

  /** Sysbuild has fragments of its own, and no devicetree. It leaves the usual variables for its images. */
  private ofSysbuild(suffix: string | undefined): Omit<Inputs, 'shields' | 'fileSuffix'> {
    const { script, project } = this;
    const { cmake } = script;
    const snippets = this.snippets('SB_EXTRA_CONF_FILE');
    script.settle('APPLICATION_CONFIG_DIR');
    const [shared] = script.folders('APPLICATION_CONFIG_DIR', VALUES) ?? [];
    if (shared !== undefined) cmake.setCached('APPLICATION_CONFIG_DIR', slashed(shared), 'PATH');
    script.settle('APPLICATION_CONFIG_DIR', { names: ['SB_APPLICATION_CONFIG_DIR'] });
    const configFolder = this.configFolder();
    const usual = withSuffix('sysbuild', suffix)
      .map((stem) => path.join(configFolder ?? '', `${stem}.conf`))
      .filter((file) => project.files.isFile(file));
    const names = ['SB_EXTRA_CONF_FILE', 'SB_OVERLAY_CONFIG'];
    script.settle('SB_EXTRA_CONF_FILE', { names, merge: 'strongest-last' });
    const fragments = [
      ...asInputs('application', this.files('SB_CONF_FILE', VALUES, project.application) ?? usual.slice(0, 1)),
      ...this.extras('SB_EXTRA_CONF_FILE', this.files('SB_EXTRA_CONF_FILE', VALUES, project.application)),
    ];
    return { snippets, configFolder, searchesFor: [], inputs: [], fragments, preprocessorFlags: [] };
  }

  private shields(finder: FileFinder): Shield[] {
    const { script, project } = this;
    const shields = this.named('SHIELD', project.shields).flatMap((found) => found.slice(-1));
    script.cmake.set('SHIELD_AS_LIST', shields.map(({ name }) => name).join(';') || undefined);
    for (const shield of shields) {
      script.cmake.set(`SHIELD_DIR_${shield.name}`, slashed(shield.folder));
      script.append('SHIELD_DIRS', [slashed(shield.folder)]);
      script.append('shield_dts_files', finder.ofShield(shield, '.overlay').map(slashed));
      script.include(path.join(shield.folder, 'pre_dt_shield.cmake'));
      script.append('shield_conf_files', finder.ofShield(shield, '.conf').map(slashed));
    }
    return shields;
  }

  private snippets(fragmentVariable: string): string[] {
    const { script, project, target } = this;
    const snippets = this.named('SNIPPET', project.snippets);
    const filesFor = (variable: string): string[] => {
      const files = snippets.flatMap((namesakes) => appendedFiles(namesakes, variable, target));
      for (const file of files) this.ofSnippets.add(file);
      return files.map(slashed);
    };
    const appended = {
      EXTRA_DTC_OVERLAY_FILE: filesFor('EXTRA_DTC_OVERLAY_FILE'),
      [fragmentVariable]: filesFor(fragmentVariable),
      DTS_EXTRA_CPPFLAGS: snippets
        .flatMap((each) => appendsOf(each, 'DTS_EXTRA_CPPFLAGS', target))
        .map(({ value }) => value),
    };
    for (const [name, items] of Object.entries(appended))
      if (items.length > 0) script.fromSnippets.set(name, items.join(';'));
    script.breakages.push(...snippets.flat().flatMap(({ breakage }) => breakage ?? []));
    const names = snippets.flatMap(([first]) => first?.name ?? []);
    script.cmake.set('SNIPPET_AS_LIST', names.join(';'));
    return names;
  }

  private configFolder(): string | undefined {
    const { script, project } = this;
    if (project.subbuild !== 'sysbuild') script.settle('APPLICATION_CONFIG_DIR');
    script.expand('APPLICATION_CONFIG_DIR');
    const [folder = project.source ?? project.application] = script.folders('APPLICATION_CONFIG_DIR', DEVICETREE) ?? [];
    if (folder !== undefined) script.cmake.set('APPLICATION_CONFIG_DIR', slashed(folder));
    return folder;
  }

  /** Returns the extensions whose files were looked for by name. */
  private applicationFiles(finder: FileFinder): string[] {
    const { script } = this;
    const isSearched = (name: string, reach: Reach, find: () => string[]): boolean => {
      script.settle(name);
      if (script.items(name, reach)) return false;
      script.cmake.set(name, find().map(slashed).join(';'));
      return true;
    };
    const searched = [
      ...(isSearched('DTC_OVERLAY_FILE', DEVICETREE, () => finder.applicationOverlays()) ? ['.overlay'] : []),
      ...(isSearched('CONF_FILE', VALUES, () => finder.applicationFragments()) ? ['.conf'] : []),
    ];
    script.settle('EXTRA_CONF_FILE', { names: ['EXTRA_CONF_FILE', 'OVERLAY_CONFIG'], merge: 'strongest-last' });
    for (const name of ['EXTRA_DTC_OVERLAY_FILE', 'DTS_EXTRA_CPPFLAGS'])
      script.settle(name, { merge: 'strongest-last' });
    return searched;
  }

  /** Returns, for each name in the variable, all the shields or snippets that have that name. */
  private named<Item extends Shield | Snippet>(variable: 'SHIELD' | 'SNIPPET', all: () => Item[]): Item[][] {
    const { script, project } = this;
    script.settle(variable);
    return (script.words(variable, DEVICETREE) ?? []).flatMap((name) => {
      const found = all().filter((item) => item.name === name);
      if (found.length > 0) return [found];
      const [kind, span] = [variable.toLowerCase(), script.originOf(variable)];
      const names = all().map((item) => item.name);
      const advice = (kind === 'snippet' && this.rootAdvice(name)) || didYouMean(nearestNames(name, names));
      if (!span || variable in script.definitions)
        throw new PlanError(`There is no ${kind} named ${name}.${advice}${causeIn(script, project)}`);
      // It may lie in a root that we could not work out, which is no reason to give up the build.
      const complaint = `names the ${kind} ${name}, which is not there`;
      if (script.unread.length > 0) script.leaveOut(span, complaint, DEVICETREE);
      else script.breakages.push({ span, complaint: `${complaint}.${advice}`, stopsBuild: false });
      return [];
    });
  }

  private rootAdvice(name: string): string {
    const { files, source } = this.project;
    const isOwn = source !== undefined && findSnippets(files, [source]).some((each) => each.name === name);
    return isOwn && this.project.releaseHas('noApplicationSnippets')
      ? ' This Zephyr does not look for snippets in the application: add its folder to SNIPPET_ROOT before find_package(Zephyr).'
      : '';
  }

  /** Returns the files of a list that exist. A space separates files too, unless it is in the name of one that exists. */
  private files(name: string, reach: Reach, base: string | undefined): string[] | undefined {
    const { script, project } = this;
    const exists = (item: string): boolean => isInput(project.files, script.resolved(item, base));
    const split = (items: readonly string[]): string[] =>
      items
        .flatMap((item) => (exists(item) ? item : (item.match(/\S+/g) ?? [])))
        .map((item) => script.resolved(item, base));
    const span = script.originOf(name);
    if (!(script.items(name, reach) ?? []).every(exists)) script.expand(name);
    const items = script.items(name, reach);
    const present = split(items ?? []).filter((file) => {
      if (isInput(project.files, file)) return true;
      if (!span || this.ofSnippets.has(file) || split(itemsOf(script.definitions[name])).includes(file))
        throw new PlanError(`There is no file ${file}.`);
      const shown = path.basename(file);
      const { cmake } = script;
      if (isWithin(file, GENERATED) || cmake.files.mayHaveChanged || cmake.writtenFile(slashed(file)) !== undefined)
        script.leaveOut(span, `names ${shown}, a file that the build makes`, reach);
      else script.breakages.push({ span, complaint: `names ${shown}, which is not there`, stopsBuild: false, reach });
      return false;
    });
    return items && present;
  }

  private extras(name: string, files: readonly string[] = []): Input[] {
    const { script, project } = this;
    const given = itemsOf(script.definitions[name]).map((each) => script.resolved(each));
    const isVendors = (file: string): boolean => !given.includes(file) && project.isVendors(file);
    return files
      .filter((file, index) => files.lastIndexOf(file) === index)
      .map((file) => ({ file, role: this.ofSnippets.has(file) ? 'snippet' : isVendors(file) ? 'vendor' : 'extra' }));
  }
}

/** Reads a west manifest and the manifests that it imports. */
import path from 'node:path';
import { itemsIn, scalarIn, textIn, textsIn, valueAt, type Yaml } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { pathsIn } from '../text/listing';
import { relativeWithSlashes } from '../text/paths';
import { matchesPathEnd, matchesWhole } from '../text/patterns';
import type { Breakage } from './breakages/breakage';
import { MANIFEST } from './breakages/yaml-formats';
import { readChecked } from './yaml-file';

/** Files that import each other can be read in countless orders. */
const MOST_MANIFESTS = 1000;

interface WestProject {
  readonly name: string;
  readonly folder: string;
  readonly isActive: boolean;
}

interface Manifest {
  /** The projects are in west's order. */
  readonly projects: readonly WestProject[];
  /** These are the names of those that an import's allowlist or blocklist has kept out. */
  readonly excluded: readonly string[];
  readonly breakages: readonly Breakage[];
}

/** This is what an import passes down to the manifests that it reads. */
interface Scope {
  readonly repository: string;
  readonly pathPrefix: string;
  readonly admits: (name: string, projectPath: string) => boolean;
  /** These are the manifests being read, so that a loop of imports ends. */
  readonly chain: readonly string[];
  /** It is in the manifest's own repository, where west reads the working tree too. */
  readonly isOwn: boolean;
}

/**
 * The projects of a west workspace. An imported manifest is read from its project's working tree,
 * where west reads the `manifest-rev` branch; the two are the same after `west update`.
 */
export function readManifest(files: FileHost, top: string, config: ReadonlyMap<string, string>): Manifest {
  const repository = path.resolve(top, config.get('manifest.path') ?? '');
  const file = path.resolve(repository, config.get('manifest.file') ?? 'west.yml');
  const reader = new ManifestReader(files, top, config);
  const source = files.read(path.join(top, '.west', 'config'));
  if (!reader.read(file, { repository, pathPrefix: '', admits: () => true, chain: [], isOwn: true }) && source) {
    const start = Math.max(0, source.text.search(/^path\b/m));
    const complaint = config.has('manifest.path')
      ? `names the manifest ${relativeWithSlashes(top, file)}, which is not there`
      : 'has no "path" in a [manifest] section';
    reader.breakages.push({ span: source.span(start, source.lineEnd(start)), complaint, stopsBuild: false });
  }
  const projects = reader.result();
  const excluded = [...reader.refused].filter((name) => !projects.some((each) => each.name === name));
  return { projects, excluded, breakages: reader.breakages };
}

class ManifestReader {
  readonly breakages: Breakage[] = [];
  readonly refused = new Set<string>();
  /** The first definition of a name wins. */
  private readonly projects = new Map<string, { folder: string; groups: string[] }>();
  /** The strongest entry comes last. */
  private readonly groupFilter: string[] = [];
  private count = 0;

  constructor(
    private readonly files: FileHost,
    private readonly top: string,
    private readonly config: ReadonlyMap<string, string>,
  ) {}

  /** Returns false for a file that is absent. */
  read(file: string, outer: Scope): boolean {
    if (outer.chain.includes(file)) return true;
    const { root, breakage } = readChecked(this.files, file, MANIFEST) ?? {};
    if (breakage) this.breakages.push({ ...breakage, stopsBuild: breakage.stopsBuild && outer.isOwn });
    const scope = { ...outer, chain: [...outer.chain, file] };
    const manifest = valueAt(root, 'manifest');
    this.importAll(valueAt(manifest, 'self', 'import'), scope);
    this.groupFilter.unshift(...textsIn(manifest, 'group-filter'));
    const added = itemsIn(manifest, 'projects').flatMap((project) => this.add(project, scope) ?? []);
    for (const { name, folder, imports } of added) {
      if (this.projectFilterOn(name) !== false) this.importAll(imports, { ...scope, repository: folder, isOwn: false });
    }
    return root !== undefined;
  }

  result(): WestProject[] {
    const disabled = new Set<string>();
    for (const entry of [...this.groupFilter, ...this.listOption('manifest.group-filter')]) {
      if (entry.startsWith('-')) disabled.add(entry.slice(1));
      else disabled.delete(entry.slice(1));
    }
    return Array.from(this.projects, ([name, { folder, groups }]) => {
      const isActive =
        this.projectFilterOn(name) ?? (groups.length === 0 || groups.some((group) => !disabled.has(group)));
      return { name, folder, isActive };
    });
  }

  private add(project: Yaml, scope: Scope): { name: string; folder: string; imports: Yaml | undefined } | undefined {
    const name = textIn(project, 'name');
    if (name === undefined || this.projects.has(name)) return undefined;
    const ownPrefix = textIn(project, 'import', 'path-prefix') ?? '';
    const ownPath = textIn(project, 'path')?.replaceAll('\\', '/') ?? name;
    const projectPath = path.posix.join(scope.pathPrefix, ownPrefix, ownPath);
    if (!scope.admits(name, projectPath)) return void this.refused.add(name);
    const folder = path.resolve(this.top, projectPath);
    this.projects.set(name, { folder, groups: textsIn(project, 'groups') });
    return { name, folder, imports: valueAt(project, 'import') };
  }

  private importAll(imports: Yaml | undefined, outer: Scope): void {
    for (const item of itemsIn(imports)) {
      if (scalarIn(item) === false) continue;
      const named = typeof scalarIn(item) === 'string' ? textIn(item) : textIn(item, 'file');
      const target = path.resolve(outer.repository, named ?? 'west.yml');
      const scope: Scope = {
        ...outer,
        pathPrefix: path.posix.join(outer.pathPrefix, textIn(item, 'path-prefix') ?? ''),
        admits: (name, projectPath) => outer.admits(name, projectPath) && admits(item, name, projectPath),
      };
      for (const file of this.files.isFolder(target) ? pathsIn(this.files, target, /\.ya?ml$/) : [target]) {
        if (this.count > MOST_MANIFESTS) return;
        if (++this.count > MOST_MANIFESTS) {
          const complaint = `leads to more than ${MOST_MANIFESTS} imports, and the rest are not read`;
          this.breakages.push({ span: item.span, complaint, stopsBuild: false });
        }
        // Zephyr imports a folder of its own that has only examples in it.
        if (this.read(file, scope) || !/\.ya?ml$/.test(file)) continue;
        const advice = scope.isOwn ? '' : ': run west update';
        const complaint = `imports ${relativeWithSlashes(this.top, file)}, which is not there${advice}`;
        this.breakages.push({ span: item.span, complaint, stopsBuild: false });
      }
    }
  }

  private projectFilterOn(name: string): boolean | undefined {
    const entry = this.listOption('manifest.project-filter').findLast((each) => matchesWhole(each.slice(1), name));
    return entry?.startsWith('+');
  }

  private listOption(name: string): string[] {
    return (this.config.get(name) ?? '')
      .split(',')
      .map((entry) => entry.trim())
      .filter(Boolean);
  }
}

/** An allowlist wins over a blocklist. Old manifests say whitelist and blacklist. */
function admits(item: Yaml, name: string, projectPath: string): boolean {
  const list = (key: string, ...spellings: string[]): string[] =>
    spellings.flatMap((each) => textsIn(item, `${key}-${each}`));
  const isListed = (...spellings: string[]): boolean =>
    list('name', ...spellings).includes(name) ||
    list('path', ...spellings).some((glob) => matchesPathEnd(glob, projectPath));
  const hasAllowlist = ['name', 'path'].some((key) => list(key, 'allowlist', 'whitelist').length > 0);
  return isListed('allowlist', 'whitelist') || (!hasAllowlist && !isListed('blocklist', 'blacklist'));
}

/** Lists the assignments that Kconfig takes after every fragment: those of CMake's cache, then those that sysbuild forces. */
import { optionIn, type CachedOption } from '../project/configure/options';
import { memo } from '../text/memo';
import { Source, type Span } from '../text/source';
import type { Sysbuild } from './sysbuild';

export interface HandedOption extends CachedOption {
  readonly isForced: boolean;
}

const isFromBuildFolder = ({ origin }: CachedOption): boolean =>
  origin?.source.path.endsWith('.config.sysbuild') === true;

export class HandedOptions {
  private readonly options = new WeakMap<Source, HandedOption>();
  private readonly cached: Source[];
  /** A line keeps its source, in a later build too, so that a configuration is seen to be unchanged. */
  private readonly byLine: Map<string, Source>;

  constructor(
    cached: readonly CachedOption[],
    readonly sysbuild?: Sysbuild,
    private readonly image = '',
    earlier?: HandedOptions,
  ) {
    this.byLine = new Map(earlier?.byLine);
    this.cached = cached.map((option) => this.sourceOf(option, false));
  }

  /** Each is a fragment of one line, with no path. */
  sources(): Source[] {
    const forced = (this.sysbuild?.forcedOn(this.image) ?? []).map((option) => this.sourceOf(option, true));
    return [...this.cached, ...forced];
  }

  /** Returns the symbols, without `CONFIG_`, that sysbuild forces to values which neither we nor a build folder can tell. */
  unknownNames(): string[] {
    const names = this.sysbuild?.image(this.image)?.unknownOptions ?? [];
    const saved = names.length > 0 ? (this.sysbuild?.forcedOn(this.image) ?? []).filter(isFromBuildFolder) : [];
    return names.flatMap((name) =>
      saved.some(({ line }) => optionIn(line) === name) ? [] : name.slice('CONFIG_'.length),
    );
  }

  optionAt({ source }: Span): HandedOption | undefined {
    return this.options.get(source);
  }

  private sourceOf(option: CachedOption, isForced: boolean): Source {
    const source = memo(this.byLine, `${isForced} ${option.line}`, () => new Source('', option.line));
    this.options.set(source, { ...option, isForced });
    return source;
  }
}

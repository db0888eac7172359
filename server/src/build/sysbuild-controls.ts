/** Finds which of sysbuild's options decide what it forces on an image, by changing them one at a time. */
import { Configuration } from '../kconfig/configuration';
import { readFragment, spellAssignment } from '../kconfig/fragment';
import type { KconfigSymbol } from '../kconfig/model';
import { optionIn } from '../project/configure/options';
import type { Evaluation } from '../project/sysbuild/evaluation';
import { memo } from '../text/memo';
import { Source } from '../text/source';
import type { Sysbuild } from './sysbuild';

export interface Control {
  readonly symbol: KconfigSymbol;
  readonly value: string;
}

/** Each try evaluates sysbuild's CMake again. */
const MOST_TRIES = 10;

const found = new WeakMap<Evaluation, Map<string, Control | undefined>>();

/** Returns the setting that makes sysbuild give an image's option the value `wanted`, or with none, any other than it has. */
export function controlFor(
  sysbuild: Sysbuild,
  image: string,
  option: KconfigSymbol,
  wanted?: string,
): Control | undefined {
  const [now, configuration] = [sysbuild.current(), sysbuild.own?.kconfig.current()];
  if (!configuration) return undefined;
  const name = `${option.prefix}${option.name}`;
  const goal = wanted === undefined ? undefined : spellAssignment(option, wanted);
  const works = (control: Control): boolean => {
    const forced = forcedWith(sysbuild, control)?.get(image);
    const line = forced?.get(name);
    if (goal === undefined) return forced !== undefined && line !== forcedIn(now).get(image)?.get(name);
    return forced !== undefined && (line === goal || (line === undefined && wanted === 'n'));
  };
  const known = memo(found, now, () => new Map<string, Control | undefined>());
  return memo(known, `${image} ${goal ?? name}`, () =>
    changesLike(configuration, option, wanted).slice(0, MOST_TRIES).find(works),
  );
}

/** Returns, for each image, the lines that sysbuild forces because one of its options has its present value. */
export function effectsOf(sysbuild: Sysbuild, symbol: KconfigSymbol): Map<string, string[]> {
  const configuration = sysbuild.own?.kconfig.current();
  const rival = symbol.choice?.members.find((each) => each !== symbol && configuration?.outcomeOf(each).visibility);
  const isChosen = rival && configuration?.outcomeOf(symbol).value === 'y';
  const change = configuration && (isChosen ? { symbol: rival, value: 'y' } : changed(configuration, symbol));
  const otherwise = change && forcedWith(sysbuild, change);
  if (!otherwise) return new Map();
  const effects = Array.from(forcedIn(sysbuild.current()), ([image, lines]): [string, string[]] => [
    image,
    [...lines].flatMap(([name, line]) => (otherwise.get(image)?.get(name) === line ? [] : line)),
  ]);
  return new Map(effects.filter(([image, lines]) => lines.length > 0 || !otherwise.has(image)));
}

/** The options whose names have most in common with this one's come first. */
function changesLike(configuration: Configuration, option: KconfigSymbol, wanted: string | undefined): Control[] {
  const words = new Set(option.name.split('_'));
  const likeness = ({ symbol: { name } }: Control): number => {
    const own = name.split('_');
    return own.filter((word) => words.has(word)).length - own.length / 100;
  };
  return configuration.model.defined
    .filter((symbol) => symbol.isSwitch || symbol.type === option.type)
    .flatMap((symbol) => changed(configuration, symbol, wanted) ?? [])
    .sort((a, b) => likeness(b) - likeness(a));
}

function changed(configuration: Configuration, symbol: KconfigSymbol, wanted?: string): Control | undefined {
  const { value, visibility } = configuration.outcomeOf(symbol);
  if (visibility === 0 || (symbol.choice && value === 'y')) return undefined;
  return { symbol, value: symbol.isSwitch ? (value === 'y' ? 'n' : 'y') : (wanted ?? `${value}1`) };
}

function forcedWith(sysbuild: Sysbuild, { symbol, value }: Control): ReturnType<typeof forcedIn> | undefined {
  const configuration = sysbuild.own?.kconfig.current();
  if (!configuration) return undefined;
  const { model, facts, fragments } = configuration;
  const added = readFragment(new Source('', spellAssignment(symbol, value)), model.prefix);
  const evaluation = sysbuild.supposing(new Configuration(model, facts, [...fragments, added]));
  return evaluation && evaluation.failure === undefined ? forcedIn(evaluation) : undefined;
}

/** Returns the line that counts, by image and then by option. */
function forcedIn({ images }: Evaluation): Map<string, Map<string, string>> {
  return new Map(images.map(({ name, forced }) => [name, new Map(forced.map(({ line }) => [optionIn(line), line]))]));
}

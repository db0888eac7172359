/** Reads `build.yaml`, which ZMK's workflow hands to GitHub Actions as a matrix. */
import path from 'node:path';
import { entriesIn, itemsIn, textIn, type Yaml } from '../../../syntax/yaml';
import { slashed } from '../../../text/paths';
import type { MapShape } from '../../breakages/yaml-shape';
import { definitionsIn } from '../../cmake-arguments';
import type { ListedTarget } from '../firmware';

type Job = ReadonlyMap<string, Yaml>;

const JOB: MapShape = { keys: { board: 'text', shield: 'text', snippet: 'text', 'cmake-args': 'text' } };
export const BUILD_LIST: MapShape = { keys: { include: { each: JOB }, exclude: { each: JOB } } };

/** This is GitHub's own limit. */
const MOST_JOBS = 256;

/** `repository` is the folder that has the list. */
export function targetsIn(matrix: Yaml | undefined, repository: string): ListedTarget[] {
  const targets = jobsOf(matrix).flatMap((job) => asTarget(job, repository) ?? []);
  return [...new Map(targets.map((each) => [JSON.stringify(each.options), each])).values()];
}

/** Each combination that is not excluded is a job. An `include` adds to those that it agrees with, or stands alone. */
function jobsOf(matrix: Yaml | undefined): Job[] {
  const jobsIn = (key: string): Job[] =>
    itemsIn(matrix, key).map((item) => new Map(entriesIn(item).map(([name, { value }]) => [name, value])));
  const axes = entriesIn(matrix)
    .map(([name]) => name)
    .filter((name) => name !== 'include' && name !== 'exclude' && itemsIn(matrix, name).length > 0);
  let combinations: Job[] = axes.length > 0 ? [new Map()] : [];
  for (const name of axes) {
    combinations = combinations
      .flatMap((job) => itemsIn(matrix, name).map((value): Job => new Map([...job, [name, value]])))
      .slice(0, MOST_JOBS);
  }
  const agrees = (job: Job, other: Job): boolean =>
    axes.every((name) => !other.has(name) || textIn(other.get(name)) === textIn(job.get(name)));
  const [included, excluded] = [jobsIn('include'), jobsIn('exclude')];
  const kept = combinations.filter((job) => !excluded.some((other) => agrees(job, other)));
  return [
    ...kept.map(
      (job) => new Map([job, ...included.filter((other) => agrees(job, other))].flatMap((each) => [...each])),
    ),
    ...included.filter((other) => !kept.some((job) => agrees(job, other))),
  ].slice(0, MOST_JOBS);
}

function asTarget(job: Job, repository: string): ListedTarget | undefined {
  const board = textIn(job.get('board'))?.trim();
  const place = job.get('board')?.span;
  if (!board || !place) return undefined;
  const line = (textIn(job.get('cmake-args')) ?? '').replace(/\$(?:\{GITHUB_WORKSPACE\}|GITHUB_WORKSPACE\b)/g, '\0');
  // The workflow builds `zmk/app` below the repository, which need not be where ZMK is here.
  const moved = (value: string): string =>
    value.replace(/(?<=^|[; ])\.\.\/\.\.(?=\/)|\0/g, () => slashed(path.normalize(repository)));
  const { SHIELD, SNIPPET, ...definitions } = Object.fromEntries(
    Object.entries(definitionsIn(line)).map(([name, value]) => [name, moved(value)]),
  );
  const names = (text: string | undefined): string[] => text?.match(/[^\s;]+/g) ?? [];
  const placeOf = (key: string): typeof place => (job.get(key) ?? job.get('cmake-args'))?.span ?? place;
  return {
    options: {
      board,
      shields: names(SHIELD ?? textIn(job.get('shield'))),
      snippets: names(textIn(job.get('snippet')) ?? SNIPPET),
      definitions: { ...definitions, BOARD: board },
    },
    places: {
      board: place,
      shields: placeOf('shield'),
      snippets: placeOf('snippet'),
      definitions: placeOf('cmake-args'),
    },
  };
}

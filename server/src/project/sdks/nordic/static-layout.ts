/** Reads a `pm_static.yml`, and finds what Partition Manager would refuse in it or let through to the user's harm. */
import { entriesIn, parseYaml, scalarIn, textIn, textsIn, valueAt, type YamlEntry } from '../../../syntax/yaml';
import { byteSize, hex, listOf } from '../../../text/phrases';
import type { Source, Span } from '../../../text/source';
import type { Area, Layout, LayoutProblem } from '../layout';

export interface Region {
  readonly name: string;
  readonly chosen: string;
  readonly start: bigint | undefined;
  readonly size: bigint | undefined;
  /** This is the partition that gets whatever is left. A region that has none is filled from its start. */
  readonly filler?: string;
  readonly isAbsent?: boolean;
}

interface Entry extends YamlEntry {
  readonly name: string;
}

/** Pairs grow with the square of the partitions, and real files have a few dozen. */
const MOST_ENTRIES = 500;

const endOf = ({ address, size }: Area): bigint => address + size;
const extentOf = (area: Area): string => `${area.name} (${hex(area.address)} to ${hex(endOf(area) - 1n)})`;
const covers = (outer: Area, inner: Area): boolean => outer.address <= inner.address && endOf(inner) <= endOf(outer);
const meet = (a: Area, b: Area): boolean => a.size > 0n && b.size > 0n && a.address < endOf(b) && b.address < endOf(a);

export function checkStaticLayout(
  source: Source | undefined,
  regions: readonly Region[],
): Pick<Layout, 'regions' | 'problems'> {
  const { entries, problems } = source ? entriesOf(source) : { entries: [], problems: [] };
  const regionOf = ({ name, value }: Entry): string =>
    textIn(value, 'region') ?? (name.endsWith('_sram') ? 'sram_primary' : 'flash_primary');
  const others = [...new Set(entries.map(regionOf))].filter((name) => !regions.some((each) => each.name === name));
  const drawn = [
    ...regions,
    ...others.map((name): Region => ({ name, chosen: '', start: undefined, size: undefined })),
  ].flatMap((region) => {
    const { chosen, start, size } = region;
    const own = entries.filter((entry) => regionOf(entry) === region.name);
    const areas = own.flatMap((entry) => areaOf(entry) ?? []);
    problems.push(...problemsIn(region, own, areas));
    const fixed = areas.filter(({ name }) => name !== region.filler);
    return start === undefined || size === undefined ? [] : { chosen, start, size, areas: fixed };
  });
  return { regions: drawn, problems };
}

function entriesOf(source: Source): { entries: Entry[]; problems: LayoutProblem[] } {
  const { root, problem } = parseYaml(source);
  const refused = (message: string, span: Span): ReturnType<typeof entriesOf> => ({
    entries: [],
    problems: [{ severity: 'error', message, span, areas: [] }],
  });
  if (problem) return refused(`This is not valid YAML: ${problem.message}`, problem.span);
  if (root.kind !== 'map')
    return refused('Partition Manager stops at a static file that names no partition.', source.firstLine);
  const entries = entriesIn(root).map(([name, entry]) => ({ name, ...entry }));
  return { entries: entries.slice(0, MOST_ENTRIES), problems: [] };
}

function areaOf({ name, key, value }: Entry): Area | undefined {
  const [address, size] = [scalarIn(value, 'address'), scalarIn(value, 'size')];
  if (typeof address !== 'bigint' || typeof size !== 'bigint' || address < 0n || size < 0n) return undefined;
  return { name, address, size, span: key, members: valueAt(value, 'span') && textsIn(value, 'span') };
}

function problemsIn(region: Region, entries: readonly Entry[], areas: readonly Area[]): LayoutProblem[] {
  const { filler, start, size } = region;
  const [first] = entries;
  if (!first) return [];
  if (region.isAbsent) {
    const message = `${first.name} is left out: there is no ${region.name} until the devicetree's chosen node has ${region.chosen}.`;
    return [{ severity: 'warning', message, span: first.key, areas: [] }];
  }
  const isBounded = start !== undefined && size !== undefined;
  const lacking = entries.filter((entry) => entry.name !== filler && !areaOf(entry));
  if (lacking.length > 0)
    return lacking.map(({ name, key }) => ({
      severity: isBounded ? 'error' : 'warning',
      message: `${name} needs a number for both address and size. In a static file, Partition Manager works out neither.`,
      span: key,
      areas: [],
    }));

  const counted = areas.filter(({ name, members }) => filler === undefined || (!members && name !== filler));
  const refusal = isBounded && gapRefusal(region, counted, start, start + size);
  // Partition Manager gives these names to bytes that nobody uses, so an overlap with them matters only if it stops the build.
  const used = refusal ? areas : areas.filter(({ name }) => name !== region.name && !/^EMPTY_\d+$/.test(name));
  const found = [...(isBounded ? outside(region, areas, start, start + size) : []), ...overlaps(used, filler)];
  const causes = found.filter((problem) => problem.areas.every((area) => counted.includes(area)));
  if (!refusal) return found;
  if (causes.length === 0) return [{ ...refusal, span: refusal.areas[0]?.span ?? first.key }, ...found];
  // What else looks wrong most likely follows from these.
  return causes.map((problem) => ({ ...problem, severity: 'error' }));
}

/**
 * Partition Manager looks for no overlap. It pairs the ends at which nothing starts with the starts at which nothing ends,
 * takes those for gaps, and wants just one. So most overlaps stop it, and some pass. See `partition_manager.py`.
 */
function gapRefusal(
  { name, filler }: Region,
  areas: readonly Area[],
  start: bigint,
  end: bigint,
): Omit<LayoutProblem, 'span'> | undefined {
  const [starts, ends] = [
    new Set([end, ...areas.map(({ address }) => address)]),
    new Set([start, ...areas.map(endOf)]),
  ];
  const lone = (these: Set<bigint>, those: Set<bigint>): bigint[] =>
    [...these].filter((each) => !those.has(each)).sort((a, b) => Number(a - b));
  const [froms, tos] = [lone(ends, starts), lone(starts, ends)];
  const gaps = froms.slice(0, tos.length).map((from, index) => ({ from, to: tos[index] ?? from }));
  if (filler === undefined ? gaps.length === 0 || (gaps.length === 1 && gaps[0]?.to === end) : gaps.length === 1)
    return undefined;
  const stray = filler === undefined ? gaps[0] : gaps.toSorted((a, b) => Number(a.to - a.from - (b.to - b.from)))[0];
  const full = `These partitions fill all of ${name}, and leave no room for ${filler}.`;
  if (!stray) return { severity: 'error', message: full, areas: [] };
  const beside = areas.find(({ address }) => address === stray.to) ?? areas.find((area) => endOf(area) === stray.from);
  const rule =
    filler === undefined
      ? `Partition Manager wants the partitions of ${name} packed from its start`
      : `Partition Manager wants just one gap in ${name}, for ${filler}, and there are ${gaps.length}`;
  return {
    severity: 'error',
    message: `Nothing covers the ${byteSize(stray.to - stray.from)} from ${hex(stray.from)} to ${hex(stray.to - 1n)}. ${rule}. Close this one, or give it a partition.`,
    areas: beside ? [beside] : [],
  };
}

function outside({ name, filler }: Region, areas: readonly Area[], start: bigint, end: bigint): LayoutProblem[] {
  // A span sticks out with its member, and the filler's numbers are not used.
  const out = areas.filter((area) => area.name !== filler && (area.address < start || endOf(area) > end));
  return out
    .filter(({ members }) => !out.some((other) => members?.includes(other.name)))
    .map((area) => ({
      severity: 'warning',
      message:
        area.address < start
          ? `${area.name} starts before ${name}, which is at ${hex(start)}.`
          : `${area.name} ends ${byteSize(endOf(area) - end)} past the end of ${name}, which has ${byteSize(end - start)}.`,
      span: area.span,
      kind: 'outside',
      areas: [area],
    }));
}

/** Each partition gets one report, which stands on the later of the two in the file. */
function overlaps(areas: readonly Area[], filler: string | undefined): LayoutProblem[] {
  const problem = (message: string, ...among: [Area, ...Area[]]): LayoutProblem => ({
    severity: 'warning',
    message,
    span: among[0].span,
    kind: 'overlap',
    areas: among,
  });
  const plain = areas.filter(({ members, name }) => !members && name !== filler);
  const direct = plain.flatMap((area, index) => {
    // A second name for the very same bytes is how a partition is given an alias.
    const others = plain
      .slice(0, index)
      .filter((other) => meet(area, other) && !(covers(area, other) && covers(other, area)));
    const message = `${extentOf(area)} overlaps ${listOf(others.map(extentOf), 'and', 4)}. Writing to one destroys the other's data.`;
    return others.length > 0 ? problem(message, area, ...others) : [];
  });
  if (direct.length > 0) return direct;
  return areas.flatMap((area) => {
    const { name, members } = area;
    if (name === filler && !members) {
      const others = plain.filter((other) => meet(area, other));
      const message = `${extentOf(area)} overlaps ${listOf(others.map(extentOf), 'and', 4)}. Partition Manager passes over these numbers, and gives ${name} what is left.`;
      return others.length > 0 ? { ...problem(message, area, ...others), severity: 'info' as const } : [];
    }
    const left = members && plain.find((other) => members.includes(other.name) && !covers(area, other));
    if (left) return problem(`${extentOf(area)} does not cover ${extentOf(left)}, which is in its span.`, area, left);
    const cut = members && plain.find((other) => meet(area, other) && !covers(area, other) && !covers(other, area));
    return cut ? problem(`${extentOf(area)} reaches into ${extentOf(cut)}, which is not in its span.`, area, cut) : [];
  });
}

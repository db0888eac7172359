/** Runs the rules for one of the user's C files, and joins what they find with what the compiler would say of it. */
import type { Build } from '../build/build';
import { C_FILE, unitOf } from '../c/units';
import { memo } from '../text/memo';
import { lineOf, type Source } from '../text/source';
import { C_RULES } from './all';
import { cContextOf, type CContext } from './checks/c/context';
import type { Context } from './context';
import { findInKconfig, findInTree } from './findings';
import { KconfigContext } from './kconfig/context';
import { placesOf } from './report';
import type { Found } from './rule';
import { run, type OnFault } from './run';
import { stockFlawOf } from './stock-board';

const SAID_BY_THE_COMPILER = /^(error-directive|undefined-label|missing-property|node-disabled|missing-driver)$/;
const isAboutDevice = (code: string): boolean => /-disabled$|^missing-driver$/.test(code);

const results = new WeakMap<CContext, Found[]>();

export function findInC(build: Build, source: Source, onFault: OnFault): { context?: Context; found: Found[] } {
  const subject = cContextOf(build, unitOf(build, source), (kconfig) => hasSoundOptions(build, kconfig));
  if (!subject) return { found: [] };
  const found = memo(results, subject, () => run(C_RULES, 'zephyr', onFault, (rule) => rule.check(subject)));
  return { context: subject.devicetree, found };
}

/**
 * A rule for C knows better what was meant, and the compiler knows that the build stops. Where both speak of one
 * mistake, the rule's warning becomes the error.
 */
export function inWordsOfC(build: Build, stop: Found, onFault: OnFault): Found {
  const [place] = placesOf(stop);
  if (stop.severity !== 'error' || !place || !C_FILE.test(place.source.path)) return stop;
  const warnings = findInC(build, place.source, onFault).found.filter(({ severity }) => severity === 'warning');
  const isOnLine = (each: Found): boolean =>
    placesOf(each).some((other) => other.source === place.source && lineOf(other) === lineOf(place));
  const isAlike = ({ code, node }: Found): boolean => code === stop.code || (!!node && node === stop.node);
  const same =
    warnings.find((each) => isOnLine(each) && isAlike(each)) ??
    warnings.find((each) => isOnLine(each) && SAID_BY_THE_COMPILER.test(each.code)) ??
    warnings.find(({ node, code }) => !!node && node === stop.node && [code, stop.code].every(isAboutDevice));
  return same ? { ...same, severity: 'error' } : stop;
}

function hasSoundOptions(build: Build, { devicetree, configuration }: KconfigContext): boolean {
  // The check of the build itself reports any rule that throws.
  const ignore = (): void => undefined;
  const inTree = findInTree(build.current(), build, ignore).found;
  const inKconfig = findInKconfig(new KconfigContext(devicetree, configuration, build.project), ignore);
  const flaw = stockFlawOf(build, configuration, { inTree, inKconfig }, () => false);
  return !flaw || flaw.spoils === 'some-values';
}

/**
 * A vendor's board with an empty application is known to build. Where it does not come out right, the fault is ours or a
 * module is missing, and the user's files must not be blamed for what follows from that.
 */
import path from 'node:path';
import type { Build } from '../build/build';
import { modulesLackedBy } from '../build/lacking-modules';
import type { Snapshot } from '../build/snapshot';
import { Configuration } from '../kconfig/configuration';
import { brokenSelects, symbolsBehind } from '../kconfig/conflicts';
import { FactKeeper } from '../kconfig/fact-keeper';
import type { KconfigProblem, Model } from '../kconfig/model';
import { fetchAdvice } from '../project/workspace';
import { memo } from '../text/memo';
import { isWithin } from '../text/paths';
import { textOf, type Span } from '../text/source';
import { DEVICETREE_RULES } from './checks/devicetree/all';
import { KCONFIG_RULES } from './checks/kconfig/all';
import { Context } from './context';
import { KconfigContext } from './kconfig/context';
import { findingsOf, type Coded } from './rule';

/** The first thing that is wrong with the stock board. */
export interface StockFlaw {
  /** What cannot be relied on. `some-values` are marked one by one, so the rest of Kconfig can still be judged. */
  readonly spoils: 'devicetree' | 'kconfig' | 'some-values';
  readonly span: Span | undefined;
  readonly message: string;
  /** The codes of the stock board's errors. The same fault of ours may raise them on the user's lines. */
  readonly codes: ReadonlySet<string>;
  /** The board's SoC has this core or variant, and the board has no files for it. */
  readonly isUnsupported?: boolean;
  /** Given when the cause is a module that the workspace lacks: its name, and how to get it. */
  readonly module?: { readonly name: string; readonly advice: string };
}

const treeErrors = new WeakMap<Snapshot, Coded[]>();
const kconfigErrors = new WeakMap<Model, WeakMap<Snapshot, Coded[]>>();
const readingFlaws = new WeakMap<Model, StockFlaw | undefined>();

/** The stock board is worked out only when one of `found` suggests it, so a healthy build pays nothing. */
export function stockFlawOf(
  build: Build,
  configuration: Configuration | undefined,
  found: { readonly inTree: readonly Coded[]; readonly inKconfig: readonly Coded[] },
  isShown: (file: string) => boolean,
): StockFlaw | undefined {
  const snapshot = build.current();
  const { plan } = snapshot;
  if (plan.isLinux || !plan.zephyr || plan.board === undefined) return undefined;
  // Whoever looks at a vendor's file may be changing it, and wants its errors as they are.
  const isStock = (span: Span): boolean => snapshot.isVendor(span.source.path) && !isShown(span.source.path);
  const placesOf = ({ finding }: Coded): Span[] =>
    finding.places.filter((place): place is Span => place !== undefined && place.source.path !== '');
  const touchesStock = (each: Coded): boolean => each.finding.severity === 'error' && placesOf(each).some(isStock);
  const flawAmong = (errors: readonly Coded[], spoils: StockFlaw['spoils']): StockFlaw | undefined => {
    const ofStock = errors.filter((each) => placesOf(each).every(isStock));
    // One that the user's files cure, or turn into another, is not in their way.
    const messages = new Set([...found.inTree, ...found.inKconfig].map(({ finding }) => finding.message));
    const first = ofStock.find(({ finding }) => messages.has(finding.message));
    if (!first) return undefined;
    const codes = new Set(ofStock.map(({ code }) => code));
    const isForModule = ['include-not-found', 'unmet-dependency'].includes(first.code);
    const module = isForModule ? lacking(build, first.finding.lacksModule ?? modulesLackedBy(build)[0]) : undefined;
    return { spoils, span: placesOf(first)[0], message: first.finding.message, codes, module };
  };

  const isStockBoard = plan.inputs.every(({ file, role }) => role !== 'board' || snapshot.isVendor(file));
  const ofTree =
    isStockBoard && found.inTree.some(touchesStock) ? flawAmong(errorsInTree(build), 'devicetree') : undefined;
  if (ofTree || !configuration) return ofTree;
  const ofReading = memo(readingFlaws, configuration.model, () => flawInReading(build, configuration));
  if (ofReading?.spoils === 'kconfig' && (!ofReading.span || isStock(ofReading.span))) return ofReading;
  if (!isStockBoard || plan.isSysbuild) return undefined;
  const ofValues = found.inKconfig.some(touchesStock) ? errorsInKconfig(build, configuration) : [];
  return (
    flawInChip(snapshot, configuration) ??
    flawAmong(ofValues, 'kconfig') ??
    (ofReading?.spoils === 'some-values' ? ofReading : undefined)
  );
}

function lacking({ project }: Build, name: string | undefined): StockFlaw['module'] {
  if (name === undefined) return undefined;
  return {
    name,
    advice: fetchAdvice(project.workspace, [name]) ?? 'add it to the west manifest, then run west update',
  };
}

function errorsInTree(build: Build): Coded[] {
  const stock = build.boardAlone();
  return memo(treeErrors, stock, () => errorsAmong(findingsOf(DEVICETREE_RULES, new Context(stock), () => undefined)));
}

/** Reading Kconfig again without the user's files would take too long, so what goes back to one of those is left out. */
function errorsInKconfig(build: Build, { model, fragments }: Configuration): Coded[] {
  const stock = build.boardAlone();
  return memo(
    memo(kconfigErrors, model, () => new WeakMap()),
    stock,
    () => {
      const facts = new FactKeeper(model).factsFor(stock.bound, stock.isFitForKconfig);
      const configuration = new Configuration(model, facts, fragments.slice(0, stock.plan.fragments.length));
      const shields = build.plan.inputs.flatMap(({ file, role }) => (role === 'shield' ? path.dirname(file) : []));
      const isAdded = ({ source }: Span): boolean =>
        source.path !== '' && (!stock.isVendor(source.path) || shields.some((folder) => isWithin(source.path, folder)));
      const blamed = brokenSelects(configuration).filter(({ by, target }) =>
        [target, ...symbolsBehind(configuration, by)].some(({ entries, defaults }) =>
          [...entries, ...defaults].some(({ span }) => isAdded(span)),
        ),
      );
      const context = new KconfigContext(new Context(stock), configuration);
      return errorsAmong(findingsOf(KCONFIG_RULES, context, () => undefined)).filter(
        ({ finding }) => !blamed.some(({ span }) => finding.places.includes(span)),
      );
    },
  );
}

function errorsAmong(found: readonly Coded[]): Coded[] {
  return found.filter(({ finding }) => finding.severity === 'error');
}

/** A line of a vendor's Kconfig that we cannot read, a file that it lacks, or a function or variable that we do not know. */
function flawInReading(build: Build, configuration: Configuration): StockFlaw | undefined {
  const { model, facts } = configuration;
  const snapshot = build.current();
  const isVendors = ({ kind, span, through = [] }: KconfigProblem): boolean =>
    (kind === 'syntax' || kind === 'missing-source') &&
    [span, ...through].every(({ source }) => snapshot.isVendor(source.path));
  const problem = model.problems.find(isVendors);
  if (problem) {
    const { span, message, kind, losesStructure } = problem;
    const wanted = kind === 'missing-source' ? /ZEPHYR_(\w+)_MODULE_DIR/.exec(textOf(span))?.[1] : undefined;
    const isAbsent = wanted !== undefined && !build.project.modules.some(({ identifier }) => identifier === wanted);
    const module = isAbsent ? lacking(build, wanted.toLowerCase()) : undefined;
    return { spoils: losesStructure ? 'kconfig' : 'some-values', span, message, codes: new Set(), module };
  }
  const isUnknown = (index: number): boolean =>
    facts.texts[index] === undefined && !/^(shell)?$/.test(model.deferred[index]?.call?.name ?? '');
  const call = model.deferred.find((_, index) => isUnknown(index))?.call;
  const isOpen = (symbol: Model['defined'][number]): boolean => configuration.outcomeOf(symbol).isInDoubt;
  const symbol = call && facts.areSure ? model.defined.find(isOpen) : undefined;
  const span = symbol?.entries[0]?.span;
  if (!call || !span || !snapshot.isVendor(span.source.path)) return undefined;
  const message = `${model.prefix}${symbol.name} cannot be worked out, since $(${call.name}) is not known.`;
  return { spoils: 'some-values', span, message, codes: new Set() };
}

/** Every board selects its SoC, and that its architecture. */
function flawInChip({ plan }: Snapshot, configuration: Configuration): StockFlaw | undefined {
  const lacks = (name: string): boolean => {
    const symbol = configuration.model.find(name);
    const outcome = symbol && configuration.outcomeOf(symbol);
    return outcome?.value === '' && !outcome.isInDoubt;
  };
  if (!lacks('SOC') && !lacks('ARCH')) return undefined;
  const message = `Kconfig selects no ${lacks('SOC') ? 'SoC' : 'architecture'} for ${plan.board}.`;
  const isUnsupported = path.basename(plan.inputs[0]?.file ?? '') === 'stub.dts';
  return { spoils: 'kconfig', span: undefined, message, codes: new Set(), isUnsupported };
}

/** These are about the form of the user's own lines, which no SDK changes. */
const ALWAYS_JUDGED = ['syntax-error', 'include-not-found', 'overridden-assignment', 'invalid-definition'];

/** The findings that do not rest on what is wrong with the stock board. */
export function despite(
  flaw: StockFlaw | undefined,
  stage: 'devicetree' | 'kconfig',
  found: readonly Coded[],
  context: Context,
  isShown: (file: string) => boolean,
): readonly Coded[] {
  if (!flaw || flaw.spoils === 'some-values' || (flaw.spoils === 'kconfig' && stage === 'devicetree')) return found;
  const onNodes = new Set(
    found.flatMap(({ code, finding }) => (flaw.codes.has(code) && finding.node ? finding.node.path : [])),
  );
  return found.filter(({ code, finding: { places, node } }) => {
    const [first] = places.filter((place) => place !== undefined);
    const isOwnLine = first !== undefined && (context.isUsers(first) || isShown(first.source.path));
    if (ALWAYS_JUDGED.includes(code)) return isOwnLine;
    return stage === 'devicetree' && isOwnLine && !flaw.codes.has(code) && !(node && onNodes.has(node.path));
  });
}

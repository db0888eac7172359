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
import { Context } from './context';
import { findInKconfig, findInTree } from './findings';
import { KconfigContext } from './kconfig/context';
import { placesOf, possibleCureOf } from './report';
import type { Found } from './rule';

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

const kconfigErrors = new WeakMap<Model, WeakMap<Snapshot, Found[]>>();
/** A model outlives its build, and what is said of a flaw depends on the workspace too. */
const readingFlaws = new WeakMap<Build, WeakMap<Model, StockFlaw | undefined>>();

/** The stock board is worked out only when one of `found` suggests it, so a healthy build pays nothing. */
export function stockFlawOf(
  build: Build,
  configuration: Configuration | undefined,
  found: { readonly inTree: readonly Found[]; readonly inKconfig: readonly Found[] },
  isShown: (file: string) => boolean,
): StockFlaw | undefined {
  const snapshot = build.current();
  const { plan } = snapshot;
  if (!plan.zephyr || plan.isLinux || plan.board === undefined) return undefined;
  // A Kconfig error that something unread may cure says nothing about the stock board.
  const inKconfig = found.inKconfig.filter((each) => !possibleCureOf(each, plan.unread));
  // Whoever looks at a vendor's file may be changing it, and wants its errors as they are.
  const isStock = (span: Span): boolean => snapshot.isVendor(span.source.path) && !isShown(span.source.path);
  const touchesStock = (each: Found): boolean => each.severity === 'error' && placesOf(each).some(isStock);
  const flawAmong = (errors: readonly Found[], spoils: StockFlaw['spoils']): StockFlaw | undefined => {
    const ofStock = errors.filter((each) => placesOf(each).every(isStock));
    // One that the user's files cure, or turn into another, is not in their way.
    const messages = new Set([...found.inTree, ...inKconfig].map((each) => each.message));
    const first = ofStock.find(({ message }) => messages.has(message));
    if (!first) return undefined;
    const codes = new Set(ofStock.map(({ code }) => code));
    const isForModule = ['include-not-found', 'unmet-dependency'].includes(first.code);
    const module = isForModule ? lacking(build, first.lacksModule ?? modulesLackedBy(build)[0]) : undefined;
    return { spoils, span: placesOf(first)[0], message: first.message, codes, module };
  };

  const isStockBoard = plan.inputs.every(({ file, role }) => role !== 'board' || snapshot.isVendor(file));
  const ofTree =
    isStockBoard && found.inTree.some(touchesStock) ? flawAmong(errorsInTree(build), 'devicetree') : undefined;
  if (ofTree || !configuration) return ofTree;
  const flaws = memo(readingFlaws, build, () => new WeakMap<Model, StockFlaw | undefined>());
  const ofReading = memo(flaws, configuration.model, () => flawInReading(build, configuration));
  if (ofReading?.spoils === 'kconfig' && (!ofReading.span || isStock(ofReading.span))) return ofReading;
  if (!isStockBoard || plan.isSysbuild) return undefined;
  const ofValues = inKconfig.some(touchesStock) ? errorsInKconfig(build, configuration) : [];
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

function errorsInTree(build: Build): Found[] {
  const stock = build.boardAlone();
  // It differs from the build's tree as an edit does, so only the nodes that the overlays affect are checked again.
  return errorsAmong(findInTree(stock, build, () => undefined).found);
}

/** Reading Kconfig again without the user's files would take too long, so what goes back to one of those is left out. */
function errorsInKconfig(build: Build, { model, fragments }: Configuration): Found[] {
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
      return errorsAmong(findInKconfig(context, () => undefined)).filter(
        ({ places }) => !blamed.some(({ span }) => places.includes(span)),
      );
    },
  );
}

function errorsAmong(found: readonly Found[]): Found[] {
  return found.filter((each) => each.severity === 'error');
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

/** The findings that do not rest on what is wrong with the stock board. */
export function despite(
  flaw: StockFlaw | undefined,
  stage: 'devicetree' | 'kconfig',
  found: readonly Found[],
  context: Context,
  isShown: (file: string) => boolean,
): readonly Found[] {
  if (!flaw || flaw.spoils === 'some-values' || (flaw.spoils === 'kconfig' && stage === 'devicetree')) return found;
  const onNodes = new Set(found.flatMap(({ code, node }) => (flaw.codes.has(code) && node ? node.path : [])));
  return found.filter(({ code, places, node, rule }) => {
    const [first] = places.filter((place) => place !== undefined);
    const isOwnLine = first !== undefined && (context.isUsers(first) || isShown(first.source.path));
    if (rule.holdsInAnySdk) return isOwnLine;
    return stage === 'devicetree' && isOwnLine && !flaw.codes.has(code) && !(node && onNodes.has(node.path));
  });
}

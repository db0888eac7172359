/** Reports a compatible that no binding has, and says where its binding may be. */
import path from 'node:path';
import type { Binding } from '../../../bindings/binding';
import { DEFAULT_SPECS, isAlwaysAllowed } from '../../../bindings/implicit';
import type { BindingLibrary } from '../../../bindings/library';
import type { Node } from '../../../devicetree/node';
import { strayModulesOf } from '../../../project/stray-modules';
import type { Fix } from '../../../text/edit';
import { memo } from '../../../text/memo';
import { hasSameDigits, meantBy, nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Context } from '../../context';
import { addModule } from '../../fixes/add-module';
import { missingDtsRoot } from '../../fixes/dts-root';
import { respellings } from '../../fixes/spelling';
import { writeBinding } from '../../fixes/write-binding';
import type { Finding, DevicetreeRule } from '../../rule';

/** The specification's own containers, which have no binding in Zephyr. */
const CONTAINERS = ['simple-bus', 'simple-mfd'];

export const unknownCompatible: DevicetreeRule = {
  code: 'unknown-compatible',
  explanation:
    'No binding has this compatible, so the node gets no driver and its properties are ignored. ' +
    'It is an error when another node uses it as a controller. A fix writes a binding from the node. An unlisted vendor prefix is a note.',
  dialects: ['zephyr', 'unknown'],
  scope: 'surroundings',
  curedBy: 'devicetree',
  *check(context, nodes) {
    const { bound } = context;
    // With no board, a binding may yet come from the board's folder, so only a near miss is reported.
    const withoutBoard =
      context.snapshot.hasBoard || context.isGarbled || !context.trustsBindings ? [] : context.allNodes();
    for (const node of [...nodes.checkable(), ...withoutBoard]) {
      const property = node.properties.get('compatible');
      if (!node.parent || property?.isBroken || node.compatibles.some((each) => !/^[a-zA-Z][\w,+.-]+$/.test(each)))
        continue;
      if (bound.bindingOf(node)) yield* unknownVendor(context, node);
      else if (!node.compatibles.some((each) => bound.candidatesFor(each).length > 0)) {
        if (context.usesAsController(node).length > 0 || (property && context.isUsers(property.valueSpan)))
          yield* unbound(context, node);
      }
    }
  },
};

function* unbound(context: Context, node: Node): Generator<Finding, void, void> {
  context.revisit(node);
  const [first] = node.properties.get('compatible')?.parts ?? [];
  const uses = context.usesAsController(node);
  const consequence =
    uses.length > 0 ? `${node.displayName} cannot be used as a controller` : `${node.displayName} gets no driver`;
  if (first?.kind !== 'string') {
    return yield {
      severity: 'error',
      message: `With no compatible, ${consequence}.`,
      places: [...node.nameSpans, ...uses],
      node,
    };
  }
  if (uses.length === 0 && node.compatibles.some((each) => CONTAINERS.includes(each))) return;
  if (uses.length === 0 && vendorsCompatibles(context).has(first.text)) return;
  if (uses.length === 0 && isDrivenByHand(context, node, first.text)) return;
  const { nearest, isSure } = similarCompatibles(context, first.text);
  // Boards name their SoC and CPU for the record, with no binding.
  if (uses.length === 0 && !(context.hasFullZephyrTree && context.isInOverlay(first.span)) && !isSure) return;
  const unread = missingDtsRoot(context, first.text) ?? inStrayModule(context, first.text);
  yield {
    severity: uses.length > 0 ? 'error' : 'warning',
    message: `No binding has the compatible "${first.text}", so ${consequence}.${unread?.advice ?? nearbyFile(context, first.text) ?? didYouMean(nearest)}`,
    places: [first.span, ...uses],
    node,
    fixes: () =>
      unread ? [unread.fix] : [...respellings(first.span, nearest, isSure), writeBinding(context, node, first.text)],
  };
}

/** `compatible = "i2c-device";` says that the application talks to the device itself, for which `reg` is enough. */
function isDrivenByHand({ bound }: Context, node: Node, compatible: string): boolean {
  const losesNothing = [...node.properties.keys()].every((name) => DEFAULT_SPECS.has(name) || isAlwaysAllowed(name));
  // Code reads a SPI device's settings from properties, which take a binding.
  const needsSettings = (binding: Binding): boolean =>
    [...binding.properties.values()].some(({ name, isRequired }) => isRequired && !DEFAULT_SPECS.has(name));
  const general = bound.library.withFileName(`${compatible}.yaml`);
  return !!general?.onBus && bound.busTypesOf(node).includes(general.onBus) && losesNothing && !needsSettings(general);
}

const ofVendors = new WeakMap<Context, Set<string>>();

/** Returns the compatibles of the nodes that the user has not touched. */
function vendorsCompatibles(context: Context): Set<string> {
  const isVendors = ({ compatibles, blocks }: Node): boolean =>
    compatibles.length > 0 && !blocks.some(({ name }) => context.isUsers(name.span));
  return memo(
    ofVendors,
    context,
    () => new Set(context.tree.nodes.filter(isVendors).flatMap((node) => node.compatibles)),
  );
}

function inStrayModule(context: Context, compatible: string): { advice: string; fix?: Fix } | undefined {
  const { files, plan } = context.snapshot;
  const isUnread = (folder: string | undefined): boolean =>
    folder !== undefined && !plan.bindingPaths.includes(path.join(folder, 'dts', 'bindings'));
  const modules = (context.hasFullZephyrTree ? strayModulesOf(files, plan) : []).filter(
    ({ module, compatibles }) => isUnread(module.roots.get('dts')) && compatibles().has(compatible),
  );
  const [first] = modules;
  const added = first && addModule(context, first.module, modules.length === 1);
  return added && { advice: added.advice, fix: added.fix() };
}

/** Describes a binding that was written for it, and is not taken up. */
function nearbyFile({ snapshot, bound }: Context, compatible: string): string | undefined {
  const { plan, files } = snapshot;
  const name = `${compatible}.yaml`;
  const stray = ['.', 'dts', 'bindings', 'boards'].find(
    (folder) => plan.application && files.isFile(path.join(plan.application, folder, name)),
  );
  const namesake = bound.library.pathOf(name);
  if (namesake !== undefined && snapshot.isVendor(namesake)) {
    const actual = bound.library.withFileName(name)?.compatible;
    return actual === undefined
      ? ` ${name} is only for other bindings to include. Write one of your own in dts/bindings that includes it.`
      : ` The compatible of ${name} is "${actual}".`;
  }
  if (namesake !== undefined) return ` ${name} needs the line compatible: "${compatible}".`;
  return stray && ` Move ${name} into dts/bindings.`;
}

interface Similar {
  readonly nearest: readonly string[];
  readonly isSure: boolean;
}

/** A search goes through thousands of names, and most edits leave the compatible as it was. */
const searches = new WeakMap<BindingLibrary, Map<string, Similar>>();
const MOST_REMEMBERED = 256;

export function similarCompatibles({ bound: { library } }: Context, compatible: string): Similar {
  const known = memo(searches, library, () => new Map<string, Similar>());
  if (known.size > MOST_REMEMBERED) known.clear();
  return memo(known, `${library.revision} ${compatible}`, () => similarIn(library, compatible));
}

/** Finds its other spellings, the same part under another vendor's prefix, and the names that it is the start of. */
function similarIn(library: BindingLibrary, compatible: string): Similar {
  // The vendor vnd is for Zephyr's own tests.
  const all = library.compatibles.filter((each) => !each.startsWith('vnd,') || compatible.startsWith('vnd'));
  const model = compatible.slice(compatible.indexOf(',') + 1).toLowerCase();
  // Many vendors have a "gpio" or a "uart", and only a part's number names the same thing at each.
  const sameModel = all.filter(
    (each) => (/\d\d/.test(model) || !compatible.includes(',')) && each.endsWith(`,${model}`),
  );
  const slips = nearestNames(compatible, all);
  const spelled = slips.length + sameModel.length > 0 ? slips : meantBy(compatible, all, 'keeps-words').names;
  const isOtherVendors =
    sameModel.length > 0 && sameModel.length <= 3 && !spelled.some((each) => sameModel.includes(each));
  const alike = isOtherVendors ? sameModel : spelled;
  // A name that is being typed is the start of the right one.
  const longer = model.length < 2 ? [] : all.filter((each) => each.startsWith(compatible));
  const isFinished = alike.length === 1 && longer.includes(alike[0] ?? '');
  const first = isFinished ? [] : longer.sort((a, b) => a.length - b.length).slice(0, 3);
  const nearest = [...new Set([...first, ...alike])].slice(0, 4);
  const isSure = alike.length === 1 && nearest.length === 1 && hasSameDigits(compatible, alike[0] ?? '');
  return { nearest: nearest.map((each) => `"${each}"`), isSure };
}

function* unknownVendor(context: Context, node: Node): Generator<Finding, void, void> {
  for (const part of node.properties.get('compatible')?.parts ?? []) {
    if (part.kind !== 'string' || !part.text.includes(',') || !context.isUsers(part.span)) continue;
    const vendors = context.bound.library.vendors();
    const [prefix = ''] = part.text.split(',');
    if (vendors.size === 0 || vendors.has(prefix)) continue;
    const message = `The build will warn that ${prefix} is not a known vendor. List it in your own dts/bindings/vendor-prefixes.txt.`;
    yield { severity: 'info', message, places: [part.span], node };
  }
}

import path from 'node:path';
import { DEFAULT_SPECS, inferredType, isAlwaysAllowed } from '../../bindings/implicit';
import type { Node } from '../../devicetree/node';
import { readModule } from '../../project/modules';
import { possibleFix, type Fix } from '../../text/edit';
import { ancestors, isWithin, relativeWithSlashes } from '../../text/paths';
import { Source } from '../../text/source';
import type { Context } from '../context';

const USUAL_CELLS = new Map([
  ['gpio', ['pin', 'flags']],
  ['pwm', ['channel', 'period', 'flags']],
  ['interrupt', ['irq', 'priority']],
  ['io-channel', ['input']],
]);
const MOST_CELLS = 16;

/** A first binding for a compatible that has none, from what the nodes with that compatible hold. */
export function writeBinding(context: Context, node: Node, compatible: string): Fix | undefined {
  const { snapshot, bound } = context;
  const folder = bindingFolderOf(context);
  const name = `${compatible}.yaml`;
  if (
    folder === undefined ||
    bound.library.pathOf(name) !== undefined ||
    snapshot.files.isFile(path.join(folder, name))
  )
    return undefined;
  const [bus] = bound.busOf(node) === node.parent ? bound.busTypesOf(node) : [];
  const include = [`${bus}-device.yaml`, 'base.yaml'].find((each) => bound.library.pathOf(each) !== undefined);
  const included = include === undefined ? undefined : bound.library.withFileName(include);
  const nodes = context.allNodes().filter((each) => each.compatibles[0] === compatible);
  const paragraphs = [
    [`description: ${JSON.stringify(compatible.slice(compatible.indexOf(',') + 1))}`],
    [`compatible: "${compatible}"`],
    include === undefined ? [] : [`include: ${include}`],
    bus === undefined || included?.onBus === bus ? [] : [`on-bus: ${bus}`],
    ...levelOf(nodes, (each) => included?.properties.has(each) === true),
  ];
  const file = path.join(folder, name);
  const text = paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
  const edit = { span: new Source(file, '').span(0, 0), text };
  const { application, top } = snapshot.plan;
  const isOutside = application !== undefined && (top === undefined || !isWithin(file, top));
  const shown = isOutside ? relativeWithSlashes(application, file) : snapshot.shortPath(file);
  return possibleFix(`Write a binding for it in ${shown}`, edit);
}

/** Where the user already keeps bindings; or else in their module around the application, if it has a `dts_root`. */
function bindingFolderOf({ snapshot }: Context): string | undefined {
  const { bindingPaths, application } = snapshot.plan;
  const isOwn = (folder: string): boolean => !snapshot.isVendor(folder);
  const inUse = bindingPaths.find(isOwn);
  if (inUse !== undefined || application === undefined) return inUse;
  const roots = ancestors(application).flatMap((folder) => readModule(snapshot.files, folder)?.roots.get('dts') ?? []);
  return path.join(roots.find(isOwn) ?? application, 'dts', 'bindings');
}

function levelOf(nodes: readonly Node[], isIncluded: (name: string) => boolean): string[][] {
  const properties = new Map<string, string>();
  const cells = new Map<string, string[]>();
  for (const property of nodes.flatMap((node) => [...node.properties.values()])) {
    const { name, number } = property;
    const space = /^#(?!address-|size-)([\w-]+)-cells$/.exec(name)?.[1];
    if (space !== undefined && number) cells.set(space, cellNames(space, Math.min(Number(number), MOST_CELLS)));
    if (isAlwaysAllowed(name) || isIncluded(name) || property.isBroken) continue;
    const type = DEFAULT_SPECS.get(name)?.type ?? inferredType(property);
    // One node gives a single value where another gives a list.
    if ((properties.get(name)?.length ?? 0) < type.length) properties.set(name, type);
  }
  const children = nodes.flatMap((node) => node.children.filter((child) => !child.properties.has('compatible')));
  const childLines = children.length > 0 ? levelOf(children, () => false).flat() : [];
  const declarations = [...properties].flatMap(([name, type]) => [`  ${asKey(name)}:`, `    type: ${type}`]);
  return [
    declarations.length > 0 ? ['properties:', ...declarations] : [],
    ...Array.from(cells, ([space, names]) => [`${space}-cells:`, ...names.map((each) => `  - ${each}`)]),
    childLines.length > 0
      ? ['child-binding:', '  description: A child node', ...childLines.map((line) => `  ${line}`)]
      : [],
  ];
}

function cellNames(space: string, count: number): string[] {
  const usual = USUAL_CELLS.get(space) ?? [];
  return Array.from({ length: count }, (_, index) => usual[index] ?? `cell${index}`);
}

/** YAML would read some names as booleans, numbers or syntax. */
function asKey(name: string): string {
  return /^(?!(on|off|yes|no|true|false|null)$)[a-z][\w,.+-]*$/i.test(name) ? name : JSON.stringify(name);
}

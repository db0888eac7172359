/** Sorts the nodes of a topology by what they are and where they lie. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { ALWAYS_BUSES } from '../../hardware/buses';
import { isWithin, relativeWithSlashes } from '../../text/paths';
import type { ShownNode } from './shown-nodes';

const SOC_BRANCHES = ['soc', 'cpus', 'clocks'];
const FOLDER_SYNONYMS = new Map([
  ['serial', 'uart'],
  ['flash_controller', 'memory'],
  ['mtd', 'memory'],
  ['sram', 'memory'],
]);

/** Bindings are filed by what they describe. Those of an application or a module often are not. */
export function categoryOf({ bound, plan }: Snapshot, { node, controls, region }: ShownNode): string {
  if (controls && ALWAYS_BUSES.includes(controls.type)) return controls.type;
  if (region && region.kind !== 'registers') return 'memory';
  const file = bound.bindingOf(node)?.file;
  const root = plan.bindingPaths.find((each) => file !== undefined && isWithin(file, each));
  const [folder, below] = file !== undefined && root !== undefined ? relativeWithSlashes(root, file).split('/') : [];
  if (folder !== undefined && below !== undefined) return FOLDER_SYNONYMS.get(folder) ?? folder;
  return controls?.type ?? byTraits(node) ?? 'other';
}

function byTraits(node: Node): string | undefined {
  const compatibles = [...node.compatibles, ...(node.parent?.compatibles ?? [])];
  if (node.properties.has('gpio-controller') || node.properties.has('gpio-map')) return 'gpio';
  if (node.properties.has('interrupt-controller')) return 'interrupt-controller';
  if (compatibles.includes('gpio-leds')) return 'led';
  if (compatibles.includes('gpio-keys')) return 'input';
  return node.parent?.name === 'cpus' ? 'cpu' : undefined;
}

/** A SoC's files also describe hardware outside `/soc`, such as a pin controller or a timer of the core. */
export function isInSoc({ node, region }: ShownNode): boolean {
  const branch = node.draft.address[1]?.split('@')[0] ?? '';
  const file = node.blocks[0]?.name.span.source.path.replaceAll('\\', '/') ?? '';
  const isFromSocFile = /\/dts\/.*\.dtsi$/.test(file) && !file.includes('/boards/');
  return SOC_BRANCHES.includes(branch) || region?.address !== undefined || isFromSocFile;
}

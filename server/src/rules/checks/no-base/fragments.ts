// Checks the `fragment@N` nodes of an overlay that dtc compiles by itself. dtc passes all of this, and applying the overlay then fails.
import { PLUGIN_ROOT } from '../../../devicetree/dtc-merge';
import type { Node } from '../../../devicetree/node';
import type { Block } from '../../../devicetree/statements';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { CodedFinding } from '../../rule';
import { mismatch } from '../devicetree/wrong-type';

/** Raspberry Pi's loader applies a dormant one when a parameter asks for it. */
const BODIES = ['__overlay__', '__dormant__'];
const TARGETS = ['target', 'target-path'];

/** Tables for the program that applies the overlay. Their properties only look like a device's. */
export function isLoaderData(node: Node): boolean {
  return [node, ...node.ancestors].some(({ name }) => /^__(overrides|symbols|exports|(local_)?fixups)__$/.test(name));
}

/** Whether one of Raspberry Pi's parameters, such as `addr = <&rtc>, "reg:0";`, can change this property. */
export function isParameter({ tree }: Context, node: Node, name: string): boolean {
  const parameters = tree.at([...PLUGIN_ROOT, '__overrides__'])?.properties.values() ?? [];
  return [...parameters].some(({ parts }) =>
    parts.some((part, index) => {
      const reference = part.kind === 'cells' ? part.cells.at(-1)?.reference : undefined;
      const next = parts[index + 1];
      return reference && tree.resolve(reference) === node && next?.kind === 'string' && next.text.startsWith(name);
    }),
  );
}

/** What the author calls the node. For a fragment's body, that is its target. */
export function calledName(node: Node): string {
  const { properties } = (BODIES.includes(node.name) && node.parent) || node;
  const target = properties.get('target')?.references[0]?.target ?? properties.get('target-path')?.string;
  return target ?? node.displayName.replace(/^&/, '');
}

export function* fragmentFindings(context: Context): Generator<CodedFinding, void> {
  for (const node of context.tree.at(PLUGIN_ROOT)?.children ?? []) {
    if (isLoaderData(node) || node.blocks.some(({ hasGap }) => hasGap)) continue;
    const inner = node.blocks.flatMap(({ statements }) => statements).filter((each) => each.kind === 'block');
    if (inner.some(({ name }) => BODIES.includes(name.text))) yield* ofTarget(context, node);
    else if (/^fragment\b/.test(node.name) && inner[0]) yield withoutBody(node, inner[0]);
  }
}

function* ofTarget(context: Context, node: Node): Generator<CodedFinding, void> {
  const [target, path] = TARGETS.map((name) => node.properties.get(name));
  const wrong =
    (target?.isBroken === false && target.cells?.length !== 1 && target.shape !== 'path'
      ? mismatch(context, node, target, { name: target.name, type: 'phandle' })
      : undefined) ??
    (path?.isBroken === false && path.string === undefined && path.shape !== 'path'
      ? mismatch(context, node, path, { name: path.name, type: 'path' })
      : undefined);
  // To take the path of a node of the base is an error of its own, so the fix for that would only bring another.
  if (wrong) yield { ...wrong, severity: 'warning', code: 'wrong-type', fixes: undefined };
  if (target ?? path ?? isParameter(context, node, 'target')) return;
  const slip = [...node.properties.values()].find(({ name }) => nearestNames(name, TARGETS).length > 0);
  const nearest = slip ? nearestNames(slip.name, TARGETS) : [];
  const advice = didYouMean(nearest) || ' Add target = <&label>; or target-path = "/path";';
  yield {
    code: 'missing-property',
    curedBy: 'devicetree',
    severity: 'warning',
    message: `${node.name} has no target, so the overlay cannot be applied.${advice}`,
    places: [slip?.nameSpan ?? node.nameSpans[0]],
    node,
    fixes: () => (slip ? respellings(slip.nameSpan, nearest) : []),
  };
}

function withoutBody(node: Node, { name }: Block): CodedFinding {
  const nearest = nearestNames(name.text, BODIES);
  const advice = didYouMean(nearest) || ' Put its contents inside __overlay__ { ... };';
  return {
    code: 'invalid-name',
    severity: 'warning',
    message: `${node.name} has no __overlay__ node, so it changes nothing.${advice}`,
    places: [name.span],
    node,
    fixes: () => respellings(name.span, nearest),
  };
}

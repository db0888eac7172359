/** Reports a GPIO line that two nodes of a Linux tree request. The kernel refuses the second request with EBUSY. */
import { inGroups } from '../../../../devicetree/addresses';
import type { Node } from '../../../../devicetree/node';
import type { Property } from '../../../../devicetree/property';
import { Sieve } from '../../../../devicetree/sieve';
import { readSpecifiers, spanOfCells } from '../../../../devicetree/specifiers';
import type { Tree } from '../../../../devicetree/tree';
import { isActive } from '../../../../hardware/activity';
import { memo } from '../../../../text/memo';
import type { Span } from '../../../../text/source';
import { related, type DevicetreeRule } from '../../../rule';
import { blame, knowsBuses } from '../blame';

const GPIOS = /^(?!.*nr-gpios$)(.*[-,])?gpios?$/;
/** The drivers of these lines ask for them without exclusion, as those of regulators do. */
const SHAREABLE = /^(load-save|coma-mode)-gpios$/;
/** Some drivers share a reset line, and some boards describe two parts of which only one is fitted. */
const RESET = /(^|[-,])(n?reset|rst|powerdown|pwdn|shutdown)n?-gpios?$/;

const requesting = new Sieve(({ properties }) => {
  if (properties.get('status')?.string === 'disabled') return false;
  for (const name of properties.keys()) if (name.includes('gpio') && GPIOS.test(name)) return true;
  return false;
});

interface Request {
  readonly node: Node;
  readonly property: Property;
  readonly span: Span;
  readonly controller: Node;
  /** The cells that pick the line, without its flags. */
  readonly line: string;
}

export const linuxGpios: DevicetreeRule = {
  code: 'pin-conflict',
  dialects: ['linux'],
  *check(context) {
    const byLine = new Map<string, Request[]>();
    for (const node of knowsBuses(context) ? requesting.nodesIn(context.tree).filter(isActive) : []) {
      for (const request of requestsOf(context.tree, node)) {
        const earlier = memo(byLine, `${request.controller.path} ${request.line}`, () => []);
        const rival = earlier.find((each) => !mayShare(each, request));
        earlier.push(request);
        const blamed = rival && blame(context, [rival, request]);
        if (!blamed) continue;
        const { own, other, span } = blamed;
        yield {
          severity: [own, other].every(({ property }) => RESET.test(property.name)) ? 'info' : 'warning',
          message: `Line ${own.line} of ${own.controller.displayName} is requested by both ${nameOf(own)} and ${nameOf(other)}. The second to probe fails with EBUSY. Choose another line, or disable one of them.`,
          places: [span === own.property.valueSpan || context.isUsers(own.span) ? own.span : span],
          node: own.node,
          related: related(other.span, `${other.node.displayName} requests it here`, other.node),
        };
      }
    }
  },
};

function nameOf({ node, property }: Request): string {
  return `${node.displayName} (${node.properties.has('gpio-hog') ? 'a hog' : property.name})`;
}

function requestsOf(tree: Tree, node: Node): Request[] {
  const lineOf = (values: readonly bigint[]): string => values.slice(0, Math.max(values.length - 1, 1)).join(' ');
  return [...node.properties.values()].flatMap((property): Request[] => {
    if (property.isBroken || !GPIOS.test(property.name)) return [];
    const { parent } = node;
    if (parent && node.properties.has('gpio-hog')) {
      const groups = property.numbers && inGroups(property.cells ?? [], parent.cellCount('gpio') ?? 0);
      return (groups ?? []).flatMap((cells) => {
        const [first, last, line] = [cells[0], cells.at(-1), lineOf(cells.map(({ value }) => value))];
        return first && last ? { node, property, span: spanOfCells(first, last), controller: parent, line } : [];
      });
    }
    if (property.references.length === 0 || !property.references.every((each) => tree.resolve(each))) return [];
    const { entries, problem, slip } = readSpecifiers(tree, property, 'gpio');
    return ((problem ?? slip) ? [] : entries).flatMap((entry) =>
      entry?.target && entry.target.values.length > 0
        ? { node, property, span: entry.span, controller: entry.target.controller, line: lineOf(entry.target.values) }
        : [],
    );
  });
}

/** One driver may name a line twice, in a node and in its child, or in an old and a new property. */
function mayShare(a: Request, b: Request): boolean {
  const isHog = [a, b].some(({ node }) => node.properties.has('gpio-hog'));
  const isShareable = ({ node, property }: Request): boolean =>
    node.properties.has('regulator-name') ||
    node.compatibles.some((each) => each.startsWith('regulator-')) ||
    SHAREABLE.test(property.name);
  if (isHog) return a.node === b.node;
  if (a.node === b.node || a.node.ancestors.includes(b.node) || b.node.ancestors.includes(a.node)) return true;
  return isShareable(a) && isShareable(b);
}

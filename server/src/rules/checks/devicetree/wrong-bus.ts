import { listOf } from '../../../text/phrases';
import { related, type DevicetreeRule } from '../../rule';

export const wrongBus: DevicetreeRule = {
  code: 'wrong-bus',
  explanation: 'The compatible has a binding, but only for another kind of bus, so the node gets none.',
  dialects: ['zephyr'],
  scope: 'surroundings',
  *check(context, nodes) {
    const { bound } = context;
    for (const node of nodes.checkable()) {
      const candidates = bound.bindingOf(node) ? [] : node.compatibles.flatMap((each) => bound.candidatesFor(each));
      const [first] = candidates;
      const holder = node.ancestors.find((each) => each.parent && each.compatibles.length > 0);
      const holderSpan = holder?.properties.get('compatible')?.valueSpan;
      // When the bus itself has no binding, that is the mistake.
      if (!first || (holder && holderSpan && !bound.bindingOf(holder) && context.isInOverlay(holderSpan))) continue;
      const wanted = listOf([...new Set(candidates.flatMap((binding) => binding.onBus ?? []))], 'or');
      const bus = bound.busOf(node);
      const types = listOf(bound.busTypesOf(node), 'and');
      const onBus = bus?.displayName === types ? `its parent's bus is ${types}` : `${bus?.displayName} is ${types}`;
      const actual = bus ? onBus : `${node.displayName} is on no bus`;
      const uses = context.usesAsController(node);
      const cure = node.blocks.every(({ name }) => context.isUsers(name.span))
        ? 'Move it into the node of its bus.'
        : 'Declare the device in your overlay, inside the node of its bus.';
      yield {
        severity: uses.length > 0 ? 'error' : 'warning',
        message: `${first.compatible} is a device for ${wanted}, but ${actual}, so it gets no binding, and no driver can read its properties. ${cure}`,
        places: [node.properties.get('compatible')?.valueSpan, holderSpan, ...uses],
        node,
        binding: first.file,
        related: candidates.flatMap((binding) => related(binding.compatibleSpan, `The binding for ${binding.onBus}`)),
      };
    }
  },
};

import { related, type DevicetreeRule } from '../../rule';

export const invalidBinding: DevicetreeRule = {
  code: 'invalid-binding',
  explanation: 'A binding that this build loads is malformed, or two bindings claim one compatible on one bus.',
  dialects: ['zephyr', 'unknown'],
  *check(context) {
    if (!context.trustsBindings) return;
    for (const [compatible, bindings] of context.bound.loaded) {
      for (const [index, binding] of bindings.entries()) {
        for (const { message, span, fix } of context.problemsOf(binding)) {
          yield { severity: 'error', message, places: [span], binding: binding.file, fixes: () => [fix] };
        }
        const twin = bindings.slice(0, index).find((other) => other.onBus === binding.onBus);
        if (!twin || context.problemsOf(binding).length + context.problemsOf(twin).length > 0) continue;
        yield {
          severity: 'error',
          message: `Two bindings have the compatible "${compatible}"${binding.onBus ? ` on ${binding.onBus}` : ''}. One cannot replace the other: give yours a compatible of its own.`,
          places: [twin.compatibleSpan, binding.compatibleSpan],
          binding: twin.file,
          related: [twin, binding].flatMap((each) => related(each.compatibleSpan, 'This is one of them')),
        };
      }
    }
  },
};

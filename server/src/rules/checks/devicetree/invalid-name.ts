/** Reports a name that has a character which it may not have. */
import type { Word } from '../../../devicetree/statements';
import { withOtherSeparators } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import { respellings } from '../../fixes/spelling';
import type { Finding, DevicetreeRule } from '../../rule';

export const invalidName: DevicetreeRule = {
  code: 'invalid-name',
  explanation: 'A label, node name, property name, alias or compatible has a character that it may not have.',
  scope: 'surroundings',
  *check(context, nodes) {
    const { snapshot, tree } = context;
    if (context.isGarbled) return;
    for (const layer of snapshot.layers)
      yield* layer.document.badNames.map(({ word, message, mended }) => finding(word, message, mended));
    if (context.dialect !== 'zephyr') return;
    for (const { name, assignment } of tree.atPath('/aliases')?.properties.values() ?? []) {
      if (/^[0-9a-z-]+$/.test(name) || assignment.isBroken) continue;
      const mended = name.toLowerCase().replace(/[^0-9a-z-]/g, '-');
      const inC = mended.replaceAll('-', '_');
      yield finding(
        assignment.name,
        `An alias may have only a-z, 0-9 and "-". Write ${mended}; in C it is DT_ALIAS(${inC}).`,
        mended,
      );
    }
    for (const node of nodes.all) {
      const compatible = node.properties.get('compatible');
      for (const part of compatible?.isBroken === false ? compatible.parts : []) {
        if (part.kind !== 'string' || /^[a-zA-Z][\w,+.-]+$/.test(part.text)) continue;
        const [known, ...others] = withOtherSeparators(part.text, context.bound.library.compatibles);
        const meant = others.length === 0 ? known : undefined;
        const mended = meant ?? part.text.trim().replace(/\s*,\s*/, ',');
        const advice = didYouMean(meant === undefined ? [] : [`"${meant}"`]);
        const message = `A compatible starts with a letter, and has only letters, digits and , + - . _ after it.${advice}`;
        yield { ...finding(part, message, /^[a-zA-Z][\w,+.-]+$/.test(mended) ? `"${mended}"` : undefined), node };
      }
    }
  },
};

function finding({ span }: Word, message: string, mended: string | undefined): Finding {
  return {
    severity: 'error',
    message,
    places: [span],
    fixes: () => respellings(span, mended === undefined ? [] : [mended]),
  };
}

/** Finds where one build spells a name, and what keeps it from being renamed there. */
import type { Snapshot } from '../../build/snapshot';
import { checkLabel, checkNodeName } from '../../devicetree/parser/names';
import type { Mention } from '../mentions/mention';
import { mentionsNamed, pathIn } from '../mentions/mentions';

/** Returns where one build spells a label or a node's name. */
export function spellingsOf(snapshot: Snapshot, subject: Mention): Mention[] {
  const { tree } = snapshot;
  const path = pathIn(tree, subject);
  return mentionsNamed(snapshot, [subject.text]).filter(
    (other) => other.kind === subject.kind && (path === undefined ? other === subject : pathIn(tree, other) === path),
  );
}

/** Returns why these cannot all be changed. A file that is the user's in `home` is so in any build. */
export function obstacleAmong(snapshot: Snapshot, spellings: readonly Mention[], home = snapshot): string | undefined {
  const vendors = spellings.filter(
    ({ span }) => snapshot.isVendor(span.source.path) && home.isVendor(span.source.path),
  );
  const vendor = vendors.find(({ role }) => role === 'definition') ?? vendors[0];
  if (vendor) {
    const { kind, role, text, span } = vendor;
    const cure = kind === 'label' ? ` To give it a second label, write new_name: &${text} { }; in your overlay.` : '';
    return `${text} is ${role === 'definition' ? 'defined' : 'used'} in ${snapshot.describe(span)}, a vendor file that would have to change.${cure}`;
  }
  const byMacro = spellings.find(({ span }) => span.macro !== undefined);
  return (
    byMacro &&
    `The macro ${byMacro.span.macro} writes ${byMacro.text} in ${snapshot.describe(byMacro.span)}, so it cannot be renamed safely.`
  );
}

/** Returns why a name will not do anywhere. */
export function problemWithName({ kind, span }: Mention, text: string): string | undefined {
  if (kind === 'label') return checkLabel({ text, span })?.message;
  if (/^(@|$)|@$/.test(text)) return 'A node needs a name, and an address after any "@".';
  return checkNodeName({ text, span })?.message;
}

/** Returns why a name will not do in this build. */
export function clashWith(snapshot: Snapshot, subject: Mention, name: string): string | undefined {
  const { tree, macros } = snapshot;
  const macro = name.match(/\w+/g)?.find((word) => macros.get(word) && !macros.get(word)?.definition.parameters);
  if (macro !== undefined) return `${macro} is a macro, so the preprocessor would replace it.`;
  const sibling = pathIn(tree, subject)?.replace(/[^/]*$/, name);
  const holder = mentionsNamed(snapshot, [name]).find(
    (other) =>
      other.kind === subject.kind &&
      other.role === 'definition' &&
      (other.kind === 'label' || pathIn(tree, other) === sibling),
  );
  const what = subject.kind === 'label' ? 'The label' : 'A sibling named';
  return holder && `${what} ${name} is already defined in ${snapshot.describe(holder.span)}.`;
}

/** Writes a property's assignment as a snippet. */
import type { PropertySpec } from '../../bindings/binding';
import { templateOf } from '../../bindings/value-text';
import type { Node } from '../../devicetree/node';
import { schemaTemplateOf } from '../../rules/checks/schema/templates';
import { literal, type Blanks } from './completion';

/** Stands for a blank while the text around it is being escaped. */
const HOLE = '\0';

/** `isOpenEnded` leaves the first blank empty, for the next completion to fill. */
export function snippetOf(spec: PropertySpec, node: Node, blanks: Blanks, isOpenEnded = false): string {
  const holes: string[] = [];
  const write = spec.typeName === undefined ? templateOf : schemaTemplateOf;
  const template = write(spec, node, (hint, choices) => {
    holes.push(isOpenEnded ? blanks.next('') : choices.length > 0 ? blanks.choice(choices) : blanks.next(hint));
    return HOLE;
  });
  return literal(template).replaceAll(HOLE, () => holes.shift() ?? '');
}

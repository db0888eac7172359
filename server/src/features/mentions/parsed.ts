/** Lists the names that a build has parsed in a file. */
import type { Address } from '../../devicetree/draft';
import type { Layer } from '../../devicetree/layer';
import type { Assignment, Block, Reference, Word } from '../../devicetree/statements';
import { memo } from '../../text/memo';
import type { Source } from '../../text/source';
import { inside, stepsOf, type Mention } from './mention';

const known = new WeakMap<Layer, Map<Source, Mention[]>>();

/** Returns the names that the build read in a file, with the nodes that they went to. Those that macros wrote are among them. */
export function parsedIn(layers: readonly Layer[], source: Source): Mention[] {
  return layers.flatMap((layer) =>
    layer.sources.has(source)
      ? memo(
          memo(known, layer, () => new Map<Source, Mention[]>()),
          source,
          () => new Collector(source).collect(layer),
        )
      : [],
  );
}

class Collector {
  private readonly mentions: Mention[] = [];

  constructor(private readonly source: Source) {}

  collect({ merged }: Layer): Mention[] {
    for (const { block, address } of merged.placements) this.block(block, address);
    for (const { directive, address } of merged.directives)
      this.reference(directive.reference, directive.kind === 'delete-reference' ? 'deletion' : 'use', address);
    return this.mentions;
  }

  private block(block: Block, address: Address): void {
    for (const label of block.labels) this.word(label, 'label', 'definition', address);
    if (block.reference) this.reference(block.reference, 'extension', address);
    else this.word(block.name, 'node', 'definition', address);
    for (const statement of block.statements) {
      if (statement.span.source !== this.source) continue;
      if (statement.kind === 'assignment') this.assignment(statement, address);
      else if (statement.kind === 'delete-property') this.word(statement.name, 'property', 'deletion', address);
      else if (statement.kind === 'delete-node')
        this.word(statement.name, 'node', 'deletion', [...address, statement.name.text]);
    }
  }

  private assignment({ name, parts }: Assignment, address: Address): void {
    this.word(name, 'property', 'definition', address);
    for (const part of parts) {
      if (part.kind === 'path') this.reference(part.reference, 'use');
      else if (part.kind === 'cells') {
        for (const { reference } of part.cells) if (reference) this.reference(reference, 'use');
      } else if (part.span.source === this.source) {
        const { literal: text, span } = part;
        const opening = this.source.text[span.start] === '"' ? 1 : 0;
        const within = inside(span, opening, span.end - span.start - opening - text.length);
        this.mentions.push({ kind: 'string', role: 'use', text, span: within, address, property: name.text });
      }
    }
  }

  private reference({ kind, target, span }: Reference, role: Mention['role'], address?: Address): void {
    if (kind === 'label') this.word({ text: target, span: inside(span, 1, 0) }, 'label', role, address);
    else if (span.source === this.source && target.startsWith('/'))
      this.mentions.push(...stepsOf(target, inside(span, 2, 1), role));
  }

  private word({ text, span }: Word, kind: Mention['kind'], role: Mention['role'], address?: Address): void {
    if (span.source === this.source) this.mentions.push({ kind, role, text, span, address });
  }
}

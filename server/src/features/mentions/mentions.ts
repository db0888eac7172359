/** Joins the names that a build has parsed with those that only stand in a file's text. */
import type { Snapshot } from '../../build/snapshot';
import { pathOf, type Address } from '../../devicetree/draft';
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import { memo } from '../../text/memo';
import { textOf, type Source, type Span } from '../../text/source';
import { callAround } from '../cursor/call';
import type { Pace } from '../../text/pace';
import { inside, stepsOf, type Mention } from './mention';
import { parsedIn } from './parsed';
import { writtenIn } from './written';

const known = new WeakMap<Snapshot, Map<Source, Mention[]>>();

/** Every name in a file, in order: as the build read it, and as it is written where the build does not look. */
export function mentionsIn(snapshot: Snapshot, source: Source): readonly Mention[] {
  const cache = memo(known, snapshot, () => new Map<Source, Mention[]>());
  return memo(cache, source, () => {
    const written = new Map(writtenIn(source).mentions.map((each) => [each.span.start, each]));
    const parsed = parsedIn(snapshot.layers, source).map((each) => placed(each, written.get(each.span.start)));
    for (const { span } of parsed) written.delete(span.start);
    return [...parsed, ...written.values()]
      .flatMap((each) => (each.kind === 'string' ? meaningOf(snapshot, each) : each))
      .sort((a, b) => a.span.start - b.span.start);
  });
}

/** A name that is handed to a macro stands at that argument, but it is the macro that makes a label or node of it. */
function placed(mention: Mention, written: Mention | undefined): Mention {
  const { source, start, macro } = mention.span;
  if (macro === undefined) {
    const call = written?.kind === mention.kind ? undefined : callAround(source, start);
    return call ? { ...mention, span: { ...mention.span, macro: call.name } } : mention;
  }
  const argument = Array.from(textOf(mention.span).matchAll(/(?<=[(,]\s*)[\w-]+(?=\s*[,)])/g)).find(
    ([word]) => word === mention.text,
  );
  if (!argument) return mention;
  const from = start + argument.index;
  return { ...mention, span: { source, start: from, end: from + mention.text.length, macro } };
}

/** A string may be a compatible, or a path such as `/soc/uart@500`, `serial0/modem` or `serial0:115200`. */
function meaningOf(snapshot: Snapshot, mention: Mention): Mention[] {
  const { text, span, property = '' } = mention;
  if (property === 'compatible') return [{ ...mention, kind: 'compatible' }];
  const { tree } = snapshot;
  const [path, alias = ''] = /^([^/:]*)[^:]*/.exec(text) ?? [''];
  const start = alias === '' ? tree.root : tree.atPathOrAlias(alias);
  if (path === '' || !start) return [];
  const owner = nodeOf(tree, mention);
  const isPath =
    /^\/(aliases|chosen)$/.test(pathIn(tree, mention) ?? '') ||
    (owner && snapshot.bound.bindingOf(owner)?.properties.get(property)?.type === 'path');
  if (!isPath) return [];
  const stretch = (from: number, to: number): Span => inside(span, from, span.end - span.start - to);
  const steps = stepsOf(path.slice(alias.length), stretch(alias.length, path.length), 'use', start.draft.address);
  if (alias === '') return steps;
  return [
    { kind: 'property', role: 'use', text: alias, span: stretch(0, alias.length), address: ['/', 'aliases'] },
    ...steps,
  ];
}

function addressIn(tree: Tree, { kind, text, address }: Mention): Address | undefined {
  const own = address ?? (kind === 'label' ? [`&${text}`] : undefined);
  const start = own?.[0]?.startsWith('&') ? tree.withLabel(own[0].slice(1)) : undefined;
  return own && start ? [...start.draft.address, ...own.slice(1)] : own;
}

/** It tells nodes apart even when they are deleted. Below a label that the tree lacks, it starts with `&label`. */
export function pathIn(tree: Tree, mention: Mention): string | undefined {
  const address = addressIn(tree, mention);
  return address && pathOf(address);
}

/** The node that is named, or whose property it is. */
export function nodeOf(tree: Tree, mention: Mention): Node | undefined {
  return tree.at(addressIn(tree, mention));
}

/** Does the slow part of a first search through a build's files, which later searches are spared. */
export async function readMentions({ sources, layers }: Snapshot, pace: Pace): Promise<void> {
  for (const source of sources) {
    parsedIn(layers, source);
    await pace.giveWay();
  }
}

/** Returns the mentions with one of these texts, in all the files of a build. */
export function mentionsNamed(snapshot: Snapshot, names: readonly string[]): Mention[] {
  const isWanted = ({ text }: Mention): boolean => names.includes(text);
  const mayHold = (source: Source): boolean =>
    names.some((name) => source.text.includes(name)) || parsedIn(snapshot.layers, source).some(isWanted);
  return snapshot.sources.filter(mayHold).flatMap((source) => mentionsIn(snapshot, source).filter(isWanted));
}

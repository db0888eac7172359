import path from 'node:path';
import { follow, type Breach } from '../../../bindings/dt-schema/breaches';
import type { Failure } from '../../../bindings/dt-schema/evaluator';
import { ID_BASE, type Schema } from '../../../bindings/dt-schema/schema';
import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import { VENDORS_ID } from '../../../bindings/dt-schema/validator';
import type { Node } from '../../../devicetree/node';
import { possibleFix, remove, type Fix } from '../../../text/edit';
import { memo } from '../../../text/memo';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { addLines } from '../../fixes/node-edits';
import { respellings } from '../../fixes/spelling';
import { related, type CodedFinding, type Finding } from '../../rule';
import { i3cNameFor } from './cell-names';
import { missingAlternatives, nearestFailure } from './nearest-branch';
import { schemaTemplateOf } from './templates';
import { wordMismatch } from './value-wording';

/** A breach, narrowed to the one failure that is told. That may lie below the node which dt-validate names. */
interface NarrowedBreach {
  readonly breach: Breach;
  readonly failure: Failure;
  readonly node: Node;
  readonly member?: string;
}

/** Turns the breaches of one tree into findings: one for each mistake, however many schemas object to it. */
export class BreachFindings {
  /** What the tree lacks may be in a part that was not read. */
  private readonly isPartial: boolean;

  constructor(
    private readonly context: Context,
    private readonly schemas: SchemaTree,
  ) {
    this.isPartial = !context.snapshot.hasBoard || context.tree.unplacedNodes.length > 0;
  }

  *all(): Generator<CodedFinding, void> {
    const breaches = this.context.allNodes().flatMap((node) => this.schemas.breachesFrom(node));
    const byNode = new Map<Node, NarrowedBreach[]>();
    for (const breach of breaches.sort((a, b) => Number(b.isSpecific) - Number(a.isSpecific))) {
      if (breach.isExcused) continue;
      const failure = asTold(
        nearestFailure({ ...breach.failure, path: breach.member === undefined ? [] : [breach.member] }),
      );
      const one = { breach, failure, ...follow(breach.node, failure.path) };
      if (!this.isInDoubt(one)) memo(byNode, breach.node, () => []).push(one);
    }
    for (const [node, narrowed] of byNode) {
      const [first] = narrowed;
      if (!first || !narrowed.every(({ failure }) => failure.kind === 'echo')) {
        yield* this.ofNode(narrowed);
        continue;
      }
      const cause = breaches.find(
        (each) => each.failure.kind !== 'echo' && each.node.ancestors.includes(node) && !each.isExcused,
      );
      if (this.isPartial) continue;
      const idle = breaches.find(
        (each) => each.file === first.breach.file && each.node.ancestors.includes(node) && isAbsence(each.failure),
      );
      yield !cause && idle ? this.echoOfDisabled(first, idle) : this.echo(first, cause?.node);
    }
  }

  private isInDoubt({ node, member, failure }: NarrowedBreach): boolean {
    const isBroken = (each: Node | undefined, name: string): boolean => each?.properties.get(name)?.isBroken === true;
    if (isBroken(node, 'compatible') || isBroken(node, 'status')) return true;
    if ('name' in failure && isBroken(node, failure.name)) return true;
    if (member !== undefined && /^(reg|(dma-)?ranges)$/.test(member)) {
      if (this.isPartial && !node.parent?.properties.has('#address-cells')) return true;
      if ([node, node.parent].some((each) => isBroken(each, '#address-cells') || isBroken(each, '#size-cells')))
        return true;
    }
    return isAbsence(failure) && (this.isPartial || node.blocks.some((block) => block.hasGap));
  }

  private *ofNode(narrowed: readonly NarrowedBreach[]): Generator<CodedFinding, void> {
    const told = new Set<string>();
    const missing = new Map<Node, NarrowedBreach[]>();
    const typeFirst = ({ failure }: NarrowedBreach): number =>
      Number(failure.kind === 'value' && failure.mismatch.keyword === 'type');
    for (const one of narrowed.toSorted((a, b) => typeFirst(b) - typeFirst(a))) {
      const { node, member, failure } = one;
      const key = `${node.path} ${member ?? ('name' in failure ? failure.name : failure.kind + alternativesOf(failure).join())}`;
      if (failure.kind === 'echo' || told.has(key)) continue;
      told.add(key);
      if (isAbsence(failure)) memo(missing, node, () => []).push(one);
      else yield this.single(one);
    }
    for (const [node, absences] of missing) {
      const isRefused = (name: string): boolean =>
        narrowed.some(({ failure }) => isRefusal(failure) && failure.name === name);
      const strangers = [...node.properties.values()].filter(({ name, isBroken }) => isBroken || isRefused(name));
      const isMistyped = (name: string): boolean =>
        strangers.some(
          (each) => (each.isBroken && name.startsWith(each.name)) || nearestNames(each.name, [name]).length > 0,
        );
      const real = absences.filter((one) => !alternativesOf(one.failure).flat().some(isMistyped));
      // It is taken for an I2C device only because of its name, and that is what is told.
      if (
        i3cNameFor(this.schemas, node) === undefined ||
        !narrowed.some((each) => each.node === node && each.member === 'reg')
      )
        yield* this.lacks(node, real);
    }
  }

  private lacks(node: Node, absences: readonly NarrowedBreach[]): CodedFinding[] {
    const certain = absences
      .map(({ failure }) => alternativesOf(failure))
      .flatMap((each) => (each.length === 1 ? each.flat() : []));
    // What one schema demands may also settle the choice that another leaves.
    const narrowed = absences.filter(({ failure }) => {
      const choices = alternativesOf(failure);
      return choices.length === 1 || !choices.some((choice) => choice.every((name) => certain.includes(name)));
    });
    const [first] = narrowed;
    if (!first) return [];
    const wants = narrowed.map((one) => alternativesOf(one.failure));
    const phrases = wants.map((choices) => {
      const all = [...new Set(choices.map((each) => each.join(' with ')))];
      const names = all.filter((each) => each !== 'interrupts-extended' || !all.includes('interrupts'));
      return names.length > 1 ? `either ${listOf(names, 'or', 6)}` : names.join();
    });
    const owners = [...new Set(narrowed.map((one) => this.ownerOf(one)))];
    const reason =
      narrowed.length === 1 && first.failure.kind === 'dependency'
        ? `${first.failure.neededBy} needs`
        : `${listOf(owners, 'and')} ${owners.length > 1 ? 'require' : 'requires'}`;
    const names = [...new Set(wants.flatMap(([choice = []]) => choice))];
    const isOneWay = wants.every((choices) => choices.length === 1);
    return [
      this.finding(
        first,
        'missing-property',
        `${node.displayName} lacks ${listOf([...new Set(phrases)], 'and')}, which ${reason}.`,
        [...names.map((name) => node.draft.deletedProperties?.get(name)), ...node.nameSpans],
        () => [this.addition(node, names, isOneWay)],
      ),
    ];
  }

  /** Placeholders are for a person to fill in, so it is sure only of what can have no other value. */
  private addition(node: Node, names: readonly string[], isOneWay: boolean): Fix | undefined {
    const specs = names.flatMap((name) => this.schemas.specOf(node, name) ?? []);
    let isPreferred = isOneWay && !names.some((name) => node.draft.deletedProperties?.has(name));
    const lines = specs.map((spec) =>
      schemaTemplateOf(spec, node, (hint, [first]) => {
        isPreferred = false;
        return first ?? hint;
      }),
    );
    const edit = lines.length > 0 ? addLines(this.context, node, lines, 'last') : undefined;
    const title = `Add ${listOf(
      specs.map(({ name }) => name),
      'and',
    )}`;
    return edit && { title, edits: [edit], isPreferred };
  }

  private single(one: NarrowedBreach): CodedFinding {
    const { node, member, failure } = one;
    const owner = this.ownerOf(one);
    const property = member === undefined ? undefined : node.properties.get(member);
    if (isRefusal(failure)) return this.refused(one, failure.name);
    if (property && failure.kind === 'value') {
      const { code, message, span, fixes } = wordMismatch(this.schemas, node, property, failure, owner);
      return this.finding(one, code, message, [span], fixes);
    }
    if (property && failure.kind === 'forbidden') {
      return this.finding(
        one,
        'unknown-property',
        `${owner} does not allow ${property.name} on this node.`,
        [property.nameSpan],
        () => [possibleFix(`Remove ${property.name}`, remove(property.assignment.span))],
      );
    }
    const violation = (message: string, places: (Span | undefined)[]): CodedFinding =>
      this.finding(one, 'schema-violation', message, places);
    // A name is given where the node is first defined.
    const definition = [node.blocks[0]?.name.span];
    if (member === '$nodename') {
      const wanted = failure.kind === 'value' ? [failure.mismatch.wanted].flat().map(String) : [];
      const form = failure.kind === 'value' && failure.mismatch.keyword === 'pattern' ? 'match' : 'be';
      return violation(
        `${owner} does not allow the name ${node.name}.${wanted.length > 0 ? ` It must ${form} ${listOf(wanted, 'or')}.` : ''}`,
        definition,
      );
    }
    if (failure.kind === 'forbidden') {
      const hint =
        node.unitAddress === undefined && node.properties.has('reg') ? ' Its name needs a unit address.' : '';
      return violation(`${owner} does not allow a node named ${node.name} here.${hint}`, definition);
    }
    if (failure.kind === 'not-a-node')
      return violation(`${node.name} is the name of a property, and cannot be that of a node here.`, definition);
    const rivals =
      failure.kind === 'many-branches'
        ? failure.matching
        : failure.kind === 'not' && failure.schema.not
          ? [failure.schema.not]
          : [];
    const names = [...new Set(rivals.flatMap(requiredBy))].filter((name) => node.properties.has(name));
    if (property || names.length === 0) {
      const how = failure.kind === 'many-branches' ? 'more than one of the forms' : 'none of the forms';
      return violation(
        `${member ?? node.displayName} has ${how} that ${owner} allows.`,
        property ? [property.valueSpan] : node.nameSpans,
      );
    }
    return violation(
      `${owner} does not allow ${listOf(names, 'and')} ${names.length > 1 ? 'together' : 'on this node'}.`,
      names.map((name) => node.properties.get(name)?.nameSpan).reverse(),
    );
  }

  private refused(one: NarrowedBreach, name: string): CodedFinding {
    const { node, breach, failure } = one;
    const owner = this.ownerOf(one);
    const property = node.properties.get(name);
    const span = property?.nameSpan ?? node.children.find((child) => child.name === name)?.blocks[0]?.name.span;
    const places = [span, ...(span ? [] : node.nameSpans)];
    if (breach.file === this.schemas.set.fileWithId(VENDORS_ID) && name.includes(','))
      return this.finding(
        one,
        'unknown-property',
        `${name.split(',')[0]} is not a prefix that vendor-prefixes.yaml lists.`,
        places,
      );
    if (breach.file === this.schemas.set.fileWithId(`${ID_BASE}dt-core.yaml`))
      return this.finding(one, 'invalid-name', `${name} is not a name that ${owner} allows.`, places);
    if (!property) {
      const allowed = [...(this.schemas.bindingOf(node)?.namedChildren?.keys() ?? [])];
      const hint = allowed.length > 0 ? ` The names of its children match ${listOf(allowed, 'or', 4)}.` : '';
      return this.finding(one, 'schema-violation', `${owner} does not allow a child named ${name}.${hint}`, places);
    }
    // One block may not set a property twice, but may well override an earlier one.
    const siblings = node.blocks.find(({ statements }) => statements.includes(property.assignment))?.statements ?? [];
    const isBeside = (other: string): boolean =>
      siblings.some((each) => each.kind === 'assignment' && each.name.text === other);
    const declared = [...this.schemas.specsOf(node).keys(), ...(failure.schema.properties?.keys() ?? [])];
    const nearest = nearestNames(
      name,
      declared.filter((each) => !isBeside(each)),
    );
    return this.finding(
      one,
      'unknown-property',
      `${owner} has no property ${name}.${didYouMean(nearest)}`,
      places,
      () => [
        ...respellings(property.nameSpan, nearest),
        possibleFix(`Remove ${name}`, remove(property.assignment.span)),
      ],
    );
  }

  /** A child's mistake makes dt-validate refuse properties of its parent. Where that mistake is told, the user's lines are spared this. */
  private echo(one: NarrowedBreach, cause: Node | undefined): CodedFinding {
    const { node, failure } = one;
    const names = listOf(failure.kind === 'echo' ? failure.names : [], 'and', 4);
    const why = cause ? `${cause.displayName} breaks` : 'a disabled node below it does not meet';
    return this.finding(
      one,
      'schema-violation',
      `dt-validate also refuses ${names} on ${node.displayName}, because ${why} the schema that declares them.`,
      node.nameSpans.filter((span) => !cause || !this.context.isUsers(span)),
    );
  }

  /** What a disabled node lacks is excused, but not what follows from it for its parent. */
  private echoOfDisabled(one: NarrowedBreach, { node, failure }: Breach): CodedFinding {
    const [names = []] = alternativesOf(failure);
    return this.finding(
      one,
      'schema-violation',
      `${node.displayName} lacks ${listOf(names, 'and')}. Although it is disabled, that makes dt-validate refuse ${one.node.displayName}.`,
      [...node.nameSpans.filter((span) => this.context.isUsers(span)), ...one.node.nameSpans],
      () => [this.addition(node, names, false)],
    );
  }

  /** The compatible, where it is what chose the schema. */
  private ownerOf({ node, member, failure, breach: { file } }: NarrowedBreach): string {
    const { set } = this.schemas;
    const chooses = (each: string): boolean =>
      set.chosenBy(each).includes(file) || set.selectingOn(each).includes(file);
    const written = path.basename(failure.schema.place?.source.path ?? file);
    const fallback = written === 'types.yaml' ? path.basename(file) : written;
    return (member === 'compatible' ? undefined : node.compatibles.find(chooses)) ?? fallback;
  }

  private finding(
    one: NarrowedBreach,
    code: string,
    message: string,
    places: Finding['places'],
    fixes?: Finding['fixes'],
  ): CodedFinding {
    const { breach, failure } = one;
    const rule = related(failure.schema.place, 'The schema says so here');
    return {
      code,
      severity: 'warning',
      message,
      places,
      node: breach.node,
      binding: breach.file,
      related: rule,
      fixes,
    };
  }
}

/** A schema that takes any other name for a child has no such property. */
function asTold(failure: Failure): Failure {
  const { path, schema } = failure;
  const name = path.at(-1);
  const wantsNode = failure.kind === 'value' && failure.mismatch.keyword === 'type' && schema.type?.join() === 'object';
  return wantsNode && name !== undefined ? { kind: 'additional', path: path.slice(0, -1), schema, name } : failure;
}

function isRefusal(failure: Failure): failure is Extract<Failure, { kind: 'additional' | 'unevaluated' }> {
  return failure.kind === 'additional' || failure.kind === 'unevaluated';
}

function isAbsence(failure: Failure): boolean {
  return alternativesOf(failure).length > 0;
}

/** The sets of properties of which any one would cure a failure. */
function alternativesOf(failure: Failure): string[][] {
  if (failure.kind === 'required' || failure.kind === 'dependency') return [[failure.name]];
  return (failure.kind === 'no-branch' ? missingAlternatives(failure) : undefined) ?? [];
}

function requiredBy({ required = [], anyOf = [], oneOf = [], allOf = [] }: Schema): string[] {
  return [...required, ...[...anyOf, ...oneOf, ...allOf].flatMap(requiredBy)];
}

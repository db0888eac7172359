import { lazy, memo } from '../../text/memo';
import type { Span } from '../../text/source';
import type { Binding, PropertySpec } from '../binding';
import { describesNode, facetsOf, facetsOfMember, type Facet } from './facets';
import type { NodeData } from './node-data';
import { literally } from './patterns';
import { ID_BASE, type Schema } from './schema';
import { specFrom } from './specs';
import type { Validator } from './validator';

/** The schema that makes a node a controller, for each kind of bus. */
const BUS_SCHEMAS: readonly [string, string[]][] = [
  ['i3c/i3c.yaml', ['i3c', 'i2c']],
  ['i2c/i2c-controller.yaml', ['i2c']],
  ['spi/spi-controller.yaml', ['spi']],
  ['net/mdio.yaml', ['mdio']],
  ['spmi/spmi.yaml', ['spmi']],
  ['serial/serial.yaml', ['uart']],
];

interface Subject {
  /** The schemas that are about this kind of node. */
  readonly own: readonly Facet[];
  /** Those that most nodes get, which give the common properties their types and descriptions. */
  readonly general: readonly Facet[];
  readonly data?: NodeData;
  readonly file?: string;
  readonly compatible?: string;
  readonly fallbacks?: readonly string[];
}

/** What the schemas of a node say, in the form of a Zephyr binding. Each part is worked out when it is first read. */
export class SchemaBinding implements Binding {
  readonly problems = [];
  readonly file?: string;
  readonly compatible?: string;
  readonly fallbacks?: readonly string[];
  private readonly facets = lazy(() => facetsOf(this.subject.own, this.subject.data, this.validator));
  private readonly general = lazy(() => facetsOf(this.subject.general, this.subject.data, this.validator));
  private readonly specs = new Map<string, PropertySpec | undefined>();
  private readonly memberFacets = new Map<string, readonly Facet[]>();
  private readonly busTypes = lazy(() => {
    // These schemas are chosen by the node's name, which a group of pins may have too.
    const members = this.subject.data?.members;
    if (members && !members.has('compatible') && !members.has('#address-cells')) return [];
    return BUS_SCHEMAS.find(([name]) => this.buildsOn(name))?.[1] ?? [];
  });
  private readonly allSpecs = lazy(() => {
    // What a bus allows on its children is of no use where the device's own schema refuses it.
    const first = this.subject.own.slice(0, 1);
    const offering = first.some(isClosed) ? facetsOf(first, this.subject.data, this.validator) : this.facets();
    const names = offering.flatMap(({ schema }) => [
      ...(schema.properties?.keys() ?? []),
      ...(schema.required ?? []),
      ...(schema.patternProperties?.has('pinctrl-[0-9]+') ? ['pinctrl-0'] : []),
    ]);
    const present = Array.from(this.subject.data?.members ?? [], ([name, each]) => ('members' in each ? [] : name));
    const specs = [...names, ...present.flat()].flatMap((name) =>
      /^(\$|phandle$)/.test(name) ? [] : (this.specOf(name) ?? []),
    );
    return new Map(specs.map((spec) => [spec.name, spec]));
  });

  constructor(
    private readonly subject: Subject,
    private readonly validator: Validator,
  ) {
    ({ file: this.file, compatible: this.compatible, fallbacks: this.fallbacks } = subject);
  }

  get title(): string | undefined {
    return this.subject.own[0]?.schema.title;
  }

  get description(): string | undefined {
    return this.subject.own[0]?.schema.description ?? this.title;
  }

  get compatibleSpan(): Span | undefined {
    const place = this.subject.own[0]?.schema.properties?.get('compatible')?.place;
    const { compatible } = this;
    if (!place || compatible === undefined) return place ?? this.subject.own[0]?.schema.place;
    const word = new RegExp(`(?<![\\w,.-])${literally(compatible)}(?![\\w.-])`, 'g');
    word.lastIndex = place.end;
    const start = word.exec(place.source.text)?.index;
    return start === undefined ? place : place.source.span(start, start + compatible.length);
  }

  get examples(): string[] {
    return this.file !== undefined && this.title !== undefined ? this.validator.schemas.examplesOf(this.file) : [];
  }

  get properties(): ReadonlyMap<string, PropertySpec> {
    return this.allSpecs();
  }

  get isOpen(): boolean {
    return !this.facets().some(isClosed);
  }

  get buses(): readonly string[] {
    return this.busTypes();
  }

  get isCanController(): boolean {
    return this.compatible !== undefined && this.buildsOn('net/can/can-controller.yaml');
  }

  /** Schemas do not name a provider's cells. These are the ones that convention fixes. */
  get cellNames(): ReadonlyMap<string, readonly string[]> {
    const names = new Map([['gpio', ['pin', 'flags']]]);
    const width = this.subject.data?.members.get('#interrupt-cells');
    const partition = width && 'data' in width && String(width.data) === '4' ? ['partition'] : [];
    if (/^arm,(.*-)?gic/.test(this.compatible ?? '')) names.set('interrupt', ['type', 'irq', 'flags', ...partition]);
    else if (this.properties.has('gpio-controller')) names.set('interrupt', ['pin', 'flags']);
    names.set('pwm', ['channel', 'period', 'flags']);
    const fits = ([space, cells]: [string, string[]]): boolean => {
      const spec = this.properties.get(`#${space}-cells`);
      return spec !== undefined && ((spec.const ?? spec.enum)?.includes(BigInt(cells.length)) ?? true);
    };
    return new Map([...names].filter(fits));
  }

  get namedChildren(): ReadonlyMap<string, Binding> {
    const starts = new Map<string, Facet[]>();
    for (const { schema, isCertain } of this.facets()) {
      for (const [name, member] of [...(schema.properties ?? []), ...(schema.patternProperties ?? [])])
        if (this.isNode([{ schema: member, isCertain }]))
          memo(starts, name, () => []).push({ schema: member, isCertain });
    }
    const { file } = this;
    return new Map(
      Array.from(starts, ([name, own]) => [
        name,
        new SchemaBinding({ own, general: this.subject.general, file }, this.validator),
      ]),
    );
  }

  /** What its schemas say of a property or a child. */
  facetsOfMember(name: string): readonly Facet[] {
    return memo(this.memberFacets, name, () => facetsOfMember(this.facets(), name, this.validator.evaluator));
  }

  /** Nothing for a name that is a child's, that is forbidden, or that no schema knows. */
  specOf(name: string): PropertySpec | undefined {
    return memo(this.specs, name, () => {
      const { evaluator, schemas } = this.validator;
      const own = this.facetsOfMember(name);
      if (own.some(({ schema, isCertain }) => isCertain && schema.literal === false)) return undefined;
      const member = this.subject.data?.members.get(name);
      if (member ? 'members' in member : this.isNode(own)) return undefined;
      const isRequired = this.facets().some(
        ({ schema, isCertain }) => isCertain && requires(schema, name, this.subject.data),
      );
      const general = facetsOfMember(this.general(), name, evaluator).filter(({ schema }) => saysSomething(schema));
      const isDeclared = own.some(({ schema }) => schema.literal !== false && !describesNode(schema));
      if (!isDeclared && general.length === 0 && !isRequired) return undefined;
      const facets = [own, general].flatMap((each) => facetsOf(each, undefined, this.validator));
      const ofValue = facets.filter(({ schema }) => !describesNode(schema));
      return specFrom(name, ofValue, schemas.types.of(name), isRequired);
    });
  }

  private isNode(start: readonly Facet[]): boolean {
    return facetsOf(start, undefined, this.validator).some(
      ({ schema, isCertain }) => isCertain && describesNode(schema),
    );
  }

  private buildsOn(name: string): boolean {
    const id = ID_BASE + name;
    const [file, idOfTop] = [this.validator.schemas.fileWithId(id), `${id}#`];
    const isTopOfFile = (schema: Schema): boolean => schema.title !== undefined && schema.place?.source.path === file;
    return this.facets().some(({ schema }) => schema.$ref === id || schema.$ref === idOfTop || isTopOfFile(schema));
  }
}

/** The core has patterns that take any name, and only rule out raw bytes. */
function saysSomething({ literal, type, $ref, description }: Schema): boolean {
  return (
    literal === undefined && (type?.length ?? 0) <= 1 && (type !== undefined || $ref !== undefined || !description)
  );
}

/** A required `interrupts` has become a choice between it and `interrupts-extended`. */
function requires({ required, oneOf }: Schema, name: string, data: NodeData | undefined): boolean {
  if (required?.includes(name)) return true;
  const isChoice = oneOf?.map((each) => each.required?.join()).join() === 'interrupts,interrupts-extended';
  return name === 'interrupts' && isChoice && !data?.members.has('interrupts-extended');
}

function isClosed({ schema }: Facet): boolean {
  return (schema.additionalProperties ?? schema.unevaluatedProperties)?.literal === false;
}

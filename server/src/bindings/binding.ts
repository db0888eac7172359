import type { Shape } from '../devicetree/property';
import type { Scalar } from '../syntax/yaml';
import type { Fix } from '../text/edit';
import type { Span } from '../text/source';
import type { Conventions } from './conventions';

/** Each type of Zephyr's binding format, with the ways of writing a value that it accepts. */
export const SHAPES_OF_TYPE = {
  boolean: ['empty'],
  int: ['number'],
  array: ['number', 'numbers'],
  'uint8-array': ['bytes'],
  string: ['string'],
  'string-array': ['string', 'strings'],
  phandle: ['phandle'],
  phandles: ['phandle', 'phandles'],
  'phandle-array': ['phandle', 'phandles', 'phandles-and-numbers'],
  path: ['path', 'string'],
  'var-uint64': ['number', 'numbers'],
  compound: [],
} as const satisfies Record<string, readonly Shape[]>;

export type PropertyType = keyof typeof SHAPES_OF_TYPE;

export function isPropertyType(name: string | undefined): name is PropertyType {
  return name !== undefined && Object.hasOwn(SHAPES_OF_TYPE, name);
}

export interface Bounds {
  readonly min?: bigint;
  readonly max?: bigint;
}

/** An entry of a list, or a cell of an entry. */
export interface EntrySpec {
  readonly description?: string;
  readonly enum?: readonly Scalar[];
  readonly range?: Bounds;
  readonly cells?: readonly EntrySpec[];
}

export interface PropertySpec {
  readonly name: string;
  readonly type: PropertyType;
  readonly description?: string;
  readonly isRequired?: boolean;
  readonly isDeprecated?: boolean;
  readonly enum?: readonly Scalar[];
  /** A single value is a list of one, here and in `default`. */
  readonly const?: readonly Scalar[];
  readonly default?: readonly Scalar[];
  readonly specifierSpace?: string;
  readonly range?: Bounds;
  readonly length?: Bounds;
  readonly dependencyMode?: string;
  /** What dt-schema calls the type, which is finer than ours. */
  readonly typeName?: string;
  /** What each entry is for, where a schema lists them. */
  readonly entries?: readonly EntrySpec[];
  /** Like `entries`, where one description serves for all. */
  readonly everyEntry?: EntrySpec;
  /** Its name, in the most specific file that mentions it. */
  readonly declaredAt?: Span;
}

export interface BindingProblem {
  readonly message: string;
  readonly span: Span;
  readonly fix?: Fix;
  /** No release of Zephyr could read it. The other problems may be syntax of a release that we do not know yet. */
  readonly isFatal?: boolean;
  /** Something is missing, which a file that includes this one could supply. */
  readonly isOfWholeBinding?: boolean;
  /** Given when only some releases refuse it. */
  readonly appliesUnder?: (follows: Conventions) => boolean;
}

/** What a node may hold, with everything that the file includes merged in. */
export interface Binding {
  /** Absent for one that is inferred from the node's own properties. */
  readonly file?: string;
  readonly compatible?: string;
  readonly compatibleSpan?: Span;
  readonly title?: string;
  readonly description?: string;
  readonly examples: readonly string[];
  readonly buses: readonly string[];
  readonly onBus?: string;
  /** The kinds of device that its nodes can be, such as `adc`. */
  readonly classes?: readonly string[];
  readonly properties: ReadonlyMap<string, PropertySpec>;
  /** By specifier space: `gpio` for `gpio-cells`. */
  readonly cellNames: ReadonlyMap<string, readonly string[]>;
  readonly child?: Binding;
  /** A schema may have several kinds of child. The key is a name, or a pattern for names. */
  readonly namedChildren?: ReadonlyMap<string, Binding>;
  /** The compatibles that a schema wants after this one. */
  readonly fallbacks?: readonly string[];
  /** A schema that allows properties which it does not declare. */
  readonly isOpen?: boolean;
  readonly isCanController?: boolean;
  /** Of the whole file, shared with its child bindings. */
  readonly problems: readonly BindingProblem[];
}

export function problemsUnder(follows: Conventions, { problems }: Binding): BindingProblem[] {
  return problems.filter(({ appliesUnder }) => appliesUnder?.(follows) ?? true);
}

/** `gpio` for `reset-gpios`, `pwm` for `pwms`: the name that `#...-cells` has on the nodes that it refers to. */
export function specifierSpaceOf(
  { name, specifierSpace }: Pick<PropertySpec, 'name' | 'specifierSpace'>,
  follows?: Conventions,
): string {
  if (specifierSpace !== undefined) return specifierSpace;
  if (name.endsWith('gpios')) return 'gpio';
  if (name.endsWith('io-channels') && name !== 'io-channels' && follows?.('prefixedIoChannels')) return 'io-channel';
  if (name.endsWith('counter-captures') && follows?.('prefixedCounterCaptures')) return 'counter-capture';
  return name.slice(0, -1);
}

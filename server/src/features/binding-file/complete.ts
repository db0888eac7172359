/** Completes the keys and values of a Zephyr binding. */
import type { Conventions } from '../../bindings/conventions';
import type { BindingLibrary } from '../../bindings/library';
import { LATER_WORDS } from '../../bindings/validation';
import { textOf, type Source } from '../../text/source';
import { literal, narrowed, plainItem, type Completion, type Completions } from '../completion/completion';
import { codeBlock } from '../markdown';
import { documentationOf, summaryOf } from '../property-docs';
import { inheritedSpecs } from './inherited';
import { BINDING_KEYS, cellsHelp, INCLUDE_KEYS, PROPERTY_KEYS, TYPE_EXAMPLES, type Key } from './keys';
import { placeAt, type BindingPlace } from './position';

/** Unless it says otherwise, an offer inserts its label and has the first rank. */
type Offer = Pick<Completion, 'label' | 'kind'> & Partial<Completion>;

const USUAL_BUSES = ['i2c', 'spi', 'uart', 'i3c', 'mdio', 'mipi-dbi', 'mspi', 'w1'];
const USUAL_SPACES = ['gpio', 'pwm', 'clock', 'io-channel', 'interrupt', 'dma'];
const KEYS_WITH_CHOICES = ['type', 'include', 'name', 'bus', 'on-bus', 'compatible', 'dependency-mode'];
const DEPENDENCY_MODES = ['normal', 'reverse', 'ignore', 'child-ignore'];

export function completeInBinding(
  library: BindingLibrary,
  follows: Conventions,
  source: Source,
  offset: number,
): Completions | undefined {
  const place = placeAt(source, offset);
  if (!place) return undefined;
  const isKnown = ({ label, kind }: Offer): boolean => {
    const convention = kind === 'property' ? undefined : LATER_WORDS.get(label);
    return !convention || follows(convention);
  };
  const offers = offersAt(library, source, place)
    .filter(isKnown)
    .map((offer) => ({ ...plainItem(offer.kind, offer.label, place.word), ...offer }));
  return narrowed(offers, textOf({ ...place.word, end: offset }));
}

function offersAt(library: BindingLibrary, source: Source, place: BindingPlace): Offer[] {
  const { path, valueOf, isItem, depth } = place;
  const [section, ...below] = path;
  if (valueOf !== undefined) return valuesOf(library, valueOf, path);
  if (section === undefined) return [...keyOffers(BINDING_KEYS, place), ...keyOffers(cellKeys(), place)];
  if (section === 'properties' && below.length === 1) return keyOffers(PROPERTY_KEYS, place);
  if (section === 'properties' && below.length === 0) return propertyOffers(library, source, place);
  if (section !== 'include') return [];
  if (below.at(-1)?.startsWith('property-')) {
    const names = inheritedSpecs(library, source, depth + below.length - 1).keys();
    return Array.from(names, (name) => ({ label: name, kind: 'property', snippet: literal(quoted(name)) }));
  }
  const { name, ...filters } = INCLUDE_KEYS;
  return isItem && name
    ? [...fileOffers(library), ...keyOffers({ name }, { ...place, siblings: [] })]
    : keyOffers(filters, place);
}

function cellKeys(): Record<string, Key> {
  return Object.fromEntries(
    USUAL_SPACES.map((space) => [`${space}-cells`, { help: cellsHelp(space), value: '\n  - $0' }]),
  );
}

function keyOffers(keys: Readonly<Record<string, Key>>, { siblings, isKey, depth }: BindingPlace): Offer[] {
  return Object.entries(keys)
    .filter(([name]) => !siblings.includes(name) && (depth === 0 || name !== 'examples'))
    .map(([name, { help, value }]) => ({
      label: name,
      kind: 'keyword',
      snippet: isKey ? name : `${name}:${value}`,
      documentation: help,
      leadsOn: !isKey && KEYS_WITH_CHOICES.includes(name),
    }));
}

/** An included property can be named again, to require it or to say more about it. */
function propertyOffers(library: BindingLibrary, source: Source, { depth, siblings, isKey }: BindingPlace): Offer[] {
  return [...inheritedSpecs(library, source, depth).values()]
    .filter(({ name }) => !siblings.includes(name))
    .map((spec) => ({
      label: spec.name,
      kind: 'property',
      snippet: literal(quoted(spec.name)) + (isKey ? '' : ':\n  $0'),
      detail: `included: ${summaryOf(spec)}`,
      documentation: documentationOf(spec),
    }));
}

function valuesOf(library: BindingLibrary, key: string, [section, ...below]: readonly string[]): Offer[] {
  const words = (all: readonly string[]): Offer[] => all.map((label) => ({ label, kind: 'value' }));
  if (section === 'include') return key === 'name' ? fileOffers(library) : [];
  if (section === 'properties' && below.length === 1) {
    if (key === 'required' || key === 'deprecated') return words(['true', 'false']);
    if (key === 'dependency-mode') return words(DEPENDENCY_MODES);
    return Object.entries(key === 'type' ? TYPE_EXAMPLES : {}).map(([type, example]) => ({
      label: type,
      kind: 'value',
      documentation: codeBlock(example),
    }));
  }
  if (section !== undefined) return [];
  if (key === 'include') return fileOffers(library);
  if (key === 'bus' || key === 'on-bus') return words(USUAL_BUSES);
  return Array.from(key === 'compatible' ? library.vendors() : [], ([prefix, name]) => ({
    label: `${prefix},`,
    kind: 'value',
    detail: name,
  }));
}

/** Files that are made to be included have no vendor in their names. */
function fileOffers(library: BindingLibrary): Offer[] {
  return library.fileNames.map((name) => ({
    label: name,
    kind: 'file',
    rank: /^base\.|-(device|controller)\./.test(name) && !name.includes(',') ? 0 : name.includes(',') ? 2 : 1,
  }));
}

/** A bare `#` would start a comment. */
function quoted(name: string): string {
  return name.startsWith('#') ? `"${name}"` : name;
}

/** Gives a device's property a value that works: a free pin, a channel, a bus, or what others give it. */
import type { PropertySpec } from '../../bindings/binding';
import { onlyValue } from '../../bindings/value-text';
import { setUpChannel } from './channel-setup';
import { entryFor } from './channels';
import { controllersOf } from './controllers';
import { addGpio } from './gpio-lines';
import { enablePeripheral } from './peripheral';
import { byVote, type Precedent } from './precedents';
import { cellsIn } from './sketch';
import { Obstacle, type Trial } from './trial';
import { isWritable, safeValueOf, standInFor } from './written-values';

const BUS_IN_NAME = /(?:^|-)(spi|i2c|uart)(?:-|$)/;

/** `precedents` has the most typical first. A node's values belong together, so they come from that one and not from a vote. */
export function fillProperty(trial: Trial, path: string, spec: PropertySpec, precedents: readonly Precedent[]): void {
  const { name, type } = spec;
  const node = trial.node(path);
  const users = precedents.filter(({ sketch }) => sketch.properties.has(name));
  const fixed = onlyValue(spec, node);
  if (fixed !== undefined || type === 'boolean') return trial.set(path, name, fixed);
  if (type.startsWith('phandle') || type === 'path') return fillReference(trial, path, spec, users);
  const real = users.filter(({ isMadeUp }) => !isMadeUp);
  const valuesIn = (some: readonly Precedent[]): (string | undefined)[] =>
    some.map(({ sketch }) => sketch.properties.get(name));
  const first = (values: readonly (string | undefined)[]): string | undefined =>
    values.find((each) => each !== undefined && isWritable(trial.snapshot, spec, each));
  const known = first([...valuesIn(real), safeValueOf(spec)]);
  const value = known ?? first(valuesIn(users)) ?? standInFor(spec);
  if (value === undefined)
    throw new Obstacle(`${node.displayName} needs ${name}, and nothing in the workspace shows a value for it.`);
  trial.set(path, name, value);
  const model = real.find(({ sketch }) => sketch.properties.get(name) === value);
  if (known === undefined) trial.noteSource(name, undefined);
  else if (model && !safeValueOf(spec) && !name.startsWith('#')) trial.noteSource(name, model.file);
}

function fillReference(trial: Trial, path: string, spec: PropertySpec, users: readonly Precedent[]): void {
  const { name } = spec;
  const { displayName } = trial.node(path);
  const space = spec.type === 'phandle-array' ? trial.context.bound.spaceOf(spec) : undefined;
  const count = Math.max(
    cellsIn(users[0]?.sketch.properties.get(name)).filter((cell) => cell.startsWith('&')).length,
    1,
  );
  const kind = space === 'pwm' ? 'pwm' : space === 'io-channel' ? 'adc' : undefined;
  const bus = spec.type === 'phandle' ? BUS_IN_NAME.exec(name)?.[1] : undefined;
  if (space === 'gpio') {
    const flags = flagsFor(spec, users);
    for (let index = 0; index < count; index++) addGpio(trial, path, name, flags, `${name} of ${displayName}`);
  } else if (kind) {
    for (let index = 0; index < count; index++)
      trial.firstOf(
        controllersOf(trial.snapshot, kind),
        `This board has no ${kind.toUpperCase()} for ${name}.`,
        (role) => {
          enablePeripheral(trial, role);
          const channel = setUpChannel(trial, role.path, kind);
          trial.append(path, name, entryFor(trial, channel));
        },
      );
  } else if (bus !== undefined) {
    trial.firstOf(controllersOf(trial.snapshot, bus), `This board has no ${bus} bus for ${name}.`, (role) => {
      enablePeripheral(trial, role);
      trial.set(path, name, `<${trial.node(role.path).reference}>`);
    });
  } else throw new Obstacle(`${displayName} needs ${name}, which refers to another node. Only you can say which.`);
}

/** Takes the flags that boards give this line, or else the polarity that the binding describes. */
function flagsFor({ name, description = '' }: PropertySpec, users: readonly Precedent[]): string {
  const real = users.filter(({ isMadeUp }) => !isMadeUp);
  const [usual] = byVote(real, ({ sketch }) =>
    cellsIn(sketch.properties.get(name)).find((cell) => /^\(?\s*GPIO_/.test(cell)),
  );
  return usual ?? (/active[ -]low/i.test(description) ? 'GPIO_ACTIVE_LOW' : 'GPIO_ACTIVE_HIGH');
}

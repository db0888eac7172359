/** Makes a node ready for use in a trial: on, with what it hangs from, and able to have numbered children. */
import { Obstacle, type Trial } from './trial';

export function turnOn(trial: Trial, nodePath: string): void {
  const node = trial.node(nodePath);
  for (const { path, status, displayName } of [...node.ancestors.toReversed(), node]) {
    if (status === 'reserved') throw new Obstacle(`${displayName} is reserved for another core, or for firmware.`);
    if (status !== 'okay') trial.set(path, 'status', '"okay"');
    if (!trial.node(path).isEnabled) throw new Obstacle(`A later file of this build disables ${displayName}.`);
  }
  trial.need(nodePath);
}

export function makeAddressable(trial: Trial, nodePath: string): void {
  for (const [name, count] of Object.entries({ '#address-cells': 1, '#size-cells': 0 }))
    if (!trial.node(nodePath).properties.has(name)) trial.set(nodePath, name, `<${count}>`);
}

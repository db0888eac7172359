/** Reports a name in `device_get_binding` that no device of the build has. */
import { callAt } from '../../../c/calls';
import { Library } from '../../../c/library';
import type { Node } from '../../../devicetree/node';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import { respellings } from '../../fixes/spelling';
import type { KconfigContext } from '../../kconfig/context';
import type { CContext, CRule } from './context';
import { enablingWithBus } from './node-disabled';

/** Matches a device that is defined without a node, and gives its second argument, which is its name. */
const NAMED_DEVICE = /\b\w*DEVICE_(?:DEFINE|(?:OFFLOAD_)?INIT(?:_INSTANCE)?)\([^,;()]*,[\s\\]*([^,;]*),/g;
/** Zephyr's macros for power management match that too, and name no device. */
const OF_POWER_MANAGEMENT = /^PM_/;

export const deviceName: CRule = {
  code: 'undefined-label',
  *check(context) {
    const { unit, kconfig, devicetree, board } = context;
    if (!kconfig || !unit.source.text.includes('device_get_binding')) return;
    for (const mention of unit.mentions().all) {
      if (mention.token.text !== 'device_get_binding' || mention.isGuarded) continue;
      const [token, ...rest] = callAt(mention.tokens, mention.index)?.args[0]?.tokens ?? [];
      const name = rest.length === 0 ? /^"([^\\]+)"$/.exec(token?.text ?? '')?.[1] : undefined;
      if (!token || name === undefined) continue;
      const { nodes } = devicetree.tree;
      const named = nodes.filter((node) => node.name === name || labelOf(node) === name);
      if (named.some((node) => node.isEnabled) || !context.trustsOptions()) continue;
      if (!context.reach().likely.has(mention) || mayBeWithoutNode(context, kconfig, name)) continue;
      const places = context.placesOf(token);
      const [disabled] = named;
      if (disabled) {
        const message = `${disabled.displayName} is ${disabled.status}, so device_get_binding returns NULL.`;
        const fixes = (): ReturnType<typeof enablingWithBus>[] => [enablingWithBus(devicetree, disabled)];
        yield { code: 'node-disabled', severity: 'warning', message, places, node: disabled, fixes };
        continue;
      }
      // Before Zephyr 3.2 a device was named like its node label, as I2C_0 was for i2c0.
      const meant = nodes.find((node) => node.labels.some((label) => plain(label) === plain(name)));
      const all = nodes.filter((node) => node.isEnabled).map((node) => labelOf(node) ?? node.name);
      const spellings = (meant ? [labelOf(meant) ?? meant.name] : nearestNames(name, all)).map((each) => `"${each}"`);
      const advice = meant
        ? ` That of ${meant.displayName} is named ${spellings.join()}, and DEVICE_DT_GET(DT_NODELABEL(${meant.labels[0]})) gets it without a name.`
        : didYouMean(spellings);
      yield {
        severity: 'warning',
        message: `${board} has no device named "${name}", so device_get_binding returns NULL.${advice}`,
        places,
        fixes: () => (places[0] ? respellings(places[0], spellings) : []),
      };
    }
  },
};

const labelOf = (node: Node): string | undefined => node.properties.get('label')?.string;
const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Such a device is named by an option or a string, often with a number after it. */
function mayBeWithoutNode(context: CContext, { model, configuration }: KconfigContext, name: string): boolean {
  const isStem = (stem: string): boolean => name.startsWith(stem) && /^_?\d*$/.test(name.slice(stem.length));
  const mayBeNamed = ([whole = '', written = '']: readonly string[]): boolean => {
    if (OF_POWER_MANAGEMENT.test(whole) || written.startsWith('CONFIG_')) return false;
    const literal = /^"([^"]*)"/.exec(written)?.[1];
    return literal === undefined ? /NAME|name|STRINGIFY|#/.test(written) : name.startsWith(literal);
  };
  const strings = model.defined.filter(({ type }) => type === 'string').map((each) => configuration.outcomeOf(each));
  if (strings.some(({ value }) => value !== '' && isStem(value))) return true;
  if (context.ownCode.matches('DEVICE_', new RegExp(NAMED_DEVICE.source))) return true;
  const library = Library.of(context.build, configuration);
  return ['drivers', 'subsys']
    .flatMap((top) => library.filesBelow(top))
    .some((file) => [...context.build.project.files.scan(file).matchAll(NAMED_DEVICE)].some(mayBeNamed));
}

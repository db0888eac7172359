/** Writes the C that gets what was added. */
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import type { Channel } from '../../rules/authoring/channels';

function identifierOf({ labels: [label], draft }: Node): string {
  return label === undefined
    ? `DT_PATH(${draft.address.slice(1).map(asToken).join(', ')})`
    : `DT_NODELABEL(${asToken(label)})`;
}

/** `device` is the node, or one below it, that a driver defines a device for. */
export function cLineOfNode(node: Node, device: Node | undefined): string {
  const name = asToken((device ?? node).displayName);
  return device
    ? `#include <zephyr/device.h>\nstatic const struct device *const ${name}_dev = DEVICE_DT_GET(${identifierOf(device)});`
    : `#include <zephyr/devicetree.h>\n#define ${name.toUpperCase()}_NODE ${identifierOf(node)}`;
}

/** `index` is the channel's place in its list in `zephyr,user`. */
export function cLineOfChannel(controller: Node, { kind, number }: Channel, index: number): string {
  const name = `${asToken(controller.displayName)}_ch${number}`;
  const spec = `${kind.toUpperCase()}_DT_SPEC_GET_BY_IDX(DT_PATH(zephyr_user), ${index})`;
  return `#include <zephyr/drivers/${kind}.h>\nstatic const struct ${kind}_dt_spec ${name} = ${spec};`;
}

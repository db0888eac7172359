/** Makes topologies for the drawing tests, and looks into what was drawn. */
export const PLACE = { file: '/home/someone/app/app.overlay', line: 1, column: 1, endLine: 1, endColumn: 2 };

/**
 * Makes a topology from `{ path: fields }`. A node with `bus` controls one, and its children are the devices, unless they
 * are channels. Whatever is not under /soc is on the board.
 */
export function sample(described, rest = {}) {
  const nodes = [];
  const buses = [];
  for (const [path, { bus, upstream, ...fields }] of Object.entries(described)) {
    const parent = nodes.findLast((other) => path.startsWith(`${other.path}/`));
    const on = buses.find(({ controller }) => controller === parent?.path);
    const status = fields.status ?? 'okay';
    on?.devices.push(path);
    if (bus) buses.push({ controller: path, type: bus, upstream, devices: [] });
    nodes.push({
      ...{ path, name: path.split('/').at(-1), labels: [], aliases: [], compatible: ['acme,part'], status },
      location: on || parent?.location === 'bus' ? 'bus' : path.startsWith('/soc/') ? 'soc' : 'board',
      ...{ category: bus ?? 'other', parent: parent?.path, isActive: status === 'okay' && parent?.isActive !== false },
      ...{ facts: [], changedProperties: [], links: [], startsAfter: [], problems: [], place: PLACE, ...fields },
    });
  }
  const pins = { ports: [], connectors: [], undecoded: [] };
  return { board: 'anvil/ax1', soc: 'ax1', shields: [], hasKconfig: true, nodes, buses, pins, memory: [], ...rest };
}

export const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export const contains = (a, b) =>
  a.x <= b.x && a.y <= b.y && a.x + a.width >= b.x + b.width && a.y + a.height >= b.y + b.height;

export const shapesIn = (shapes) =>
  shapes.flatMap((shape) => (typeof shape === 'string' ? [] : [shape, ...shapesIn(shape.children)]));

export const textsIn = ({ shapes }) =>
  shapesIn(shapes)
    .filter(({ tag }) => tag === 'text')
    .map(({ children }) => children[0]);

import type { TopologyNode } from '../server/src/lsp/extensions';
import { at, decoration, NOTHING, shape, together, type Figure, type Shape, type Size } from './figure';
import { FONTS, lettering, widthOf } from './lettering';
import { changeMark, changeTag, driverMark, problemMark } from './marks';
import { paint, type Colour } from './palette';
import { gravest, statusOf, summaryOf } from './wording';

export const CARD_PADDING = 9;
export const CONTROLLER_HEIGHT = 42;
export const CHIP_HEIGHT = 22;
export const CHIP_GAP = 6;
const DEVICE_HEIGHT = 57;

export function frame(size: Size, look: Pick<TopologyNode, 'isActive' | 'change'>, edge?: Colour): Shape {
  return shape('rect', {
    class: 'frame',
    x: 0.5,
    y: 0.5,
    width: size.width - 1,
    height: size.height - 1,
    rx: size.height > CHIP_HEIGHT ? 6 : 4,
    fill: paint(!look.isActive ? 'group' : look.change === 'added' ? 'change-fill' : 'card'),
    stroke: paint(edge ?? (look.change ? 'change' : look.isActive ? 'edge' : 'muted')),
    'stroke-dasharray': look.isActive ? undefined : '3 3',
  });
}

function box(node: TopologyNode, size: Size, content: readonly Figure[], isBare = false): Figure {
  const summary = summaryOf(node);
  const outline = frame(size, node, gravest(node.problems));
  const unseen = { ...outline, attributes: { ...outline.attributes, fill: paint('group'), stroke: paint('group') } };
  const inside = together(decoration(isBare && node.isActive ? unseen : outline), ...content);
  const attributes = { class: 'node', 'data-path': node.path, role: 'option', 'aria-label': summary.join(', ') };
  return {
    ...size,
    shapes: [shape('g', attributes, shape('title', {}, summary.join('\n')), ...inside.shapes)],
    spots: [{ kind: 'node', path: node.path, x: 0, y: 0, ...size }, ...inside.spots],
  };
}

/** The name and the compatible, which every card starts with. `kept` is the room to leave after the name. */
function heading(node: TopologyNode, width: number, kept: number): Figure {
  const problem = gravest(node.problems);
  const room = width - 2 * CARD_PADDING;
  const compatible = node.compatible[0] ?? '';
  return together(
    lettering(node.name, CARD_PADDING, 15, FONTS.name, node.isActive ? 'ink' : 'muted', {
      room: room - kept - (problem ? 17 : 0),
    }),
    lettering(
      widthOf(compatible, FONTS.note) > room ? compatible.replace(/^[^,]*,/, '') : compatible,
      CARD_PADDING,
      30,
      FONTS.note,
      'muted',
      { room },
    ),
    problem ? problemMark(problem, width - kept - CARD_PADDING - 6, 16) : NOTHING,
    node.change ? changeTag(node.change, width - 8) : NOTHING,
  );
}

export function controllerCard(node: TopologyNode, width: number): Figure {
  const driver = node.isActive ? node.driver : undefined;
  return box(node, { width, height: CONTROLLER_HEIGHT }, [
    heading(node, width, driver ? 12 : 0),
    driver ? driverMark(driver.isOn, width - CARD_PADDING - 3, 16) : NOTHING,
  ]);
}

export function controllerWidth({ name, compatible }: TopologyNode): number {
  return 2 * CARD_PADDING + Math.max(widthOf(name, FONTS.name) + 29, widthOf(compatible[0] ?? '', FONTS.note));
}

/** `parts` are drawn inside it, under its own lines. */
export function deviceCard(node: TopologyNode, width: number, parts: Figure): Figure {
  const { driver, isActive } = node;
  const state = isActive ? (driver ? `driver ${driver.isOn ? 'on' : 'off'}` : '') : statusOf(node);
  const left = CARD_PADDING + (isActive && driver ? 11 : 0);
  const right = width - CARD_PADDING;
  const card = box(node, { width, height: DEVICE_HEIGHT + (parts.height > 0 ? parts.height + CARD_PADDING : 0) }, [
    heading(node, width, 0),
    isActive && driver ? driverMark(driver.isOn, CARD_PADDING + 3, 45.5) : NOTHING,
    lettering(state, left, 45, FONTS.note, 'muted'),
    lettering(node.speed ?? '', right, 45, FONTS.note, isActive ? 'ink' : 'muted', {
      anchor: 'end',
      room: right - left - widthOf(state, FONTS.note) - 6,
    }),
  ]);
  return together(card, at(CARD_PADDING, DEVICE_HEIGHT, parts));
}

/** A node on one line. A register block's address is left to the details. */
export function chip(node: TopologyNode, room: number, look: 'framed' | 'bare' = 'framed'): Figure {
  const middle = CHIP_HEIGHT / 2;
  const problem = gravest(node.problems);
  const driver = node.isActive ? node.driver : undefined;
  const address = node.location === 'soc' ? '' : (node.address ?? '');
  const left = node.change ? 20 : look === 'bare' ? 3 : 7;
  const marks = (problem ? 17 : 0) + (driver ? 10 : 0);
  const free = room - left - marks - 7;
  const kept = address ? Math.min(widthOf(address, FONTS.code) + 6, free / 2) : 0;
  const name = lettering(node.name, left, middle, FONTS.chip, node.isActive && look === 'framed' ? 'ink' : 'muted', {
    room: free - kept,
  });
  const words = together(
    name,
    lettering(address, name.width + 6, middle, FONTS.code, 'muted', { room: left + free - name.width - 6 }),
  );
  const width = Math.ceil(words.width) + marks + 7;
  return box(
    node,
    { width, height: CHIP_HEIGHT },
    [
      words,
      node.change ? changeMark(node.change, 11, middle) : NOTHING,
      problem ? problemMark(problem, words.width + 11, middle) : NOTHING,
      driver ? driverMark(driver.isOn, width - 10, middle) : NOTHING,
    ],
    look === 'bare',
  );
}

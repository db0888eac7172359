/** Ranks what can be written in a peripheral's pinctrl: its own signals that are still missing, on free pins. */
import type { Node } from '../../devicetree/node';
import { pinOptionsOf, type PinOption } from '../../hardware/pins/pin-options';
import { memo } from '../../text/memo';
import { textOf, type Span } from '../../text/source';
import type { View } from '../view';
import { plainItem, type Completion } from './completion';
import { easeOf, noteOnPin } from './pins';
import { valueAround } from './precedents';
import type { Slot } from './slot';
import { bestFirst, wordsOf } from './topic';

export const STATE_PROPERTY = /^pinctrl-\d+$/;

export function isPinController({ name, compatibles }: Node): boolean {
  return /pinctrl|pin-controller|iomuxc/.test(name + compatibles.join());
}

/** Returns undefined outside pinctrl. */
export function pinSetupAt(view: View, node: Node, property: string, word: Span): PinSetup | undefined {
  if (STATE_PROPERTY.test(property)) return new PinSetup(view, node, [node], valueAround(word));
  const line = [node, ...node.ancestors];
  const depth = node.ancestors.findIndex(isPinController);
  const state = line[depth];
  if (!state || !/^(pinmux|psels|pins)$/.test(property)) return undefined;
  const { tree } = view.snapshot;
  const holders = tree.linksThatMayLeadTo(line.slice(0, depth + 1)).map(({ holder }) => tree.nodeOf(holder));
  // A state is often written before anything refers to it, and is then known by a name such as uart1_default.
  const named = wordsOf(state.displayName).flatMap((each) => tree.withLabel(each) ?? []);
  const users = holders.length > 0 ? holders : named.filter((each) => !isPinController(each));
  const text = state.blocks.flatMap(({ body }) => (body.source === word.source ? outside(body, word) : []));
  return new PinSetup(view, state, [...new Set(users)], text.join());
}

function outside(body: Span, { source, start, end }: Span): string {
  const isInside = body.start <= start && end <= body.end;
  return isInside ? source.text.slice(body.start, start) + source.text.slice(end, body.end) : textOf(body);
}

export class PinSetup {
  private readonly options = new Map<string, PinOption>();
  private readonly scores = new Map<string, number>();

  /** `written` is the text of the state so far. A half-typed state has no claims, so its pins are read from that. */
  constructor(
    private readonly view: View,
    readonly state: Node,
    readonly users: readonly Node[],
    written: string,
  ) {
    const all = users.flatMap((user) => pinOptionsOf(view.snapshot, user));
    const entries = new Set(written.match(/&?\w+(?:\([\w\s,]*\))?/g)?.map(withoutSpaces));
    const chosen = all.filter(({ text }) => entries.has(withoutSpaces(text)));
    const eases = new Map<string, number>();
    const ease = ({ pin }: PinOption): number =>
      memo(eases, pin.key, () => (chosen.some((each) => each.pin.key === pin.key) ? 0 : easeOf(view, pin, users)));
    const counts = new Map<string, number>();
    for (const option of bestFirst(all, ease)) {
      const { signal, text } = option;
      // Each signal's best pin comes before any signal's second best, so that the first screen has them all.
      const earlier = counts.get(signal) ?? 0;
      counts.set(signal, earlier + 1);
      const isMissing = !chosen.some((each) => each.signal === signal);
      this.options.set(text, option);
      this.scores.set(text, 4 + (isMissing ? 3 : 0) + 2 * ease(option) + 1 / (1 + earlier));
      this.scores.set(signal, isMissing ? 8 : 5);
    }
  }

  /** `text` is an entry, or the name of a signal. What is not this peripheral's gets 0. */
  scoreOf(text: string): number {
    return this.scores.get(text) ?? 0;
  }

  noteOn(text: string): string | undefined {
    const option = this.options.get(text);
    return option && noteOnPin(this.view, option.pin);
  }

  /** Offers the entries that are calls, such as `NRF_PSEL(UART_TX, 0, 6)`, or inside one the numbers that can come next. */
  callsAt({ call, word }: Slot): Completion[] {
    const { source, start, end } = word;
    const calls = [...this.options.values()].filter(({ text }) => text.endsWith(')'));
    const best = bestFirst(calls, ({ text }) => this.scoreOf(text));
    const item = (label: string, { pin }: PinOption): Completion => {
      const note = noteOnPin(this.view, pin);
      return { ...plainItem('value', label, word, note), note };
    };
    if (!call) return source.text[end] === '(' ? [] : best.slice(0, MOST_CALLS).map((each) => item(each.text, each));
    const before = withoutSpaces(source.text.slice(source.text.lastIndexOf(call.macro, start), start));
    const byArgument = new Map<string, Completion>();
    for (const option of call.argument > 0 ? best : []) {
      const text = withoutSpaces(option.text);
      const [, next, closing] = (text.startsWith(before) && /^(\w+)(\))?/.exec(text.slice(before.length))) || [];
      if (next !== undefined)
        memo(byArgument, next, () =>
          closing ? item(next, option) : plainItem('value', next, word, option.pin.port?.displayName),
        );
    }
    return [...byArgument.values()];
  }
}

const MOST_CALLS = 400;

function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, '');
}

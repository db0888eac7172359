/** Ranks what can be written in a peripheral's pinctrl: its own signals that are still missing, on free pins. */
import type { Node } from '../../devicetree/node';
import { pinOptionsOf, type PinOption } from '../../hardware/pins/pin-options';
import { pinControlOf } from '../../hardware/pins/pinctrl';
import { memo } from '../../text/memo';
import { textOf, type Span } from '../../text/source';
import type { View } from '../view';
import { plainItem, type Completion } from './completion';
import { easeOf, noteOnPin } from './pins';
import { valueAround } from './like-values';
import type { Slot } from './slot';
import { bestFirst, kindWordsOf, wordsOf, type Topic } from './topic';

export const STATE_PROPERTY = /^pinctrl-\d+$/;

const controllers = new WeakMap<Node, boolean>();

export function isPinController(node: Node): boolean {
  return memo(controllers, node, () => {
    const { name, compatibles, displayName } = node;
    return displayName === 'pinctrl' || /pinctrl|pin-controller|iomuxc/.test(name + compatibles.join());
  });
}

/** Returns undefined outside pinctrl. */
export function pinSetupAt(view: View, node: Node, property: string, word: Span): PinSetup | undefined {
  if (STATE_PROPERTY.test(property)) {
    const vendor = pinControlOf(view.snapshot)?.vendor;
    return new PinSetup(view, node, [node], valueAround(word), vendor && !vendor.hasReadyStates ? 'states' : 'entries');
  }
  const line = [node, ...node.ancestors];
  const depth = node.ancestors.findIndex(isPinController);
  const state = line[depth];
  if (!state || !/(^|,)(pinmux|psels|pins)$/.test(property)) return undefined;
  const { tree } = view.snapshot;
  const holders = tree.linksThatMayLeadTo(line.slice(0, depth + 1)).map(({ holder }) => tree.nodeOf(holder));
  // A state is often written before anything refers to it, and is then known by a name such as uart1_default.
  const named = wordsOf(state.displayName).flatMap((each) => tree.withLabel(each) ?? []);
  const users = holders.length > 0 ? holders : named.filter((each) => !isPinController(each));
  const blocks = [state, ...state.children].flatMap((each) => each.blocks);
  const text = blocks.flatMap(({ body }) => (body.source === word.source ? outside(body, word) : []));
  return new PinSetup(view, state, [...new Set(users)], text.join(), 'entries');
}

function outside(body: Span, { source, start, end }: Span): string {
  const isInside = body.start <= start && end <= body.end;
  return isInside ? source.text.slice(body.start, start) + source.text.slice(end, body.end) : textOf(body);
}

export class PinSetup {
  private readonly options = new Map<string, PinOption>();
  private readonly repetitions = new Map<string, number>();
  private readonly writtenSignals: ReadonlySet<string>;
  private readonly scores = new Map<string, number>();

  /** `written` is the text of the state so far. A half-typed state has no claims, so its pins are read from that. */
  constructor(
    private readonly view: View,
    readonly state: Node,
    readonly users: readonly Node[],
    written: string,
    readonly takes: 'states' | 'entries',
  ) {
    const all = (takes === 'entries' ? users : []).flatMap((user) => pinOptionsOf(view.snapshot, user));
    const entries = new Set(written.match(/&?\w+(?:\([\w\s,]*\))?/g)?.map(withoutSpaces));
    this.writtenSignals = new Set([...entries].filter((each) => /^&?\w+_\w+$/.test(each)).map(withoutPin));
    const chosen = all.filter(({ text }) => entries.has(withoutSpaces(text)));
    const merits = new Map<string, number>();
    const ease = ({ pin }: PinOption): number =>
      chosen.some((each) => each.pin.key === pin.key) ? 0 : easeOf(view, pin, users);
    // A peripheral's pins are usually next to each other.
    const nearness = ({ pin }: PinOption): number =>
      Math.max(
        0,
        ...chosen.map((each) =>
          each.pin.port === pin.port ? 1 / Math.max(Math.abs(each.pin.number - pin.number), 1) : 0,
        ),
      );
    const merit = (option: PinOption): number =>
      memo(merits, option.pin.key, () => 2 * ease(option) + 1.5 * nearness(option));
    const counts = new Map<string, number>();
    const [led, leading] = [new Set<string>(), new Set<string>()];
    for (const option of bestFirst(all, merit)) {
      const { signal, pin, text } = option;
      // Each signal leads with a pin of its own, so that the first rows are a whole wiring.
      const leads = !led.has(signal) && !leading.has(pin.key);
      if (leads) {
        led.add(signal);
        leading.add(pin.key);
      }
      const earlier = counts.get(signal) ?? 0;
      counts.set(signal, earlier + 1);
      const isMissing = chosen.every((each) => each.signal !== signal);
      this.options.set(text, option);
      this.scores.set(
        text,
        4 + (isMissing ? 3 : 0) + merit(option) + (leads ? 1 : 1 / (2 + earlier)) - (OPTIONAL.test(signal) ? 1 : 0),
      );
      this.scores.set(signal, isMissing ? 8 : 5);
    }
  }

  /** `text` is an entry, or the name of a signal. Where the vendor is not known, only the names tell what is missing. */
  scoreOf(text: string): number {
    const isWritten = (): boolean => withoutPin(text) !== text && this.writtenSignals.has(withoutPin(text));
    return this.scores.get(text) ?? (this.writtenSignals.size > 0 && isWritten() ? -3 : 0);
  }

  /** Counts an entry of an unknown vendor, and returns more for each further pin of its signal, so that every signal shows. */
  repetitionOf(text: string): number {
    if (this.options.size > 0) return 0;
    const signal = withoutPin(text);
    const earlier = this.repetitions.get(signal) ?? 0;
    this.repetitions.set(signal, earlier + 1);
    return earlier / (earlier + 1);
  }

  /** Adds the words that the names of this peripheral's pin settings may have. */
  describe(topic: Topic): Topic {
    for (const user of this.users) {
      topic.addNode(user, 3).add(kindWordsOf(this.view, user), 2);
      for (const child of user.children) topic.addChannel(child);
    }
    return topic.add(this.state.displayName, 2);
  }

  /** The peripheral's other states have the same entries. Within one state, only the arguments of a call repeat. */
  foretells(group: Node, isArgument: boolean): boolean {
    if (group === this.state || group.parent === this.state) return isArgument;
    const { tree } = this.view.snapshot;
    const states = this.users.flatMap(({ properties }) =>
      [...properties.values()]
        .flatMap(({ history }) => history)
        .flatMap(({ name, references }) => (STATE_PROPERTY.test(name) ? references : [])),
    );
    return states.map((each) => tree.resolve(each)).some((state) => state === group || state === group.parent);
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
    if (!call) return source.text[end] === '(' ? [] : best.map((each) => item(each.text, each));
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

/** Most wirings do without these signals. */
const OPTIONAL = /_(CTS|RTS|DE|CK|DTR|DSR|NSS|SMBA|ETR|BKIN\w*|FAULT\d|SYNC\d|CDTI\d|CH\dN)$/;

function withoutPin(entry: string): string {
  return entry.replace(/^P[A-Z]+\d+[A-Z]?_|_(P[A-Z]*|GPIO|HP|ULP)\d+(_\d+)?$/i, '');
}

function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, '');
}

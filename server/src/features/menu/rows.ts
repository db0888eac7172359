/** Makes the rows of the configuration view, as a tree or from a search. */
import { isGranted } from '../../kconfig/conflicts';
import { arranged } from '../../kconfig/menus';
import { helpOf, type Choice, type Entry, type KconfigSymbol, type Model } from '../../kconfig/model';
import type { KconfigContext } from '../../rules/kconfig/context';
import { optionName } from '../../rules/kconfig/wording';
import { memo } from '../../text/memo';
import type { Menu, MenuQuery, MenuRow } from './menu';
import { usersAssignments } from './set-option';

const MOST_MATCHES = 200;

interface Layout {
  readonly top: readonly Entry[];
  readonly paths: ReadonlyMap<KconfigSymbol | Choice, readonly string[]>;
}

const layouts = new WeakMap<Model, Layout>();

function layoutOf(model: Model): Layout {
  const top = arranged(model.top);
  const paths = new Map<KconfigSymbol | Choice, readonly string[]>();
  const visit = ({ item, prompt, children }: Entry, path: readonly string[]): void => {
    if (item && prompt !== undefined && !paths.has(item)) paths.set(item, path);
    const below = children.length > 0 && prompt ? [...path, prompt] : path;
    for (const child of children) visit(child, below);
  };
  for (const entry of top) visit(entry, []);
  return { top, paths };
}

export function menuRows(
  context: KconfigContext,
  { search = '', isAssignedOnly }: MenuQuery,
): Pick<Menu, 'rows' | 'omitted'> {
  const rows = new Rows(context);
  const words = search.toLowerCase().replaceAll('config_', '').split(/\s+/).filter(Boolean);
  return words.length > 0 || isAssignedOnly
    ? rows.matching(words, isAssignedOnly === true)
    : { rows: rows.tree(), omitted: 0 };
}

class Rows {
  private readonly layout: Layout;
  private readonly assigned: ReadonlySet<string>;
  private readonly ids = new Map<string, number>();

  constructor(private readonly context: KconfigContext) {
    this.layout = memo(layouts, context.model, () => layoutOf(context.model));
    this.assigned = new Set(usersAssignments(context).map(({ name }) => name));
  }

  tree(): MenuRow[] {
    return this.layout.top.flatMap((entry) => this.ofEntry(entry));
  }

  /** A choice stands where its best member would. */
  matching(words: readonly string[], isAssignedOnly: boolean): Pick<Menu, 'rows' | 'omitted'> {
    const left = new Set(this.matches(words, isAssignedOnly));
    const rows: MenuRow[] = [];
    for (const symbol of left) {
      if (rows.length >= MOST_MATCHES) break;
      const { choice } = symbol;
      if (isAssignedOnly || choice?.prompt === undefined) {
        rows.push({ ...this.ofSymbol(symbol), path: this.pathOf(symbol) });
        left.delete(symbol);
        continue;
      }
      const members = choice.members.filter((each) => left.has(each) || this.isVisible(each));
      const state = members.some((each) => this.isVisible(each)) ? undefined : 'hidden';
      const heading = this.headingOf(choice, choice.prompt);
      rows.push({ ...heading, state, path: this.pathOf(choice) });
      for (const member of members) {
        rows.push({ ...this.ofSymbol(member), path: this.pathOf(member), choice: heading.id });
        left.delete(member);
      }
    }
    return { rows, omitted: left.size };
  }

  /** An exact name comes first, then what can be set now. After that, the start of a choice's prompt, then a name with the words. */
  private matches(words: readonly string[], isAssignedOnly: boolean): KconfigSymbol[] {
    const matches = this.context.model.defined.flatMap((symbol) => {
      if (!symbol.type || (isAssignedOnly && !this.assigned.has(symbol.name))) return [];
      const { choice } = symbol;
      const name = symbol.name.toLowerCase();
      const text = `${name} ${symbol.prompt ?? ''} ${choice?.name ?? ''} ${choice?.prompt ?? ''}`.toLowerCase();
      if (!words.every((word) => text.includes(word))) return [];
      const reach = this.isVisible(symbol) ? 1 : symbol.prompt === undefined ? 5 : 3;
      const isExact = [name, choice?.name?.toLowerCase()].includes(words.join('_'));
      const isPrompt = choice?.prompt?.toLowerCase().startsWith(words.join(' '));
      const isInName = words.every((word) => name.includes(word));
      return { symbol, order: isExact ? 0 : reach + (isPrompt ? -0.5 : Number(!isInName)) };
    });
    return matches.sort((a, b) => a.order - b.order).map(({ symbol }) => symbol);
  }

  private isVisible(symbol: KconfigSymbol): boolean {
    return this.context.configuration.outcomeOf(symbol).visibility > 0;
  }

  private pathOf(item: KconfigSymbol | Choice): readonly string[] {
    return this.layout.paths.get(item) ?? [];
  }

  private ofEntry({ kind, item, prompt, visibility, children }: Entry): MenuRow[] {
    const isShown = prompt !== undefined && this.context.configuration.levelOf(visibility) > 0;
    if (item?.kind === 'choice') return isShown ? this.ofChoice(item, prompt) : [];
    // An option that is on with its prompt hidden can still have visible options below it.
    if (!isShown) return item ? children.flatMap((child) => this.ofEntry(child)) : [];
    const own: MenuRow = item
      ? this.ofSymbol(item, prompt)
      : { id: this.idFor(prompt), kind: kind === 'menu' ? 'menu' : 'comment', prompt };
    const below = children.flatMap((child) => this.ofEntry(child));
    if (below.length > 0) return [{ ...own, children: below }];
    return kind === 'menu' ? [] : [own];
  }

  /** Other files may add members to a named choice. */
  private ofChoice(choice: Choice, prompt: string): MenuRow[] {
    const heading = this.headingOf(choice, prompt);
    const children = choice.entries
      .flatMap((entry) => arranged(entry.children))
      .flatMap((entry) => this.ofEntry(entry));
    return children.length > 0 ? [{ ...heading, children }] : [];
  }

  private headingOf(choice: Choice, prompt: string): MenuRow {
    return {
      id: this.idFor(choice.name ?? prompt),
      kind: 'choice',
      prompt,
      value: this.context.configuration.selectionOf(choice).member?.prompt ?? '',
      isAssigned: choice.members.some(({ name }) => this.assigned.has(name)),
      help: helpOf(choice) || undefined,
    };
  }

  private ofSymbol(symbol: KconfigSymbol, prompt = symbol.prompt): MenuRow {
    const { configuration } = this.context;
    const { value, visibility } = configuration.outcomeOf(symbol);
    const isForced = !symbol.choice && symbol.selectedBy.some((push) => configuration.forceOf(push) === 2);
    const isAssigned = this.assigned.has(symbol.name);
    return {
      id: this.idFor(optionName(symbol)),
      kind: symbol.choice ? 'member' : 'option',
      prompt: prompt ?? '',
      name: optionName(symbol),
      type: symbol.type,
      value,
      state: prompt === undefined ? 'automatic' : isForced ? 'forced' : visibility === 0 ? 'hidden' : 'settable',
      isAssigned,
      isIgnored: isAssigned && !isGranted(configuration, symbol),
    };
  }

  private idFor(name: string): string {
    const count = this.ids.get(name) ?? 0;
    this.ids.set(name, count + 1);
    return `${count}:${name}`;
  }
}

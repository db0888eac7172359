/** What the rules about compiling and linking are given, and how they find the user's line behind a driver's. */
import path from 'node:path';
import { asToken } from '../../../c/names';
import type { Node } from '../../../devicetree/node';
import type { KconfigSymbol } from '../../../kconfig/model';
import { TreeMacros } from '../../../program/generated/tree-macros';
import type { Program, ReadFile } from '../../../program/program';
import type { Source, Span } from '../../../text/source';
import type { Context } from '../../context';
import type { KconfigContext } from '../../kconfig/context';
import type { Rule } from '../../rule';
import { enablingLines } from '../hardware/blame';

export type ProgramRule = Rule<ProgramContext>;

/** The properties behind the macros that do not name theirs. */
const PROPERTY_BEHIND: Readonly<Record<string, string>> = {
  IRQ: 'interrupts',
  REG: 'reg',
  STATUS: 'status',
  PINCTRL: 'pinctrl-names',
};

/** The program may be an edit or two behind. Its nodes are then looked up in the tree of now, so that reports do not flicker. */
export class ProgramContext {
  readonly devicetree: Context;
  readonly macros: TreeMacros;

  constructor(
    readonly program: Program,
    readonly kconfig: KconfigContext,
  ) {
    this.devicetree = kconfig.devicetree;
    this.macros = TreeMacros.of(this.devicetree.bound);
  }

  /** The compiled files, without any that has been edited since it was read. */
  get files(): Program['sureFiles'] {
    return this.program.sureFiles.filter(({ source }) => !this.isUsers(source) || this.isAsIs(source));
  }

  private isUsers(source: Source): boolean {
    return this.devicetree.isUsers(source.span(0, 0));
  }

  /** An edit that is undone at once leaves another source with the same text, which is not read again. */
  private isAsIs(source: Source): boolean {
    return this.devicetree.snapshot.files.read(source.path)?.text === source.text;
  }

  now(node: Node | undefined): Node | undefined {
    const same = node && this.devicetree.tree.atPath(node.path);
    return same?.isInTree ? same : undefined;
  }

  /** Such as `uart_sam.c (CONFIG_UART_SAM)`. */
  nameOf({ source, compiled: { options } }: ReadFile): string {
    return path.basename(source.path) + (options[0] ? ` (${options[0]})` : '');
  }

  symbolOf(option: string | undefined): KconfigSymbol | undefined {
    return option?.startsWith('CONFIG_') ? this.kconfig.model.symbols.get(option.slice('CONFIG_'.length)) : undefined;
  }

  /** Keeps the places that are the user's. A driver that none of those leads to is not ours to doubt. */
  usersAmong(...places: (Span | undefined | readonly (Span | undefined)[])[]): Span[] {
    return places
      .flat()
      .filter((place) => place !== undefined)
      .filter((place) => this.devicetree.isUsers(place) && this.isAsIs(place.source));
  }

  linesSetting(options: readonly (string | undefined)[]): Span[] {
    const symbols = options.flatMap((option) => this.symbolOf(option) ?? []);
    return this.usersAmong(symbols.map((symbol) => this.kconfig.configuration.requests.get(symbol)?.assignment.span));
  }

  /** The lines by which the user made or enabled a node. */
  linesMaking(node: Node): Span[] {
    return this.usersAmong(node.blocks[0]?.name.span, enablingLines(this.devicetree, node));
  }

  nodesBehind(macros: readonly string[]): Node[] {
    return [...new Set(macros.flatMap((name) => this.macros.split(name).node ?? []))];
  }

  /** The user's lines that gave these macros their values, or took them away. */
  linesBehind(macros: readonly string[]): Span[] {
    return macros.flatMap((name) => {
      if (name.startsWith('CONFIG_')) return this.linesSetting([name]);
      const chosen = /^DT_CHOSEN_([^A-Z]+?)(_[A-Z].*)?$/.exec(name)?.[1];
      const { node, suffix } = chosen
        ? { node: this.devicetree.tree.atPath('/chosen'), suffix: `_P_${chosen}` }
        : this.macros.split(name);
      const [, kind = '', token] = /^_([A-Z]+)_([^A-Z]*?)(_[A-Z].*)?$/.exec(suffix) ?? /^_([A-Z]+)/.exec(suffix) ?? [];
      const isIt = (property: string): boolean =>
        kind === 'P' ? asToken(property) === token : property === PROPERTY_BEHIND[kind];
      const set = [...(node?.properties.values() ?? [])]
        .filter((each) => isIt(each.name))
        .map(({ valueSpan }) => valueSpan);
      const deleted = [...(node?.draft.deletedProperties ?? [])].flatMap(([property, span]) =>
        isIt(property) ? span : [],
      );
      return this.usersAmong(set, deleted);
    });
  }
}

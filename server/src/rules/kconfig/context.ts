import type { Node } from '../../devicetree/node';
import { causesOf, gateOf, type Cause } from '../../kconfig/causes';
import type { Configuration } from '../../kconfig/configuration';
import type { Expression } from '../../kconfig/expression';
import type { Assignment, Fragment } from '../../kconfig/fragment';
import type { KconfigSymbol, Model } from '../../kconfig/model';
import { architectureInPath } from '../../project/linux/kconfig-setup';
import type { Project } from '../../project/project';
import { lazy, memo } from '../../text/memo';
import type { Context } from '../context';

export interface Setting {
  readonly assignment: Assignment;
  readonly symbol: KconfigSymbol;
  readonly fragment: Fragment;
}

const ownership = new WeakMap<Model, boolean>();

/** What Kconfig rules may rely on. */
export class KconfigContext {
  readonly model: Model;
  /** The board is known and every Kconfig file was read, so a symbol that is not there does not exist. */
  readonly hasFullModel: boolean;
  readonly isLinux: boolean;
  /** All that decides values is there: a board for Zephyr, and for Linux a defconfig, which no other file precedes. */
  readonly hasValues: boolean;

  /** Every assignment to a symbol that exists, and whose definition could be read. */
  readonly settings = lazy((): Setting[] =>
    this.configuration.fragments.flatMap((fragment) =>
      fragment.assignments.flatMap((assignment) => {
        const symbol = this.model.symbols.get(assignment.name);
        return symbol?.type && !symbol.isInDoubt && !symbol.isForeign ? { assignment, symbol, fragment } : [];
      }),
    ),
  );

  /** The application's assignments that count, and whose result we are sure of. An application may overrule its board. */
  readonly judgedSettings = lazy(() =>
    (this.hasFullModel && this.hasValues ? this.settings() : []).filter(({ assignment, symbol, fragment }) => {
      const { configuration } = this;
      const isBoards =
        this.devicetree.snapshot.plan.fragments[configuration.fragments.indexOf(fragment)]?.role === 'board';
      const isLast = configuration.requests.get(symbol)?.assignment === assignment;
      return isLast && !isBoards && symbol.prompt !== undefined && !configuration.outcomeOf(symbol).isInDoubt;
    }),
  );

  constructor(
    readonly devicetree: Context,
    readonly configuration: Configuration,
    /** For advice that points to the application's other files. */
    readonly project?: Project,
  ) {
    this.model = configuration.model;
    const { board, fragments } = devicetree.snapshot.plan;
    this.isLinux = this.model.isLinux;
    this.hasValues = this.isLinux ? fragments[0]?.file.endsWith('defconfig') === true : board !== undefined;
    this.hasFullModel = (this.isLinux || board !== undefined) && !this.model.isIncomplete;
  }

  /** The application's last fragment is for one board, so new lines go to its first: `prj.conf`, or the one for an image. */
  get mainFragment(): Fragment | undefined {
    const { fragments, image } = this.devicetree.snapshot.plan;
    const first = (wanted: string): number => fragments.findIndex(({ role }) => role === wanted);
    const ofImage = image === undefined ? undefined : this.configuration.fragments[first('extra')];
    return this.configuration.fragments[first('application')] ?? ofImage;
  }

  /** A fragment in Linux's `kernel/configs` is for every architecture, of which we have read one. */
  get isForAnyArchitecture(): boolean {
    const { kernel, ownFile } = this.devicetree.snapshot.plan;
    return kernel !== undefined && ownFile !== undefined && architectureInPath(kernel, ownFile) === undefined;
  }

  /** Most applications have no Kconfig file, which spares a search through every symbol. */
  get hasOwnKconfig(): boolean {
    const { model, devicetree } = this;
    return memo(ownership, model, () =>
      [...model.sources.values()].some((source) => devicetree.isUsers(source.span(0, 0))),
    );
  }

  /** Whether its value, and what it would take to set it, can be told. In Linux either may rest on a probe. */
  canExplain(symbol: KconfigSymbol): boolean {
    const { configuration, hasValues, isLinux } = this;
    if (!hasValues || !isLinux) return hasValues;
    return !symbol.isForeign && !configuration.isInDoubt(symbol) && !configuration.isInDoubt(gateOf(symbol));
  }

  /** The user's own first. */
  nodesWith(compatibles: readonly string[]): Node[] {
    const { devicetree } = this;
    const isUsers = (node: Node): number => Number(node.nameSpans.some((span) => devicetree.isInOverlay(span)));
    const nodes = devicetree.tree.nodes.filter((node) => node.compatibles.some((each) => compatibles.includes(each)));
    return nodes.sort((a, b) => isUsers(b) - isUsers(a));
  }

  causesOf(expression: Expression, configuration = this.configuration): Cause[] {
    return causesOf(configuration, expression, (compatible) => this.nodesWith([compatible]).length > 0);
  }
}

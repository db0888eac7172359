/** Tells the Kconfig rules what they may rely on. */
import type { Node } from '../../devicetree/node';
import { causesOf, gateOf, type Cause } from '../../kconfig/causes';
import type { Configuration } from '../../kconfig/configuration';
import type { Expression } from '../../kconfig/expression';
import type { Assignment, Fragment } from '../../kconfig/fragment';
import type { KconfigSymbol, Model } from '../../kconfig/model';
import { asIdentifier } from '../../kconfig/text-functions';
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

export class KconfigContext {
  readonly model: Model;
  /** The board is known and every Kconfig file was read, so a symbol that is not there does not exist. */
  readonly hasFullModel: boolean;
  readonly isLinux: boolean;
  /** The board is the user's, and selects no SoC. Nearly every value is then wrong. */
  readonly lacksChip: boolean;
  /** All that decides values is there: a board with its SoC for Zephyr, and for Linux a defconfig, which no other file precedes. */
  readonly hasValues: boolean;

  /** This is every assignment to a symbol that exists, and whose definition could be read. */
  readonly settings = lazy((): Setting[] =>
    this.configuration.fragments.flatMap((fragment) =>
      fragment.assignments.flatMap((assignment) => {
        const symbol = this.model.symbols.get(assignment.name);
        return symbol?.type && !symbol.isInDoubt && !symbol.isForeign ? { assignment, symbol, fragment } : [];
      }),
    ),
  );

  /** These are the application's assignments that count, and whose result we are sure of. An application may overrule its board. */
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
    /** It serves advice that points to the application's other files. */
    readonly project?: Project,
  ) {
    this.model = configuration.model;
    const { board, fragments, isSysbuild } = devicetree.snapshot.plan;
    this.isLinux = this.model.isLinux;
    this.hasFullModel = (this.isLinux || board !== undefined) && !this.model.isIncomplete;
    this.lacksChip = this.hasFullModel && !this.isLinux && !isSysbuild && this.hasOwnBoard && this.selectsNoSoc;
    this.hasValues = this.isLinux
      ? fragments[0]?.file.endsWith('defconfig') === true
      : board !== undefined && !this.lacksChip;
  }

  /** An SoC of the user's own need not give `SOC` a value, but it must bring an architecture. */
  private get selectsNoSoc(): boolean {
    const { devicetree, configuration } = this;
    const [, name = ''] = devicetree.snapshot.plan.board?.split('/') ?? [];
    const soc = this.model.find(`SOC_${asIdentifier(name)}`);
    const isVendors = soc?.entries.every(({ span }) => !devicetree.isUsers(span)) === true;
    return this.isEmpty('ARCH') || (isVendors && configuration.levelOf(soc) === 0 && this.isEmpty('SOC'));
  }

  private get hasOwnBoard(): boolean {
    const { snapshot } = this.devicetree;
    return snapshot.plan.inputs.some(
      ({ file, role }, index) => index === 0 && role === 'board' && !snapshot.isVendor(file),
    );
  }

  /** Says whether a string option exists, and surely has no value. */
  isEmpty(name: string): boolean {
    const symbol = this.model.find(name);
    const outcome = symbol && this.configuration.outcomeOf(symbol);
    return outcome?.value === '' && !outcome.isInDoubt;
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

  /** Says whether its value, and what it would take to set it, can be told. In Linux either may rest on a probe. */
  canExplain(symbol: KconfigSymbol): boolean {
    const { configuration, hasValues, isLinux } = this;
    if (!hasValues || !isLinux) return hasValues;
    return !symbol.isForeign && !configuration.isInDoubt(symbol) && !configuration.isInDoubt(gateOf(symbol));
  }

  /** Those that the user's overlays write come first, and then those that they refer to. */
  nodesWith(compatibles: readonly string[]): Node[] {
    const nodes = this.devicetree.tree.nodes.filter((node) =>
      node.compatibles.some((each) => compatibles.includes(each)),
    );
    return nodes.sort((a, b) => this.interestIn(b) - this.interestIn(a));
  }

  /** Returns 0 for a node that the user's overlays neither write nor refer to. */
  interestIn(node: Node): number {
    const { devicetree } = this;
    if (node.nameSpans.some((span) => devicetree.isInOverlay(span))) return 2;
    const { tree } = devicetree;
    const links = tree.linksThatMayLeadTo([node]).filter(({ reference }) => tree.resolve(reference) === node);
    return Number(links.some(({ reference }) => devicetree.isInOverlay(reference.span)));
  }

  causesOf(expression: Expression, configuration = this.configuration): Cause[] {
    return causesOf(configuration, expression, (compatible) => this.nodesWith([compatible]).length > 0);
  }
}

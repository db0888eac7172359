/** What the rules for a C file may rely on: the board is known, its tree is full, and the file is compiled. */
import type { Build } from '../../../build/build';
import { layoutTools, toolLayoutOf } from '../../../build/tool-layout';
import { spellingOf } from '../../../c/calls';
import { isCompiled } from '../../../c/compiled-files';
import type { Evaluation, Lack } from '../../../c/evaluator';
import { OwnCode } from '../../../c/own-code';
import { Reach } from '../../../c/reach';
import { valueOf } from '../../../c/referent';
import type { Unit } from '../../../c/unit';
import { HEADER, unitOf } from '../../../c/units';
import { ZephyrHeaders } from '../../../c/zephyr-headers';
import { Node } from '../../../devicetree/node';
import type { Token } from '../../../preprocessor/lexer';
import { lazy, memo } from '../../../text/memo';
import type { Span } from '../../../text/source';
import { Context } from '../../context';
import { KconfigContext } from '../../kconfig/context';
import type { Rule } from '../../rule';

export type CRule = Rule<CContext>;

const contexts = new WeakMap<Unit, CContext | undefined>();

/** Returns undefined when too little is known for any rule to speak. */
export function cContextOf(
  build: Build,
  unit: Unit,
  isSound: (kconfig: KconfigContext) => boolean,
): CContext | undefined {
  if (contexts.get(unit)?.ownCode.isStale) contexts.delete(unit);
  return memo(contexts, unit, () => {
    const snapshot = build.current();
    const { application, unread } = snapshot.plan;
    const devicetree = new Context(snapshot);
    const isBroken = snapshot.looseEnds > 0 || snapshot.layers.some(({ problems }) => problems.length > 0);
    if (!snapshot.isFitForKconfig || !devicetree.hasFullZephyrTree || isBroken) return undefined;
    if (application === undefined || unread.some((each) => each.mayChangeDevicetree)) return undefined;
    if (HEADER.test(unit.source.path) || !isCompiled(build, unit.source.path)) return undefined;
    const { configuration } = unit.setup;
    const kconfig = configuration && unread.length === 0 ? new KconfigContext(devicetree, configuration) : undefined;
    const trustsOptions = lazy(() => kconfig?.hasFullModel === true && isSound(kconfig));
    return new CContext(build, unit, devicetree, kconfig, trustsOptions);
  });
}

export class CContext {
  readonly ownCode: OwnCode;
  readonly headers = lazy(() => {
    const { files, plan } = this.devicetree.snapshot;
    return new ZephyrHeaders(files, plan.zephyr?.base ?? '', this.unit.zephyrHeaders);
  });
  /** It reads all of the user's compiled files, so ask for it only once something is amiss. */
  readonly reach = lazy(() => {
    const { build, unit } = this;
    const others = this.ownCode.compiledSources().filter((source) => source !== unit.source);
    const units = [unit, ...others.map((source) => unitOf(build, source))];
    return new Reach(units, (option) => unit.isDefined(`CONFIG_${option}`) === true);
  });

  constructor(
    readonly build: Build,
    readonly unit: Unit,
    readonly devicetree: Context,
    /** It is undefined until Kconfig has been read. */
    readonly kconfig: KconfigContext | undefined,
    /** It is false where the stock board's own options do not come out right. */
    readonly trustsOptions: () => boolean,
  ) {
    this.ownCode = new OwnCode(build);
  }

  get board(): string {
    return this.devicetree.snapshot.plan.board ?? 'this board';
  }

  /** Where an SDK's tool lays out the flash, the macros for partitions take its names, and not the devicetree's. */
  private get uses(): readonly Evaluation[] {
    const { uses, setup } = this.unit;
    const isOfPartition = ({ call }: Evaluation): boolean => /^(FIXED_)?PARTITION_/.test(call.name.text);
    if (!uses.some(isOfPartition)) return uses;
    const { project, plan } = this.build;
    const hasTool =
      toolLayoutOf(this.build, setup.configuration) ?? layoutTools().some((tool) => tool.fileOf(project, plan));
    return hasTool ? uses.filter((use) => !isOfPartition(use)) : uses;
  }

  /** Whether a header of Zephyr's, or any of the user's files, may define the name. */
  mayDefine(name: string): boolean {
    return this.mayBeMacro(name) || this.ownCode.mayDefine(name);
  }

  mayBeMacro(name: string): boolean {
    const { definitions } = this.unit;
    return definitions.has(name) || definitions.isInDoubt(name) || this.headers().mayDefine(name);
  }

  /** Whether every header that the file includes was found, and CMake adds no `CONFIG_` macro to Kconfig's. */
  seesAllMacros(): boolean {
    return !this.unit.definitions.hasUnseenHeader && this.headers().areOnDisk && !this.ownCode.overridesOptions;
  }

  /** Returns where this file spells a token, or else the call of the macro that wrote it. */
  placesOf(token: Token): (Span | undefined)[] {
    return [this.spelled([token]), token.call];
  }

  /** Returns what the code needs and the tree lacks. */
  lacks(): { use: Evaluation; lack: Lack; places: (Span | undefined)[] }[] {
    return this.uses.flatMap((use) => {
      const { lack, signature } = use;
      if (!lack || signature.isLenient || (lack.owner && !this.devicetree.canCheck(lack.owner))) return [];
      return { use, lack, places: [this.spelled(lack.tokens), this.placeOf(use)] };
    });
  }

  /** Returns the nodes whose `struct device` the code takes. */
  devices(): { use: Evaluation; node: Node }[] {
    return this.uses.flatMap((use) => {
      const { device } = use.signature;
      const node = device && !use.lack && valueOf(this.unit.setup.names, device, use.referent);
      return node instanceof Node && this.devicetree.canCheck(node) ? { use, node } : [];
    });
  }

  /** Returns the macro's name, or the call of the file's own macro that wrote it. */
  placeOf({ call: { name } }: Evaluation): Span {
    const { source, start, end } = name.call ?? name;
    return source.span(start, end);
  }

  /** Returns where this very file writes the tokens out. */
  spelled(tokens: readonly Token[]): Span | undefined {
    const span = spellingOf(tokens);
    return span?.source === this.unit.source ? span : undefined;
  }
}

export function describeLack({ kind, name, owner }: Lack, board: string): string {
  if (kind === 'compatible') return `${board} has no enabled node that is compatible with ${name}`;
  if (owner) return `${owner.displayName} has no ${kind} ${name}`;
  return `${board} has no ${kind === 'label' ? 'node label' : kind === 'chosen' ? 'chosen node' : kind} ${name}`;
}

/** What the rules for a C file may rely on: the board is known, its tree is full, and the file is compiled. */
import type { Build } from '../../../build/build';
import { spellingOf } from '../../../c/calls';
import { isCompiled } from '../../../c/compiled-files';
import type { Evaluation, Lack } from '../../../c/evaluator';
import { valueOf } from '../../../c/referent';
import type { Unit } from '../../../c/unit';
import { HEADER } from '../../../c/units';
import { Node } from '../../../devicetree/node';
import type { Token } from '../../../preprocessor/lexer';
import { memo } from '../../../text/memo';
import type { Span } from '../../../text/source';
import { Context } from '../../context';
import { KconfigContext } from '../../kconfig/context';
import type { Rule } from '../../rule';

export type CRule = Rule<CContext>;

const contexts = new WeakMap<Unit, CContext | undefined>();

/** Returns undefined when too little is known for any rule to speak. */
export function cContextOf(build: Build, unit: Unit): CContext | undefined {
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
    return new CContext(unit, devicetree, kconfig);
  });
}

export class CContext {
  constructor(
    readonly unit: Unit,
    readonly devicetree: Context,
    /** Absent until Kconfig has been read. */
    readonly kconfig: KconfigContext | undefined,
  ) {}

  get board(): string {
    return this.devicetree.snapshot.plan.board ?? 'this board';
  }

  /** What the code needs and the tree lacks. */
  lacks(): { use: Evaluation; lack: Lack; places: (Span | undefined)[] }[] {
    return this.unit.uses.flatMap((use) => {
      const { lack, signature } = use;
      if (!lack || signature.isLenient || (lack.owner && !this.devicetree.canCheck(lack.owner))) return [];
      return { use, lack, places: [this.spelled(lack.tokens), this.placeOf(use)] };
    });
  }

  /** The nodes whose `struct device` the code takes. */
  devices(): { use: Evaluation; node: Node }[] {
    return this.unit.uses.flatMap((use) => {
      const { device } = use.signature;
      const node = device && !use.lack && valueOf(this.unit.setup.names, device, use.referent);
      return node instanceof Node && this.devicetree.canCheck(node) ? { use, node } : [];
    });
  }

  /** The macro's name, or the call of the file's own macro that wrote it. */
  placeOf({ call: { name } }: Evaluation): Span {
    const { source, start, end } = name.call ?? name;
    return source.span(start, end);
  }

  /** Where this very file writes the tokens out. */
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

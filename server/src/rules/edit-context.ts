/** Says which of the user's files an edit that they asked for may change. */
import type { Snapshot } from '../build/snapshot';
import type { Span } from '../text/source';
import { Context } from './context';

const SHARED_ROLES: readonly (string | undefined)[] = ['board', 'shield', 'snippet'];

/**
 * A board or a shield serves other applications too, whoever wrote it, so an application overrides its lines. Only when
 * the user is at work in such a file, at `home`, does the whole edit go there.
 */
export class EditContext extends Context {
  private readonly homeIndex: number;

  constructor(snapshot: Snapshot, home?: string) {
    super(snapshot);
    const { layers, plan } = snapshot;
    const index = layers.findLastIndex(({ sources }) => [...sources].some(({ path }) => path === home));
    const isShared = home !== undefined && !snapshot.isVendor(home) && SHARED_ROLES.includes(plan.inputs[index]?.role);
    this.homeIndex = isShared ? index : -1;
  }

  override isUsers(span: Span): boolean {
    const indexes = this.layersWith(span);
    const isAnyAllowed = this.homeIndex < 0 && this.snapshot.plan.application === undefined;
    return (
      super.isUsers(span) && (indexes.length === 0 || isAnyAllowed || indexes.every((index) => this.isOpen(index)))
    );
  }

  override isInOverlay(span: Span): boolean {
    return this.homeIndex < 0 ? super.isInOverlay(span) : this.isUsers(span) && this.layersWith(span).length > 0;
  }

  private isOpen(index: number): boolean {
    return this.homeIndex < 0
      ? !SHARED_ROLES.includes(this.snapshot.plan.inputs[index]?.role)
      : index === this.homeIndex;
  }

  private layersWith({ source }: Span): number[] {
    return this.snapshot.layers.flatMap(({ sources }, index) => (sources.has(source) ? index : []));
  }
}

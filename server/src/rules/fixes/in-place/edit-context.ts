/** Says which lines an edit of one value may change. */
import { Context } from '../../context';
import type { Span } from '../../../text/source';

/** A board is shared with other applications, whoever wrote it, so an application overrides its lines. */
export class EditContext extends Context {
  override isUsers(span: Span): boolean {
    const { plan, layers } = this.snapshot;
    const isBoards = layers.some(
      ({ sources }, index) => plan.inputs[index]?.role === 'board' && sources.has(span.source),
    );
    return super.isUsers(span) && !(isBoards && plan.application !== undefined);
  }
}

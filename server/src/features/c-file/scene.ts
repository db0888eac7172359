/** Tells what the code around a cursor means in one build, by the best guess where an `#if` leaves that open. */
import { Evaluator, type Evaluation, type Slot } from '../../c/evaluator';
import type { Named } from '../../c/names';
import type { Unit } from '../../c/unit';
import { textOf } from '../../text/source';
import type { Cursor } from './cursor';

export class Scene {
  readonly evaluator: Evaluator;

  constructor(
    unit: Unit,
    readonly cursor: Cursor,
  ) {
    this.evaluator = new Evaluator(unit.setup.names, unit.definitions.likelyAt(cursor.offset), 0);
  }

  /** The argument that the cursor is in, when that is a name from the devicetree. */
  get slot(): Slot | undefined {
    const { within } = this.cursor;
    const slots = within && this.evaluator.evaluate(within.call)?.slots;
    return slots?.find(({ position }) => position === within?.position);
  }

  get named(): Named | undefined {
    const { word, isDriverCompatible } = this.cursor;
    const { names, macros } = this.evaluator;
    if (word.start === word.end) return undefined;
    const name = isDriverCompatible || textOf(word) === 'DT_DRV_COMPAT' ? macros.driverCompatible : undefined;
    return name === undefined ? this.slot?.named : (names.compatible().get(name) ?? { kind: 'compatible', name });
  }

  /** Evaluates the macro that the cursor is on, which may be the file's own, or else the one whose arguments it is in. */
  evaluation(instance = 0): Evaluation | undefined {
    const { names, macros } = this.evaluator;
    const { expression, within } = this.cursor;
    const evaluator = new Evaluator(names, macros, instance);
    return within && this.slot?.named ? evaluator.evaluate(within.call) : evaluator.evaluateAll(expression);
  }
}

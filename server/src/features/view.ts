/** A view is what a feature is given: one file, inside its build. */
import type { StandardBindings } from '../bindings/standard';
import type { Snapshot } from '../build/snapshot';
import type { Configuration } from '../kconfig/configuration';
import type { Program } from '../program/program';
import type { DevicetreeSyntax } from '../syntax/devicetree-syntax';
import type { Source } from '../text/source';

export interface View {
  readonly source: Source;
  readonly snapshot: Snapshot;
  readonly standard: StandardBindings;
  readonly syntax: DevicetreeSyntax;
  /** Returns undefined until Kconfig has been read. */
  readonly configuration: () => Configuration | undefined;
  /** Returns what the drivers said when they were last read. */
  readonly program?: () => Program | undefined;
}

/** Reads the table of all that a package's pins can do, which ST's HAL has for each STM32 part. */
import { nodesCompatibleWith } from '../../devicetree/compatibles';
import type { DraftNode } from '../../devicetree/draft';
import type { Tree } from '../../devicetree/tree';
import { memo } from '../../text/memo';
import { stm32, stm32EntryNamed } from './vendors/stm32';

export interface TableEntry {
  readonly label: string;
  readonly signal: string;
  /** The pin's name, such as `PA5`. */
  readonly pin: string;
  readonly draft: DraftNode;
}

const tables = new WeakMap<DraftNode, TableEntry[]>();

/** The entries that nothing refers to are dropped from the tree, so they are read from its draft. */
export function pinTableOf(tree: Tree): readonly TableEntry[] {
  const [controller] = stm32.pinControllers.flatMap((each) => nodesCompatibleWith(tree, each));
  if (!controller) return [];
  return memo(tables, controller.draft, () =>
    [...controller.draft.children].flatMap(([name, draft]) => {
      const [entry, label] = [stm32EntryNamed(name), draft.labels[0]?.text];
      return draft.omitIfUnreferenced && entry && label !== undefined ? { ...entry, label, draft } : [];
    }),
  );
}

const packages = new WeakMap<readonly TableEntry[], ReadonlySet<string> | undefined>();

/** Returns the names of the package's pins. Only a table that has an analog entry for each pin names them all. */
export function packagePinsOf(tree: Tree): ReadonlySet<string> | undefined {
  const table = pinTableOf(tree);
  return memo(packages, table, () =>
    table.some(({ signal }) => signal === 'ANALOG') ? new Set(table.map(({ pin }) => pin)) : undefined,
  );
}

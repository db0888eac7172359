/** A tool of an SDK that lays out the memories, in place of the devicetree's partitions. */
import type { Span } from '../../text/source';
import type { OptionValue } from '../configure/options';
import type { BuildOptions, Plan } from '../plan';
import type { Project } from '../project';

export interface LayoutTool {
  /** Whether a file is named like those that fix a layout. */
  claims(file: string): boolean;
  /** The builds that such a file's name or folder points to. */
  buildsMeantBy(project: Project, file: string): BuildOptions[];
  /** The file that a build would take. */
  fileOf(project: Project, plan: Plan): string | undefined;
  /** Undefined when the build does not use the tool. */
  layoutOf(project: Project, plan: Plan, facts: BuildFacts): Layout | undefined;
}

export interface BuildFacts {
  readonly option: OptionValue;
  /** The node that an entry of `chosen` leads to, with its `size`. Null when the devicetree is in doubt. */
  chosen(name: string): { readonly size: bigint | undefined } | undefined | null;
}

export interface Layout {
  readonly tool: string;
  /** The file that fixes parts of it. */
  readonly file: string | undefined;
  /** What to call such a file, where there is none. */
  readonly usualName: string;
  /** Empty when another image decides the layout. */
  readonly regions: readonly LayoutRegion[];
  readonly problems: readonly LayoutProblem[];
}

export interface LayoutRegion {
  /** The entry of `chosen` that leads to its memory. */
  readonly chosen: string;
  readonly start: bigint;
  readonly size: bigint;
  /** Those that the file fixes. The tool places the others in what is left. */
  readonly areas: readonly Area[];
}

export interface Area {
  readonly name: string;
  readonly address: bigint;
  readonly size: bigint;
  readonly span: Span;
  /** The areas that it gathers. */
  readonly members: readonly string[] | undefined;
}

export interface LayoutProblem {
  /** `error` only where the tool stops. */
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  readonly span: Span;
  readonly kind?: 'overlap' | 'outside';
  /** The one that it stands on comes first. */
  readonly areas: readonly Area[];
}

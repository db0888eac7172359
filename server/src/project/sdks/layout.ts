/** A tool of an SDK that lays out the memories, in place of the devicetree's partitions. */
import type { Span } from '../../text/source';
import type { OptionValue } from '../configure/options';
import type { BuildOptions, Plan } from '../plan';
import type { Project } from '../project';

export interface LayoutTool {
  /** Says whether a file is named like those that fix a layout. */
  claims(file: string): boolean;
  /** Returns the builds that such a file's name or folder points to. */
  buildsMeantBy(project: Project, file: string): BuildOptions[];
  /** Returns the file that a build would take. */
  fileOf(project: Project, plan: Plan): string | undefined;
  /** Returns undefined when the build does not use the tool. */
  layoutOf(project: Project, plan: Plan, facts: BuildFacts): Layout | undefined;
}

export interface BuildFacts {
  readonly option: OptionValue;
  /** Returns the `size` of the node that an entry of `chosen` leads to, or null when the devicetree is in doubt. */
  chosen(name: string): { readonly size: bigint | undefined } | undefined | null;
}

export interface Layout {
  readonly tool: string;
  /** This file fixes some of its areas. */
  readonly file: string | undefined;
  /** This is what to call such a file, where there is none. */
  readonly usualName: string;
  /** There are no regions when another image decides the layout. */
  readonly regions: readonly LayoutRegion[];
  readonly problems: readonly LayoutProblem[];
}

export interface LayoutRegion {
  /** This is the entry of `chosen` that leads to its memory. */
  readonly chosen: string;
  readonly start: bigint;
  readonly size: bigint;
  /** The file fixes these areas. The tool places the others in what is left. */
  readonly areas: readonly Area[];
}

export interface Area {
  readonly name: string;
  readonly address: bigint;
  readonly size: bigint;
  readonly span: Span;
  /** These are the areas that it gathers. */
  readonly members: readonly string[] | undefined;
}

export interface LayoutProblem {
  /** It is an `error` only where the tool stops. */
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  readonly span: Span;
  readonly kind?: 'overlap' | 'outside';
  /** The area that the problem stands on comes first. */
  readonly areas: readonly Area[];
}

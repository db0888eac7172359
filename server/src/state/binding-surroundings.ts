/** Tells which files are bindings, and finds the other bindings that an open one can include. */
import path from 'node:path';
import type { BindingLibrary } from '../bindings/library';
import type { Builds } from '../build/builds';
import type { Plan } from '../project/plan';
import { makePlan } from '../project/planner';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { ancestors } from '../text/paths';

/** Linux's bindings are json-schema, in a folder of another name, but some projects keep them in this one. */
const JSON_SCHEMA = /^\$(id|schema):/m;

const SCHEMA_FILE = /[\\/](Documentation[\\/]devicetree[\\/]bindings|dts[\\/]upstream[\\/]Bindings)[\\/].*\.yaml$/;

export function isSchemaFile(file: string): boolean {
  return SCHEMA_FILE.test(file);
}

/** A binding is a YAML file below a `dts/bindings` folder, or one of a kernel's schemas. */
export function isBindingFile(files: FileHost, file: string): boolean {
  if (isSchemaFile(file)) return true;
  return /\.ya?ml$/.test(file) && rootOf(file) !== undefined && !JSON_SCHEMA.test(files.read(file)?.text ?? '');
}

const plans = new WeakMap<Builds, Map<string, Plan>>();

export function surroundingsOf(file: string, builds: Builds): { plan: Plan; library: BindingLibrary } {
  const known = memo(plans, builds, () => new Map<string, Plan>());
  const plan = memo(known, file, () =>
    makePlan(builds.projects.ofFile(file), { overlays: [] }, [rootOf(file) ?? path.dirname(file)]),
  );
  return { plan, library: builds.libraryFor(plan) };
}

/** Returns the folder that holds `dts/bindings`. */
function rootOf(file: string): string | undefined {
  const isBindings = (folder: string): boolean =>
    path.basename(folder) === 'bindings' && path.basename(path.dirname(folder)) === 'dts';
  const folder = ancestors(path.dirname(file)).find(isBindings);
  return folder && path.dirname(path.dirname(folder));
}

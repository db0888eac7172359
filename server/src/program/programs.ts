/** Keeps each build's program, and says whether it is still that of the build's tree, options and sources. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Build } from '../build/build';
import { optionValuesOf } from '../build/option-values';
import { C_FILE } from '../c/units';
import type { Configuration } from '../kconfig/configuration';
import { compilationOf, type Compilation } from '../project/configure/compilation';
import type { OptionValue } from '../project/configure/options';
import { dialectOf } from '../project/plan';
import { memo } from '../text/memo';
import { TreeMacros } from './generated/tree-macros';
import type { Program } from './program';
import { ProgramReader } from './program-reader';
import { SuppliedMacros } from './supplied-macros';

interface Kept {
  cmake?: { readonly asked: Map<string, ReturnType<OptionValue>>; readonly compilation: Compilation | undefined };
  program?: Program;
  /** The count of the file host's changes when the program's reading began. */
  changes: number;
}

const byTree = new WeakMap<BoundTree, Program>();
const kept = new WeakMap<Build, Kept>();

/** The last that was read, however old. */
export function programOf(build: Build): Program | undefined {
  return kept.get(build)?.program;
}

/** Returns the program that was read for this very tree. */
export function programOfTree(bound: BoundTree): Program | undefined {
  return byTree.get(bound);
}

/** Whether `readProgram` has work to do. It has none until Kconfig is read, nor while the real build would stop sooner. */
export function needsProgram(build: Build): boolean {
  const { plan } = build;
  const configuration = build.kconfig.isFresh ? build.kconfig.current() : undefined;
  if (!configuration || dialectOf(plan) !== 'zephyr' || plan.isSysbuild || plan.firmware || plan.unread.length > 0)
    return false;
  const snapshot = build.current();
  const isBroken = snapshot.looseEnds > 0 || snapshot.layers.some(({ problems }) => problems.length > 0);
  if (!snapshot.isFitForKconfig || isBroken || configuration.model.isIncomplete) return false;
  const { program, cmake, changes = 0 } = kept.get(build) ?? {};
  if (!program) return !cmake || cmake.compilation !== undefined;
  const isSame = program.tree.bound === snapshot.bound && program.configuration === configuration;
  return !isSame || snapshot.files.changes.since(changes).some((file) => C_FILE.test(file));
}

export function* readProgram(build: Build): Generator<undefined, void> {
  const configuration = needsProgram(build) ? build.kconfig.current() : undefined;
  if (!configuration) return;
  const snapshot = build.current();
  const { files } = snapshot;
  const [own, changes] = [memo(kept, build, (): Kept => ({ changes: 0 })), files.changes.count];
  const compilation = compilationFor(build, configuration, own);
  if (!compilation) return;
  // Headers are the same for every board, so all builds share them.
  const reader = files.kept.resultOf(
    'program',
    (host) => new ProgramReader(host),
    (each, file) => each.follow(file),
  );
  const supplied = new SuppliedMacros(TreeMacros.of(snapshot.bound), configuration);
  const program = yield* reader.read(compilation, supplied, (file) => snapshot.isVendor(file));
  Object.assign(own, { program, changes });
  byTree.set(snapshot.bound, program);
}

export function forgetProgram(build: Build): void {
  const bound = programOf(build)?.tree.bound;
  if (bound) byTree.delete(bound);
  kept.delete(build);
}

/** CMake is followed again only when an option that it asked for has another value. */
function compilationFor({ project, plan }: Build, configuration: Configuration, own: Kept): Compilation | undefined {
  const valueOf = optionValuesOf(configuration);
  if (!own.cmake || [...own.cmake.asked].some(([name, value]) => valueOf(name) !== value)) {
    const asked = new Map<string, ReturnType<OptionValue>>();
    const compilation = compilationOf(project, plan.definitions ?? {}, (name) =>
      memo(asked, name, () => valueOf(name)),
    );
    own.cmake = { asked, compilation };
  }
  return own.cmake.compilation;
}

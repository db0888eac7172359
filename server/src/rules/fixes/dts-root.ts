import path from 'node:path';
import { readModule } from '../../project/modules';
import { parseYaml, type Yaml } from '../../syntax/yaml';
import { possibleFix, type Edit, type Fix } from '../../text/edit';
import { ancestors } from '../../text/paths';
import type { Source } from '../../text/source';
import type { Context } from '../context';

const KEYS = ['build', 'settings', 'dts_root'];

/** For a binding in the module around the application, which Zephyr does not search unless `module.yml` says so. */
export function missingDtsRoot({ snapshot }: Context, compatible: string): { advice: string; fix?: Fix } | undefined {
  const { files, plan } = snapshot;
  for (const folder of plan.application === undefined ? [] : ancestors(plan.application)) {
    const description = files.read(path.join(folder, 'zephyr', 'module.yml'));
    const bindings = path.join(folder, 'dts', 'bindings');
    if (!description || plan.bindingPaths.includes(bindings) || readModule(files, folder)?.roots.has('dts')) continue;
    const file = files.walk(bindings, /\.ya?ml$/).find((each) => declares(files.scan(each), compatible));
    if (file === undefined) continue;
    const start = ` ${path.basename(file)} has it, but is not read`;
    if (snapshot.isVendor(description.path))
      return { advice: `${start}: add ${snapshot.shortPath(folder)} to DTS_ROOT in your CMakeLists.txt.` };
    const edit = withDtsRoot(description);
    return {
      advice: `${start}: zephyr/module.yml needs "dts_root: ." in its build settings.`,
      fix: edit && possibleFix('Add dts_root to zephyr/module.yml, which counts once it is saved', edit),
    };
  }
  return undefined;
}

function declares(text: string, compatible: string): boolean {
  return /^compatible:\s*["']?([^\s"']+)/m.exec(text)?.[1] === compatible;
}

/** The keys that are missing go before the first entry of the deepest map that is there. */
function withDtsRoot(source: Source): Edit | undefined {
  const { root, problem } = parseYaml(source);
  let [map, depth]: [Yaml, number] = [root, 0];
  for (const key of KEYS) {
    const inner: Yaml | undefined = map.kind === 'map' ? map.entries.get(key)?.value : undefined;
    if (!inner) break;
    [map, depth] = [inner, depth + 1];
  }
  const [first] = map.kind === 'map' && !problem ? map.entries.values() : [];
  if (!first) return undefined;
  const start = source.lineStart(first.key.start);
  const indentation = source.text.slice(start, first.key.start);
  if (indentation.trim() !== '' || source.text[map.span.start] === '{') return undefined;
  const { lineEnding } = source;
  const lines = KEYS.slice(depth).map((key, index) => `${indentation}${'  '.repeat(index)}${key}:`);
  return { span: source.span(start, start), text: `${lines.join(lineEnding)} .${lineEnding}` };
}

/** Reads a project's YAML files, broken or not. */
import { parseYaml, type ParsedYaml, type Yaml } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { Source, type Span } from '../text/source';
import type { Breakage } from './breakages/breakage';
import { misfitIn, type MapShape } from './breakages/yaml-shape';

interface CheckedYaml {
  readonly root: Yaml;
  readonly breakage?: Breakage;
}

const parsed = new WeakMap<Source, ParsedYaml>();

/** Returns as much of a project file as can be read, so that a broken one costs only what depends on it. */
export function readYaml(files: FileHost, file: string): Yaml | undefined {
  const source = files.read(file);
  return source && memo(parsed, source, () => parseYaml(source)).root;
}

/** Also returns the first thing that is wrong with the file. It returns undefined for a file that is absent. */
export function readChecked(files: FileHost, file: string, shape: MapShape): CheckedYaml | undefined {
  const source = files.read(file);
  if (source) return checkYaml(source, shape);
  const complaint = files.obstacleAt(file);
  if (complaint === undefined) return undefined;
  const { root } = parseYaml(new Source(file, ''));
  return { root, breakage: { span: root.span, complaint, stopsBuild: false } };
}

export function checkYaml(source: Source, shape: MapShape): CheckedYaml {
  const { root, problem } = memo(parsed, source, () => parseYaml(source));
  const broken = (span: Span, complaint: string): CheckedYaml => ({
    root,
    breakage: { span, complaint, stopsBuild: true },
  });
  if (problem) return broken(problem.span, `is not valid YAML: ${problem.message}`);
  const misfit = misfitIn(root, shape);
  return misfit ? broken(misfit.span, `is malformed: ${misfit.words}`) : { root };
}

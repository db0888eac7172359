/** Keeps the reading of each C file for as long as it holds. */
import path from 'node:path';
import type { Build } from '../build/build';
import { isVendorFile } from '../project/plan';
import { memo } from '../text/memo';
import type { Source } from '../text/source';
import { Names } from './names';
import { Unit } from './unit';

export const C_FILE = /\.(c|h|cc|hh|cpp|hpp|cxx|hxx)$/;
export const HEADER = /\.h\w*$/;

/** Applications usually keep their headers in these folders. */
const HEADER_FOLDERS = ['src', 'include', 'inc', '.'];

/** A unit holds its build's tree and options, and must not keep those in memory for as long as the file is. */
const latest = new WeakMap<Build, WeakMap<Source, Unit>>();

/** It is read again when the file, one of its headers, the tree or the configuration has changed. */
export function unitOf(build: Build, source: Source): Unit {
  const { files, bound, plan } = build.current();
  const [names, configuration] = [Names.of(bound), build.kconfig.current()];
  const units = memo(latest, build, () => new WeakMap<Source, Unit>());
  const known = units.get(source);
  const isSameBuild = known?.setup.names === names && known.setup.configuration === configuration;
  if (isSameBuild && [...known.headers].every((header) => files.read(header.path) === header)) return known;
  const { application } = plan;
  const includePaths = application === undefined ? [] : HEADER_FOLDERS.map((name) => path.join(application, name));
  for (const { folder } of build.project.modules)
    if (!isVendorFile(plan, folder)) includePaths.push(path.join(folder, 'include'));
  const unit = new Unit(source, { files, names, configuration, includePaths });
  units.set(source, unit);
  return unit;
}

import path from 'node:path';
import type { Build } from '../build/build';
import type { Source } from '../text/source';
import { Names } from './names';
import { Unit } from './unit';

export const C_FILE = /\.(c|h|cc|hh|cpp|hpp|cxx|hxx)$/;
export const HEADER = /\.h\w*$/;

/** Where applications usually keep their headers. */
const HEADER_FOLDERS = ['src', 'include', 'inc', '.'];

const latest = new WeakMap<Source, Unit>();

/** It is read again when the file, one of its headers, the tree or the configuration has changed. */
export function unitOf(build: Build, source: Source): Unit {
  const { files, bound, plan } = build.current();
  const [names, configuration] = [Names.of(bound), build.kconfig.current()];
  const known = latest.get(source);
  const isSameBuild = known?.setup.names === names && known.setup.configuration === configuration;
  if (isSameBuild && [...known.headers].every((header) => files.read(header.path) === header)) return known;
  const { application } = plan;
  const includePaths = application === undefined ? [] : HEADER_FOLDERS.map((name) => path.join(application, name));
  const unit = new Unit(source, { files, names, configuration, includePaths });
  latest.set(source, unit);
  return unit;
}

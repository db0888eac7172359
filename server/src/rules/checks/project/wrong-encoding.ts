/** The files of a build that we can read as they are saved, and the real tools cannot. */
import path from 'node:path';
import type { Build } from '../../../build/build';
import type { Layer } from '../../../devicetree/layer';
import type { Model } from '../../../kconfig/model';
import { readWestConfig } from '../../../project/west-config';
import { memo } from '../../../text/memo';
import { ancestors } from '../../../text/paths';
import type { Source, Span } from '../../../text/source';
import type { Context } from '../../context';
import { encodingFindings } from '../../encoding/findings';
import { READERS, READERS_OF_DIALECT, type Reader } from '../../encoding/readers';
import type { Finding, Rule } from '../../rule';
import type { ProjectContext } from './context';

type Reading = readonly [file: string, reader: Reader];

const STRING_COMMENT_OR_DIRECTIVE =
  /("(?:[^"\\\n]|\\[^])*")|\/\*[^]*?(?:\*\/|$(?![^]))|\/\/.*|^[ \t]*#[ \t]*(?:define|include|warning|error)\b(?:\\\r?\n|\/(?!\*)|[^\n/])*/gm;

const RESTORE = " This is a vendor's file, which an editor may have saved anew: restore it with git.";

/** A file that changes its encoding makes a new build, so these lists hold for as long as their keys. */
const suspects = new WeakMap<Build | Model, Reading[]>();
const ofLayers = new WeakMap<Layer, Finding[]>();

export const wrongEncoding: Rule<ProjectContext> = {
  code: 'syntax-error',
  isAboutFiles: true,
  check({ build, devicetree: context, snapshot }) {
    const { files, layers } = snapshot;
    const model = build.kconfig.current()?.model;
    const unusual = (all: readonly Reading[]): Reading[] => all.filter(([file]) => files.encodingOf(file) !== 'utf8');
    const { kconfig } = READERS_OF_DIALECT[context.dialect];
    const readings = [
      ...memo(suspects, build, () => unusual(projectFiles(build, context))),
      ...(model ? memo(suspects, model, () => unusual(kconfigFiles(model).map((file) => [file, kconfig]))) : []),
    ];
    // A file that is read twice gets one report, from the tool that reads it last.
    const found = [
      ...readings.toReversed().flatMap(([file, reader]) => encodingFindings(files, file, reader)),
      ...layers.toReversed().flatMap((layer) => memo(ofLayers, layer, () => inLayer(layer, context))),
    ];
    return found.map((each) =>
      each.places.some((place) => place && !context.isUsers(place))
        ? { ...each, message: each.message.replace(/ Save .*/, RESTORE), fixes: undefined }
        : each,
    );
  },
};

function kconfigFiles({ sources }: Model): string[] {
  return [...sources.keys()].filter((file) => file !== '');
}

function inLayer(layer: Layer, { snapshot: { files }, dialect }: Context): Finding[] {
  const readers = READERS_OF_DIALECT[dialect];
  return [...layer.sources].flatMap((source) => {
    if (source.path === '' || files.encodingOf(source.path) === 'utf8') return [];
    const isUnprocessed = layer.includes.some(
      ({ file, span }) =>
        file === source.path &&
        /\/include\/\s*"$/.test(span.source.text.slice(span.source.lineStart(span.start), span.start)),
    );
    if (isUnprocessed) return encodingFindings(files, source.path, readers.unprocessed);
    const reader = source === layer.input ? readers.input : readers.included;
    return encodingFindings(files, source.path, reader, (text) => droppedByPreprocessor(text, layer));
  });
}

function droppedByPreprocessor(source: Source, { inactive }: Layer): Span[] {
  const dropped = inactive.filter((span) => span.source === source);
  for (const { 0: whole, 1: string, index } of source.text.matchAll(STRING_COMMENT_OR_DIRECTIVE))
    if (string === undefined) dropped.push(source.span(index, index + whole.length));
  return dropped;
}

/** The fragments, and the user's files that describe the build. */
function projectFiles({ project, plan }: Build, { snapshot, dialect }: Context): Reading[] {
  const { files, workspace, modules, source } = project;
  const fragments = plan.fragments.map(({ file }): Reading => [file, READERS_OF_DIALECT[dialect].fragment]);
  if (dialect !== 'zephyr') return fragments;
  const readings: Reading[] = [];
  const isOwn = (file: string): boolean => !snapshot.isVendor(file);
  const add = (reader: Reader, ...parts: string[]): number => readings.push([path.resolve(...parts), reader]);
  if (workspace.top !== undefined) {
    const config = readWestConfig(files, workspace.top);
    add(READERS.westConfig, workspace.top, '.west', 'config');
    add(READERS.manifest, workspace.top, config.get('manifest.path') ?? '', config.get('manifest.file') ?? 'west.yml');
  }
  if (source !== undefined) add(READERS.cmake, source, 'CMakeLists.txt');
  for (const { folder } of modules)
    for (const name of ['module.yml', 'module.yaml']) add(READERS.metadata, folder, 'zephyr', name);
  for (const { file, role } of [...plan.inputs, ...plan.fragments]) {
    if (role === 'application' || role === 'extra') continue;
    for (const folder of ancestors(path.dirname(file)).slice(0, 2)) add(READERS.metadata, folder, `${role}.yml`);
  }
  for (const folder of plan.bindingPaths.filter(isOwn))
    for (const file of files.walk(folder, /\.ya?ml$/)) add(READERS.binding, file);
  return [...fragments, ...readings.filter(([file]) => isOwn(file))];
}

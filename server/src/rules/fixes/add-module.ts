/** Says how to add a module that is on disk to a build, and writes that line of CMake. */
import path from 'node:path';
import type { Module } from '../../project/modules';
import { insertBefore, type Fix } from '../../text/edit';
import { relativeWithSlashes } from '../../text/paths';
import type { Context } from '../context';

/** `isOnly` says that no other module on disk would do as well. The advice is a sentence to append. */
export function addModule(
  { snapshot }: Context,
  { name, folder }: Module,
  isOnly: boolean,
): { advice: string; fix: () => Fix | undefined } {
  const { plan, files } = snapshot;
  const start = ` The module ${name} in ${snapshot.shortPath(folder) || 'this folder'} has it, but is not in this build`;
  if (snapshot.isVendor(folder))
    return { advice: `${start}: the west manifest or ZEPHYR_MODULES leaves it out.`, fix: () => undefined };
  // A firmware's CMakeLists.txt is not the user's, and neither is that of another image.
  if (plan.application === undefined || plan.firmware || plan.image !== undefined)
    return { advice: `${start}: add it to the west manifest, or to EXTRA_ZEPHYR_MODULES.`, fix: () => undefined };
  const file = path.join(plan.application, 'CMakeLists.txt');
  // Zephyr takes only one of the two names, so a file that has the older one keeps to it.
  const hasOlderName = /^[^#\n]*\bZEPHYR_EXTRA_MODULES\b/m.test(files.readOrEmpty(file).text);
  const place = `\${CMAKE_CURRENT_SOURCE_DIR}/${relativeWithSlashes(plan.application, folder)}`;
  const argument = /^[\w./${}+-]+$/.test(place) ? place : `"${place}"`;
  const line = `list(APPEND ${hasOlderName ? 'ZEPHYR_EXTRA_MODULES' : 'EXTRA_ZEPHYR_MODULES'} ${argument})`;
  const fix = (): Fix | undefined => {
    const source = files.readOrEmpty(file);
    const [first, ...others] = source.text.matchAll(/^([ \t]*)find_package\s*\(\s*Zephyr[\s)]/gim);
    if (!first) return undefined;
    const edit = insertBefore(source.span(first.index, first.index), first[1] + line + source.lineEnding);
    return {
      title: `Add the module ${name} in CMakeLists.txt`,
      edits: [edit],
      isPreferred: isOnly && others.length === 0,
    };
  };
  return { advice: `${start}. In CMakeLists.txt, write ${line} above find_package(Zephyr).`, fix };
}

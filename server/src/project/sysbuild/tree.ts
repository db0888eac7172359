import path from 'node:path';
import type { Project } from '../project';

/** A file of sysbuild's own, in Zephyr's tree. Undefined when this Zephyr lacks it. */
export function sysbuildFile({ files, workspace: { zephyr } }: Project, name: string): string | undefined {
  const file = zephyr && path.join(zephyr.base, 'share', 'sysbuild', name);
  return file && files.isFile(file) ? file : undefined;
}

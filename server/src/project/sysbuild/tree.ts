/** Finds sysbuild's own files in Zephyr's tree, and gives undefined for one that this Zephyr lacks. */
import path from 'node:path';
import type { Project } from '../project';

export function sysbuildFile({ files, workspace: { zephyr } }: Project, name: string): string | undefined {
  const file = zephyr && path.join(zephyr.base, 'share', 'sysbuild', name);
  return file && files.isFile(file) ? file : undefined;
}

/** Checks an open file that fixes an SDK's layout of the memories, such as `pm_static.yml`, in a build that takes it. */
import { toolLayoutOf } from '../build/tool-layout';
import { layoutFile } from '../rules/checks/project/tool-layout';
import type { DiagnoseOptions, Diagnostic } from '../rules/diagnose';
import { diagnoseFile } from '../rules/diagnose-file';
import { READERS } from '../rules/encoding/readers';
import type { LayoutBuilds } from '../state/layout-builds';
import type { FileHost } from '../text/file-host';
import type { Source } from '../text/source';
import type { Companion } from './companion';

export class LayoutFiles implements Companion {
  constructor(
    private readonly files: FileHost,
    private readonly builds: LayoutBuilds,
  ) {}

  diagnose({ path: file }: Source, options: DiagnoseOptions): Diagnostic[] {
    const build = this.builds.buildOf(file);
    const layout = build && toolLayoutOf(build, this.builds.configurationOf(build));
    return diagnoseFile({ files: this.files, file, reader: READERS.metadata }, [layoutFile], layout, options);
  }

  complete = (): undefined => undefined;
  hover = (): undefined => undefined;
  definitions = (): undefined => undefined;
}

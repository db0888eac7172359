/** Checks an open file that fixes an SDK's layout of the memories, such as `pm_static.yml`, in a build that takes it. */
import { toolLayoutOf } from '../build/tool-layout';
import { partitionLayout } from '../rules/checks/hardware/partition-layout';
import { problemsOf } from '../rules/checks/hardware/tool-layout';
import type { Diagnostic } from '../rules/diagnose';
import type { LayoutBuilds } from '../state/layout-builds';
import type { Source } from '../text/source';
import type { Companion } from './companion';

export class LayoutFiles implements Companion {
  constructor(private readonly builds: LayoutBuilds) {}

  diagnose({ path: file }: Source): Diagnostic[] {
    const build = this.builds.buildOf(file);
    if (!build) return [];
    const layout = toolLayoutOf(build, this.builds.configurationOf(build));
    return (layout ? problemsOf(layout) : []).flatMap(({ severity, message, places: [span], related = [] }) =>
      span ? { code: partitionLayout.code, severity, message, span, related, fixes: () => [] } : [],
    );
  }

  complete = (): undefined => undefined;
  hover = (): undefined => undefined;
  definitions = (): undefined => undefined;
}

/** Lets a file that many builds read be seen in the build that the user is working on. */
import type { Build } from '../build/build';
import type { Choice } from '../build/choice';
import { kindOf } from '../project/file-kind';
import type { Project } from '../project/project';
import { isWithin } from '../text/paths';

export class Lending {
  /** A module's Kconfig file is lent a build before that is read. This says whether the build may still turn out to read it. */
  private readonly onTrust = new Map<string, boolean>();

  /** Waiting to see whether a build reads a module's Kconfig file would mean reading all of Kconfig once more, with no board. */
  lenderAmong(open: readonly Choice[], file: string, project: Project): Choice | undefined {
    const sure = open.find(({ build }) => canLend(build, file, project));
    const isShared = kindOf(file) === 'kconfig' && project.application === undefined && project.subbuild === undefined;
    if (sure || !isShared || this.onTrust.get(file) === false) return sure;
    const likely = open.find(({ build }) => willRead(build, file));
    if (likely) this.onTrust.set(file, true);
    return likely;
  }

  losesTrust(file: string, { kconfig }: Build): boolean {
    if (this.onTrust.get(file) !== true || !kconfig.isRead || kconfig.hasRead(file)) return false;
    this.onTrust.set(file, false);
    return true;
  }
}

function canLend(build: Build, file: string, project: Project): boolean {
  const { application } = project;
  const kind = kindOf(file);
  if (build.plan.board === undefined || build.plan.isLinux || !build.current().reads(file)) return false;
  if (build.plan.isSysbuild !== (project.subbuild === 'sysbuild')) return false;
  if (application === undefined) return kind !== 'kconfig' || build.kconfig.hasRead(file);
  if (kind === 'devicetree') return file.endsWith('.dtsi');
  return build.project.site === project.site && project.usualBoards().length === 0;
}

function willRead({ plan, kconfig, project }: Build, file: string): boolean {
  if (plan.board === undefined || plan.isLinux || plan.isSysbuild || kconfig.isRead) return false;
  return project.modules.some(({ folder }) => isWithin(file, folder));
}

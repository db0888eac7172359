import type { Rule } from '../../rule';
import type { ProjectContext } from './context';
import { fileNotApplied } from './file-not-applied';

export const PROJECT_RULES: readonly Rule<ProjectContext>[] = [fileNotApplied];

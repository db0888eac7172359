import type { Rule } from '../../rule';
import type { ProjectContext } from './context';
import { fileNotApplied } from './file-not-applied';
import { invalidProjectFile } from './invalid-project-file';

export const PROJECT_RULES: readonly Rule<ProjectContext>[] = [fileNotApplied, invalidProjectFile];

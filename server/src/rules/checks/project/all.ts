import type { Rule } from '../../rule';
import type { ProjectContext } from './context';
import { fileNotApplied } from './file-not-applied';
import { invalidProjectFile } from './invalid-project-file';
import { absentModule, unknownSdk, type StockContext } from './unknown-sdk';

export const PROJECT_RULES: readonly Rule<ProjectContext>[] = [fileNotApplied, invalidProjectFile];
export const STOCK_RULES: readonly Rule<StockContext>[] = [unknownSdk, absentModule];

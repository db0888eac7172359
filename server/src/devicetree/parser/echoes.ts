import type { SyntaxProblem } from '../../syntax/problem';

/**
 * Drops the problems that only follow from another: later ones on the same line, and unbalanced braces in a text that
 * has some other mistake. What is left of such a group may be misjudged, so its fix is not applied unseen.
 */
export function withoutEchoes(problems: readonly SyntaxProblem[]): SyntaxProblem[] {
  const hasEchoingBrace =
    problems.some((each) => each.isImbalance) &&
    problems.some((each) => !each.isImbalance && !each.unless && !isPlainOmission(each));
  const byLine = new Map<string, SyntaxProblem>();
  for (const problem of problems.filter((each) => !(hasEchoingBrace && each.isImbalance))) {
    const { source, start } = problem.span;
    const line = `${source.lineStart(start)} ${source.path}`;
    const first = byLine.get(line);
    if (!first) byLine.set(line, hasEchoingBrace ? doubted(problem) : problem);
    else if (!first.fix || !problem.fix) byLine.set(line, doubted(first));
  }
  return [...byLine.values()];
}

/** Something left out at the end of a line, such as `;`, which upsets no braces. */
function isPlainOmission({ fix, span }: SyntaxProblem): boolean {
  return fix?.edits[0]?.text === ';' && span.source.text.slice(span.end, span.source.lineEnd(span.end)).trim() === '';
}

function doubted(problem: SyntaxProblem): SyntaxProblem {
  return { ...problem, losesStructure: true, fix: problem.fix && { ...problem.fix, isPreferred: false } };
}

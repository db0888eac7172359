// Gives the outline and the folds of a Kconfig file.
import { KCONFIGLIB } from '../../kconfig/dialect';
import type { Capture, OutlineItem } from '../../syntax/outline';
import { LIMITS } from '../../text/limits';
import { textOf, type Source, type Span } from '../../text/source';
import { statementsOf, type Statement } from './statements';

interface Block {
  readonly opening: Statement;
  readonly children: Block[];
  prompt?: string;
  end: number;
}

const ENCLOSES = /^(menu|choice|if)$/;

function blocksOf(source: Source): Block[] {
  const top: Block[] = [];
  const open: Block[] = [];
  let current: Block | undefined;
  for (const statement of statementsOf(source)) {
    const { keyword, argument, span, help } = statement;
    const endsEntry = KCONFIGLIB.keywords.get(keyword)?.isProperty === false;
    if (endsEntry) current = undefined;
    if (ENCLOSES.test(keyword) || (endsEntry && keyword.includes('config'))) {
      current = { opening: statement, children: [], end: span.end };
      (open.at(-1)?.children ?? top).push(current);
      if (ENCLOSES.test(keyword) && open.length < LIMITS.nesting) open.push(current);
    } else if (current && /^(bool|tristate|int|hex|string|prompt)$/.test(keyword)) {
      current.prompt ??= /^"(.*?)"/.exec(textOf(argument))?.[1];
    }
    for (const block of current ? [...open, current] : open) block.end = (help ?? span).end;
    if (keyword === `end${open.at(-1)?.opening.keyword}`) open.pop();
  }
  return top;
}

const spanOf = ({ opening: { span }, end }: Block): Span => ({ ...span, end });

export function kconfigOutline(source: Source): OutlineItem[] {
  const toItem = (block: Block): OutlineItem => {
    const { keyword, argument, span } = block.opening;
    const hasOwnName = keyword !== 'if' && argument.end > argument.start;
    return {
      kind: ENCLOSES.test(keyword) ? 'menu' : 'option',
      name: hasOwnName ? argument : { ...span, end: Math.max(argument.end, span.start + keyword.length) },
      labels: block.prompt ? [block.prompt] : [],
      span: spanOf(block),
      children: block.children.map(toItem),
    };
  };
  return blocksOf(source).map(toItem);
}

export function kconfigFolds(source: Source): Capture[] {
  const within = (block: Block): Span[] => [spanOf(block), ...block.children.flatMap(within)];
  const helps = statementsOf(source).flatMap(({ span, help }) => (help ? { ...span, end: help.end } : []));
  return [...blocksOf(source).flatMap(within), ...helps].map((span) => ({ name: 'fold', span }));
}

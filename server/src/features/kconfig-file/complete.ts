// Completes keywords, symbols and values in a Kconfig file.
import { KCONFIGLIB } from '../../kconfig/dialect';
import type { KconfigSymbol, Model } from '../../kconfig/model';
import type { Source, Span } from '../../text/source';
import { NOTHING, plainItem, type Completion, type Completions } from '../completion/completion';
import { helpAsMarkdown, likeliestOptions } from '../completion/options';
import { wordAround } from '../cursor/word';
import { statementsOf } from './statements';

const OBSOLETE = ['boolean', '---help---', 'option'];
const SNIPPETS: Record<string, string | undefined> = {
  config: 'config ${1:NAME}\n\tbool "${2:Prompt}"',
  menuconfig: 'menuconfig ${1:NAME}\n\tbool "${2:Prompt}"',
  choice: 'choice ${1:NAME}\n\tprompt "${2:Prompt}"\n\n$0\n\nendchoice',
  menu: 'menu "${1:Title}"\n\n$0\n\nendmenu',
  if: 'if $1\n\n$0\n\nendif',
  help: 'help\n  $0',
};
const NAMELESS_CHOICE = 'choice\n\tprompt "${1:Prompt}"\n\n$0\n\nendchoice';
const TAKES_SYMBOLS =
  /^(depends\s+on|visible\s+if|select|imply|if|default|def_\w+|range|(menu)?config(default)?)\s|\sif\s/;

export function completeInKconfig(model: Model | undefined, source: Source, offset: number): Completions {
  if (statementsOf(source).some(({ help }) => help && help.start <= offset && offset <= help.end)) return NOTHING;
  let start = source.lineStart(offset);
  while (/\\\r?\n$/.test(source.text.slice(Math.max(0, start - 3), start))) start = source.lineStart(start - 1);
  const before = source.text.slice(start, offset).trimStart();
  const span = wordAround(source, offset);
  const typed = source.text.slice(span.start, offset);
  const rest = source.text.slice(offset, source.lineEnd(offset));
  if (before === typed) return { items: keywords(span, /^\w*\s*$/.test(rest), model), isPartial: false };
  const code = before.replace(/"(?:[^"\\]|\\.)*"|\$\([^()]*\)/g, ' ');
  if (!model || /["#$]/.test(code) || !TAKES_SYMBOLS.test(code)) return NOTHING;

  const isTarget = /^(select|imply)\s+\w*$/.test(code);
  const isNear = ({ entries }: KconfigSymbol): boolean =>
    entries.some((entry) => entry.span.source.path === source.path);
  const fits = (symbol: KconfigSymbol): boolean => !isTarget || (symbol.isSwitch && !symbol.choice);
  const offered = likeliestOptions(model, typed, fits, isNear);
  const levels = /^(default|def_bool|def_tristate)\s+\w*$/.test(code)
    ? ['y', ...(model.isLinux ? ['m'] : []), 'n']
    : [];
  return {
    isPartial: true,
    items: [
      ...levels.map((label) => plainItem('value', label, span)),
      ...offered.map(({ symbol, rank }): Completion => ({
        ...plainItem('option', symbol.name, span, `${symbol.prompt ?? 'No prompt'} (${symbol.type})`),
        rank: rank + 1,
        documentation: helpAsMarkdown(symbol),
      })),
    ],
  };
}

function keywords(span: Span, isAlone: boolean, model: Model | undefined): Completion[] {
  const isIndented = span.start > span.source.lineStart(span.start);
  return [...(model?.dialect ?? KCONFIGLIB).keywords.values()]
    .filter(({ word }) => !OBSOLETE.includes(word))
    .map(({ word: keyword, isProperty }) => {
      const label = keyword === 'depends' ? 'depends on' : keyword === 'visible' ? 'visible if' : keyword;
      const leadsOn = isAlone && /^(depends|visible|select|imply|default|def_.*|configdefault)$/.test(keyword);
      const takesText = /source$|^(prompt|comment|mainmenu)$/.test(keyword);
      const whole =
        (model?.isLinux && keyword === 'choice' ? NAMELESS_CHOICE : SNIPPETS[keyword]) ??
        label + (takesText ? ' "$1"' : leadsOn ? ' ' : '');
      const rank = isProperty === isIndented ? 0 : 1;
      return { label, kind: 'keyword', snippet: isAlone ? whole : label, span, rank, leadsOn };
    });
}

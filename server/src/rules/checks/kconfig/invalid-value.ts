import { requestsBehind } from '../../../kconfig/conflicts';
import { mentionsIn } from '../../../kconfig/expression';
import { askedValue, spellValue, TAKES } from '../../../kconfig/fragment';
import { baseOf, parseNumber, spellNumber } from '../../../kconfig/numbers';
import { insertBefore, possibleFix, sureFix, type Fix } from '../../../text/edit';
import type { KconfigContext, Setting } from '../../kconfig/context';
import { optionName } from '../../kconfig/wording';
import { related, type Finding, type KconfigRule } from '../../rule';

export const invalidValue: KconfigRule = {
  code: 'invalid-value',
  explanation:
    "A value does not fit its symbol's type, or a value or default is outside the symbol's `range`. " +
    "A value that Kconfig takes, but not as it was meant, is a warning. In Linux's files it is never an error.",
  scope: 'options',
  onlyWarnsIn: 'linux',
  *check(context) {
    for (const setting of context.settings()) {
      const { symbol, assignment } = setting;
      if (!symbol.type || assignment.value === undefined || askedValue(symbol, assignment) !== undefined) continue;
      const hasComment = symbol.type !== 'string' && /\s#/.test(assignment.value);
      const message = `${optionName(symbol)} takes ${TAKES[symbol.type]}${hasComment ? ', and a comment may not follow it on the line' : ''}.`;
      yield {
        severity: 'error',
        message,
        places: [assignment.value ? assignment.valueSpan : assignment.span],
        fixes: () => [rewritten(setting, context)],
      };
    }
    yield* context.settings().flatMap(misread);
    if (context.hasFullModel && context.hasValues)
      for (const finding of outOfRange(context)) yield { ...finding, curedBy: 'values' };
  },
};

/** Kconfig drops what follows a y or an n, and hands a number to C as it is written. */
function misread({ symbol, assignment }: Setting): Finding[] {
  const { value = '', valueSpan } = assignment;
  if (askedValue(symbol, assignment) === undefined) return [];
  const warning = (message: string, fix: Fix): Finding[] => [
    { severity: 'warning', message, places: [valueSpan], fixes: () => [fix] },
  ];
  const [, first, second] = (symbol.isSwitch ? /^(\w+?)[\s,;]*((?:SB_)?CONFIG_\w+=.*)/.exec(value) : null) ?? [];
  if (second !== undefined)
    return warning(
      `${second} is ignored: a line holds one assignment.`,
      sureFix('Split the line', { span: valueSpan, text: first + valueSpan.source.lineEnding + second }),
    );
  const number = symbol.type === 'int' ? parseNumber(value, 10) : undefined;
  const isOctal = number !== undefined && /^\s*-?0/.test(value) && (number > 7n || number < -7n);
  if (number === undefined || !(isOctal || value.includes('_'))) return [];
  const message = isOctal
    ? `C reads ${value} as octal, while Kconfig takes it for ${number}.`
    : `${value} is no number in C.`;
  return warning(
    message,
    (isOctal ? possibleFix : sureFix)(`Change to ${number}`, { span: valueSpan, text: String(number) }),
  );
}

function rewritten(
  { symbol, assignment: { value = '', valueSpan, span } }: Setting,
  { configuration }: KconfigContext,
): Fix | undefined {
  const commentStart = value.search(/\s#/) + 1;
  const comment = commentStart > 0 ? value.slice(commentStart) : undefined;
  const written = value.slice(0, commentStart || undefined).trim();
  const bare = written.replace(/^["'“‘]|["'”’]?;?$/g, '');
  const number = parseNumber(bare, symbol.type === 'hex' ? 16 : 0);
  let text: string | undefined;
  if (symbol.type === 'string') text = spellValue(symbol, bare);
  else if (symbol.isSwitch)
    text = /^(y|yes|1|true|on)$/i.test(bare) ? 'y' : /^(n|no|0|false|off)$/i.test(bare) ? 'n' : undefined;
  else if (number !== undefined) text = symbol.type === 'hex' ? (number < 0n ? undefined : bare) : String(number);
  if (text === undefined) return undefined;
  const moved = comment ? [insertBefore(span, comment + span.source.lineEnding)] : [];
  const { range } = configuration.outcomeOf(symbol);
  const isOutOfRange = range !== undefined && number !== undefined && (number < range.low || number > range.high);
  return (isOutOfRange ? possibleFix : sureFix)(
    comment ? 'Move the comment to its own line' : `Change to ${text}`,
    ...moved,
    {
      span: valueSpan,
      text,
    },
  );
}

function* outOfRange({ model, configuration }: KconfigContext): Generator<Finding, void> {
  for (const symbol of model.ranged) {
    const { range, reason, visibility, isInDoubt } = configuration.outcomeOf(symbol);
    if (!range || isInDoubt || reason.kind === 'assigned') continue;
    const spell = (value: bigint): string => spellNumber(value, baseOf(symbol.type));
    const limits = `from ${spell(range.low)} to ${spell(range.high)}`;
    const request = visibility > 0 ? configuration.requests.get(symbol) : undefined;
    const rangeNote = related(range.source.span, 'The range is here');
    if (request) {
      const { valueSpan } = request.assignment;
      const limit = spell((parseNumber(request.value, baseOf(symbol.type)) ?? 0n) < range.low ? range.low : range.high);
      const fixes = (): Fix[] => [possibleFix(`Change to ${limit}`, { span: valueSpan, text: limit })];
      yield {
        severity: 'error',
        message: `${optionName(symbol)} must be ${limits}.`,
        places: [valueSpan],
        related: rangeNote,
        fixes,
      };
    } else if (reason.kind === 'clamped' && reason.default && !model.isLinux) {
      const inputs = [reason.default.value, range.source.low, range.source.high, range.source.condition].flatMap(
        (each) => [...mentionsIn(each)],
      );
      const lines = inputs
        .flatMap((each) => (each.kind === 'symbol' ? requestsBehind(configuration, each) : []))
        .map(({ assignment }) => assignment.span);
      const message = `The default of ${optionName(symbol)}, ${configuration.textOf(reason.default.value) || 'which is empty'}, is not ${limits}. Set it to a value that is.`;
      yield { severity: 'error', message, places: [reason.default.span, ...lines], related: rangeNote };
    }
  }
}

// Puts Kconfig's conditions into words. Their own text is no use to a reader, since macros have left such things as `"" = y` in it.
import { isZero } from '../../kconfig/causes';
import { termsOf, type Computed, type Expression, type Operand, type Relation } from '../../kconfig/expression';
import type { KconfigSymbol } from '../../kconfig/model';
import { listOf } from '../../text/phrases';
import type { KconfigContext } from './context';

export const optionName = ({ prefix, name }: KconfigSymbol): string => prefix + name;

type Comparison = Expression & { kind: 'compare' };

const DEVICETREE_NEEDS: readonly [RegExp, (args: readonly string[]) => string][] = [
  [/^dt_compat_enabled$/, ([compatible]) => `an enabled "${compatible}" node`],
  [/^dt_has_compat$/, ([compatible]) => `a "${compatible}" node`],
  [/^dt_compat_any_has_prop$/, ([compatible, ...rest]) => `an enabled "${compatible}" node with ${rest.join(' = ')}`],
  [/^dt_compat_(any_)?on_bus$/, ([compatible, bus]) => `an enabled "${compatible}" node on ${bus}`],
  [/^dt_chosen_enabled$/, ([name]) => `${name} in /chosen to name an enabled node`],
  [/^dt_alias_enabled$/, ([name]) => `the alias ${name} to name an enabled node`],
  [/^dt_nodelabel_enabled$/, ([label]) => `an enabled node with the label ${label}`],
  [/^dt_nodelabel_exists$/, ([label]) => `a node with the label ${label}`],
  [/^dt_path_enabled$/, ([path]) => `an enabled node at ${path}`],
  [/^dt_(nodelabel|node|chosen)_(has|bool)_prop$/, ([node, property]) => `the property ${property} on ${node}`],
  [/^dt_\w+_(has|with)_compat$/, ([node, compatible]) => `${node} to be a "${compatible}" node`],
];

const RELATIONS: Record<Relation, readonly [string, string]> = {
  '=': ['', 'other than '],
  '!=': ['other than ', ''],
  '<': ['less than ', 'at least '],
  '<=': ['at most ', 'more than '],
  '>': ['more than ', 'at most '],
  '>=': ['at least ', 'less than '],
};

const LIBRARIES: Record<string, string | undefined> = { GLIBCXX: 'the GNU C++ library', LIBCXX: "LLVM's C++ library" };

/** What must be so for the condition to hold, or to fail. `owner` is the symbol in whose definition it stands. */
export function inWords(
  context: KconfigContext,
  expression: Expression,
  shouldHold: boolean,
  owner?: KconfigSymbol,
): string {
  switch (expression.kind) {
    case 'not':
      return inWords(context, expression.operand, !shouldHold, owner);
    case 'and':
    case 'or': {
      const isAll = (expression.kind === 'and') === shouldHold;
      const terms = termsOf(expression, expression.kind);
      // A module that is there has each entry twice, once under `if 0`.
      const live = terms.filter((term) => isAll || !termsOf(term, 'and').some(isZero));
      const phrases = (live.length > 0 ? live : terms).map((term) => {
        const words = inWords(context, term, shouldHold, owner);
        const inner = term.kind === 'not' ? term.operand : term;
        return (inner.kind === 'and' || inner.kind === 'or') && / (and|or) /.test(words) ? `(${words})` : words;
      });
      return listOf([...new Set(phrases)], isAll ? 'and' : 'or', 8);
    }
    case 'compare':
      return ofComparison(context, expression, shouldHold);
    case 'computed':
      return ofCall(expression, shouldHold);
    case 'choice':
      return `the choice "${expression.prompt ?? expression.name ?? ''}"`;
    case 'constant':
      return expression.text === 'm' ? 'being a module' : 'a condition that this build never meets';
    case 'symbol':
      if (isZero(expression)) return `the module ${moduleOf(expression, owner) ?? 'that it belongs to'}`;
      return shouldHold ? optionName(expression) : `${optionName(expression)} being off`;
  }
}

/** The module whose absence makes this fail. Zephyr keeps the options of each in a folder of `modules` that has its name. */
export function moduleOf(expression: Expression, owner: KconfigSymbol | undefined): string | undefined {
  if (expression.kind !== 'symbol') return undefined;
  if (!isZero(expression)) return /^ZEPHYR_(\w+)_MODULE$/.exec(expression.name)?.[1]?.toLowerCase();
  const files = owner?.entries.map(({ span }) => span.source.path).filter((file) => !file.includes('.template')) ?? [];
  return files.flatMap((file) => /.*[\\/]modules[\\/]([^\\/]+)[\\/]/.exec(file)?.[1] ?? [])[0];
}

export function isAboutToolchain(expression: Expression): boolean {
  return expression.kind === 'compare' && /TOOLCHAIN/.test(expression.variable ?? '');
}

function ofCall({ text: { call, label } }: Computed, shouldHold: boolean): string {
  const phrase = call && DEVICETREE_NEEDS.find(([pattern]) => pattern.test(call.name))?.[1];
  if (phrase && shouldHold) return phrase(call.args.map((each) => each.trim()));
  if (phrase && !phrase(call.args).includes(' to ')) return `the absence of ${phrase(call.args)}`;
  return label.startsWith('$(dt_') ? `another devicetree for ${subjectOf(label)}` : 'another toolchain';
}

/** The names that nested calls ask about, without the functions. */
function subjectOf(label: string): string {
  const args = label
    .replace(/\$\(\w+,\s*/g, '')
    .split(/\)+,?/)
    .filter((each) => /[a-z]/i.test(each));
  return args.reverse().join(' of ');
}

function ofComparison(context: KconfigContext, comparison: Comparison, shouldHold: boolean): string {
  const { left, relation, right, variable } = comparison;
  const how = RELATIONS[relation][shouldHold ? 0 : 1];
  const [actual, wanted] = [left, right].map((each) => context.configuration.textOf(each));
  const feature = /^TOOLCHAIN_HAS_(\w+)/.exec(variable ?? '')?.[1];
  if (feature !== undefined) {
    const library = LIBRARIES[feature] ?? feature.toLowerCase();
    return `a toolchain ${(how === '') === (wanted === 'y') ? 'that comes with' : 'without'} ${library}`;
  }
  if (variable === 'ZEPHYR_TOOLCHAIN_VARIANT') {
    const toolchain = wanted === 'zephyr' ? 'the Zephyr SDK' : wanted;
    return how === '' ? `${toolchain} as its toolchain` : `a toolchain other than ${toolchain}`;
  }
  const nameOf = (operand: Operand): string => {
    if (operand.kind === 'computed') return `the devicetree's value for ${subjectOf(operand.text.label)}`;
    if (operand.kind === 'symbol') return operand.isDefined ? optionName(operand) : operand.name;
    return operand.text === '' ? 'empty' : /^[nmy]$/.test(operand.text) ? operand.text : `"${operand.text}"`;
  };
  const isSettled = left.kind === 'constant' || (left.kind === 'symbol' && !left.isDefined);
  const subject = variable !== undefined && isSettled ? `the build's ${variable}` : nameOf(left);
  const isUnmet = context.hasValues && !context.isLinux && context.configuration.levelOf(comparison) > 0 !== shouldHold;
  return `${subject} to be ${how}${nameOf(right)}${isUnmet && actual ? ` (it is ${actual})` : ''}`;
}

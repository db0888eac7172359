/** Reports a board of one's own that selects no SoC, and finds the line that was meant to. */
import path from 'node:path';
import { mentionsIn } from '../../../kconfig/expression';
import type { KconfigSymbol, Push } from '../../../kconfig/model';
import { asIdentifier } from '../../../kconfig/text-functions';
import { configuredFor } from '../../../project/planner';
import type { Target } from '../../../project/target';
import { hasFirstHardwareModel } from '../../../project/zephyr';
import { sureFix } from '../../../text/edit';
import { meantBy } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Source, Span } from '../../../text/source';
import { respellings } from '../../fixes/spelling';
import type { KconfigContext } from '../../kconfig/context';
import { symbolsMeantBy } from '../../kconfig/misspellings';
import type { Finding, KconfigRule } from '../../rule';

type Reason = Pick<Finding, 'message' | 'places' | 'fixes'>;

export const boardWithoutSoc: KconfigRule = {
  code: 'invalid-definition',
  explanation:
    'A board of your own selects no SoC, as when the symbol in `Kconfig.BOARD` is not named for the board. The values of options are not judged until it does.',
  scope: 'options',
  dialects: ['zephyr'],
  curedBy: 'values',
  holdsInAnySdk: true,
  *check(context) {
    const { project, devicetree } = context;
    const target = context.lacksChip && project && configuredFor(project, devicetree.snapshot.plan).target;
    if (!target) return;
    const reason = reasonFor(context, target);
    const stops = context.isEmpty('ARCH');
    const consequence = stops ? ', so the build stops with "ARCH not defined"' : '';
    const message = `${target.board.name} selects no SoC${consequence}. ${reason.message}`;
    yield { ...reason, severity: stops ? 'error' : 'warning', message };
  },
};

function reasonFor(context: KconfigContext, target: Target): Reason {
  const { model, configuration, devicetree } = context;
  const { files, plan } = devicetree.snapshot;
  const { name, folders, socs, architecture } = target.board;
  const inFolder = (file: string): Source | undefined => files.read(path.join(folders[0] ?? '', file));
  const [own, older] = [inFolder(`Kconfig.${name}`), inFolder('Kconfig.board')];
  const top = files.read(plan.inputs[0]?.file ?? '')?.firstLine;
  if (architecture !== undefined) {
    const message = hasFirstHardwareModel(files, plan.zephyr)
      ? `Set its SoC to y in ${name}_defconfig.`
      : `It is in the old hardware model (HWMv1), which cannot use this Zephyr's SoCs. Give it a board.yml and a Kconfig.${name}.`;
    return { message, places: [older && firstDefinitionIn(older), top] };
  }
  const symbol = `BOARD_${asIdentifier(name)}`;
  const select = `select ${socChoices(context, socs)}`;
  if (!own) {
    const other = files.list(folders[0] ?? '').find((each) => /^Kconfig\.(?!defconfig|sysbuild)/.test(each.name));
    const stray = older ?? (other && inFolder(other.name));
    const message = `Zephyr reads ${stray ? `Kconfig.${name}, and not this file` : `it from Kconfig.${name}, which is not there`}. In that, write config ${symbol} and ${select}.`;
    return { message, places: [stray && firstDefinitionIn(stray), inFolder('board.yml')?.firstLine, top] };
  }
  const pushes = model.pushes.filter(({ span, target }) => span.source.path === own.path && /^SOC_/.test(target.name));
  const live = pushes.filter(({ by }) => configuration.levelOf(by) > 0);
  const [first] = pushes;
  if (!first) return { message: `Under config ${symbol}, ${select}.`, places: [firstDefinitionIn(own)] };
  if (live.length === 0) return misnamed(context, first.by, symbol, own);
  const made = live.find((push) => configuration.levelOf(push.condition) > 0);
  if (!made) return neverSelected(live, `${symbol}_${asIdentifier(target.qualifiers)}`);
  const { target: soc, span } = made;
  if (soc.isDefined) return { message: `${soc.name} is not enough: ${select}.`, places: [span] };
  const { names, isSure } = symbolsMeantBy(model, soc.name);
  const message = `${soc.name} is not defined.${didYouMean(names) || ` Write ${select}.`}`;
  return { message, places: [span], fixes: () => respellings(span, names, isSure) };
}

function misnamed({ devicetree }: KconfigContext, written: KconfigSymbol, symbol: string, own: Source): Reason {
  const definitions = written.entries.map(({ span }) => span);
  const places = [definitions.find(({ source }) => source.path === own.path)];
  const message = `Zephyr turns on ${symbol}, after the name in board.yml, and nothing turns on ${written.name}.`;
  const mentions = [...definitions, ...written.uses];
  const isOwn = mentions.every((span) => devicetree.isUsers(span));
  const edits = mentions.filter((span) => devicetree.isUsers(span)).map((span) => ({ span, text: symbol }));
  return { message, places, fixes: () => [{ ...sureFix(`Rename to ${symbol}`, ...edits), isPreferred: isOwn }] };
}

/** A board with several targets selects each one's SoC under a symbol that Zephyr makes from the target's name. */
function neverSelected(pushes: readonly Push[], symbol: string): Reason {
  const spans = pushes.map(({ span }) => span);
  const strangers = pushes
    .flatMap(({ condition }) => [...mentionsIn(condition)])
    .flatMap((each) => (each.kind === 'symbol' && !each.isDefined ? each : []));
  const meant = strangers.find(({ name }) => meantBy(name, [symbol]).names.length > 0);
  return {
    message: `Each select has a condition that fails. For this target, Zephyr turns on ${symbol}.`,
    places: [...(meant?.uses ?? []), ...spans],
    fixes: () => (meant?.uses[0] ? respellings(meant.uses[0], [symbol], false) : []),
  };
}

/** Names the options for the SoCs in `board.yml`. Where an SoC comes in packages, their options select its own. */
function socChoices({ model }: KconfigContext, socs: readonly string[]): string {
  const names = socs.flatMap((soc) => {
    const symbol = model.find(`SOC_${asIdentifier(soc)}`);
    const packages = symbol?.selectedBy.map(({ by }) => by.name).filter((each) => each.startsWith(symbol.name)) ?? [];
    return packages.length > 0 ? packages : (symbol?.name ?? []);
  });
  return listOf([...new Set(names)], 'or', 4) || 'its SoC';
}

function firstDefinitionIn(source: Source): Span {
  const start = Math.max(0, source.text.search(/^config\s/m));
  return source.span(start, source.lineEnd(start));
}

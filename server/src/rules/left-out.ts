/** What a check could not cover, so that a clean report is not taken for more than it is. */
import path from 'node:path';
import type { Choice } from '../build/choice';
import { programOf } from '../program/programs';
import { describeUnread } from '../project/unread';
import { NO_ZEPHYR } from '../text/phrases';
import type { Diagnostic } from './diagnose';

/** Whole sentences, each with how to supply what is lacking where there is a way. */
export function leftOutOf({ build, withoutBoard }: Choice, diagnostics: readonly Diagnostic[]): string[] {
  const { plan, hasBoard, layers } = build.current();
  const sentences: string[] = [];
  const hasNoBase =
    plan.board === undefined && plan.architecture === undefined && (!hasBoard || layers[0]?.document.isPlugin);
  const { absence } = plan.firmware ?? {};
  if (absence !== undefined) return diagnostics.some(({ message }) => message === absence) ? [] : [absence];
  if (hasNoBase && (plan.isLinux || layers[0]?.document.isPlugin))
    sentences.push(
      'With no base tree, the labels and paths that the file refers to were not checked, nor what its nodes need. ' +
        (plan.isLinux ? 'Name a board with --board.' : 'In a kernel tree, name a board with --board.'),
    );
  else if (hasNoBase)
    sentences.push(
      'With no board, labels, buses, pins, required properties and the values of options were not checked. ' +
        (plan.zephyr ? 'Name one with --board.' : NO_ZEPHYR),
    );
  else if (withoutBoard && plan.board !== undefined)
    sentences.push(`The board ${plan.board} is only assumed, so what another board might cure is a warning.`);
  if (diagnostics.some(({ code }) => code === 'unknown-sdk'))
    sentences.push('What rests on the part of the SDK that does not come out right was not checked.');
  const sources = programOf(build)?.files ?? [];
  const [first, ...others] = sources.filter(({ facts }) => !facts);
  if (first) {
    const why = first.unknown === undefined ? 'could not be followed' : `rests on ${first.unknown}, which is not known`;
    sentences.push(
      `${others.length + 1} of the ${sources.length} source files that may use the devicetree ${others.length > 0 ? 'were' : 'was'} not checked: ${path.basename(first.source.path)} ${why}.`,
    );
  }
  return [...sentences, ...plan.unread.map((each) => `This leaves out ${describeUnread(each)}.`)];
}

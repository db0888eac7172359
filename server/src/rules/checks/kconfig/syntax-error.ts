/** Reports the lines of fragments and of Kconfig files that cannot be read. */
import type { Model } from '../../../kconfig/model';
import type { Fix } from '../../../text/edit';
import { textOf, type Span } from '../../../text/source';
import { symbolBrokenIn } from '../../kconfig/misspellings';
import type { KconfigRule } from '../../rule';

export const syntaxError: KconfigRule = {
  code: 'syntax-error',
  explanation:
    'A line of a fragment is not `CONFIG_NAME=value` or a comment, or a line of a Kconfig file cannot be read. ' +
    'Also any file of the build that is saved in an encoding that the real tools cannot read.',
  scope: 'options',
  holdsInAnySdk: true,
  *check({ configuration, model, devicetree }) {
    for (const span of configuration.fragments.flatMap((fragment) => fragment.malformed)) {
      const { message, fix } = diagnose(span, model);
      yield { severity: model.isLinux ? 'warning' : 'error', message, places: [span], fixes: () => [fix] };
    }
    // What we cannot read in a vendor's file is more likely new syntax than a mistake.
    for (const { kind, message, span, through = [] } of model.problems) {
      const places = [span, ...through];
      if (kind === 'syntax' && places.some((each) => devicetree.isUsers(each)))
        yield { severity: 'error', message, places };
    }
  },
};

function diagnose(span: Span, model: Model): { message: string; fix?: Fix } {
  const wanted = model.prefix;
  const exists = (name: string): boolean => model.find(name) !== undefined;
  const line = textOf(span);
  const change = (text: string, isPreferred = true): Fix => ({
    title: `Change to ${text}`,
    edits: [{ span, text }],
    isPreferred,
  });
  const comment = /^\s*(?:\/\/|;)\s*(.*)|^\s*\/\*(.*)\*\/$/.exec(line);
  if (comment) return { message: 'A comment starts with #.', fix: change(`# ${comment[1] ?? comment[2]?.trim()}`) };
  const broken = symbolBrokenIn(model, line);
  if (broken !== undefined) {
    const right = `${wanted}${broken}=${line.slice(line.indexOf('=') + 1).trim()}`;
    return { message: `The words of a name are joined by "_": write ${right}`, fix: change(right) };
  }
  const [, indent, prefix, name = '', separator, value = ''] =
    /^(\s*)(?:-D)?((?:SB_)?CONFIG_)?(\w+)\s*([=:]|\s|$)\s*(.*)/i.exec(line) ?? [];
  if (name === '' || (!prefix && !exists(name)))
    return { message: `Expected ${wanted}NAME=value, or a comment that starts with #.` };
  if (prefix !== wanted && /^(SB_)?CONFIG_$/.test(prefix ?? '') && !exists(name)) {
    const home = prefix === 'CONFIG_' ? "an image's fragment, such as prj.conf" : 'sysbuild.conf';
    return { message: `${prefix}${name} belongs in ${home}.` };
  }
  const right = `${wanted}${name}=${value || 'y'}`;
  if (value === '') return { message: `${wanted}${name} needs a value, as in ${right}.`, fix: change(right, false) };
  const reason =
    prefix !== wanted
      ? `A name starts with ${wanted}`
      : indent
        ? 'A line may not be indented'
        : separator === '='
          ? 'There may be no spaces around "="'
          : 'A value follows "="';
  return { message: `${reason}: write ${right}`, fix: change(right, prefix?.toUpperCase() === wanted || !prefix) };
}

/** Prints a binding's reference page as plain text. */
import { constraintsOf, entryNotesOf } from '../property-docs';
import { captionOf, type Page } from './page';

function indented(text: string | undefined, indent: string): string[] {
  return text?.trim()
    ? text
        .trimEnd()
        .split('\n')
        .map((line) => line && indent + line)
    : [];
}

export function pageAsText({ title, binding, facts, sections }: Page): string {
  const lines = [
    title,
    ...indented(binding.title, '  '),
    ...indented(binding.description, '  '),
    '',
    ...[...facts, ['File', binding.file]].map(([caption, value]) => `  ${caption}: ${value}`),
    ...binding.examples.flatMap((example) => ['', 'Example', ...indented(example, '  ')]),
    ...sections.flatMap((section) => [
      '',
      section.title,
      ...indented(section.description, '  '),
      ...section.specs.flatMap((spec) => {
        const constraints = constraintsOf(spec).map(([caption, values]) => `      ${caption}: ${values.join(', ')}`);
        return [
          '',
          `  ${spec.name} (${captionOf(spec, binding)})`,
          ...indented(spec.description, '      '),
          ...entryNotesOf(spec).map((note, index) => `      ${index + 1}. ${note}`.trimEnd()),
          ...constraints,
        ];
      }),
    ]),
  ];
  return `${lines.join('\n')}\n`;
}

/** Prints a binding's reference page as Markdown. */
import path from 'node:path';
import { code, codeBlock, escaped, paragraphs, prose } from '../markdown';
import { documentationOf } from '../property-docs';
import { captionOf, type Page } from './page';

export function pageAsMarkdown({ title, binding, facts, sections }: Page): string {
  const allFacts = [...facts, ['File', path.basename(binding.file ?? '')]];
  return paragraphs(
    `# ${escaped(title)}`,
    binding.title && `**${escaped(binding.title.trim())}**`,
    prose(binding.description),
    allFacts.map(([caption = '', value = '']) => `- ${escaped(caption)}: ${escaped(value)}`).join('\n'),
    ...binding.examples.map((example) => codeBlock(example.trimEnd())),
    ...sections.flatMap((section) => [
      `## ${escaped(section.title)}`,
      prose(section.description),
      ...section.specs.flatMap((spec) => [
        `### ${code(spec.name)}`,
        `*${escaped(captionOf(spec, binding))}*`,
        documentationOf(spec),
      ]),
    ]),
  );
}

/** Shortens descriptions and values for showing. */

/** Returns at most `most` characters. What is cut ends in an ellipsis, and never in half an emoji. */
export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 4).replace(/[\uD800-\uDBFF]$/, '')} ...` : text;
}

export function firstParagraphOf(description = ''): string {
  return description.trim().split(/\n\s*\n/, 1)[0] ?? '';
}

export function firstLineOf(description = ''): string {
  return description.trim().split(/\r?\n/, 1)[0] ?? '';
}

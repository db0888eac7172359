/** Prints a report as JSON. */
import { placeOf } from '../../features/place';
import { printableJson } from '../command';
import type { Report } from './report';

export function asJson({ diagnostics, targets, leftOut }: Report): string {
  const plain = diagnostics.map(({ span, severity, code, message, node, binding, related, boards, image }) => ({
    ...placeOf(span),
    severity,
    code,
    message,
    node,
    binding,
    related: related.map((each) => ({ ...placeOf(each.span), message: each.message })),
    boards,
    image,
  }));
  return `${printableJson({ diagnostics: plain, targets, leftOut: leftOut?.length ? leftOut : undefined })}\n`;
}

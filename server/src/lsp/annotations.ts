/** Answers the requests for what an editor draws in and around the text: hints, signatures and colours. */
import * as lsp from 'vscode-languageserver';
import type { CellHint } from '../features/cells/inlay-hints';
import type { Signature } from '../features/cells/signature';
import type { SemanticToken } from '../features/colouring/semantic-tokens';
import type { Client } from './client';
import { answererOf, locationOf, type Session } from './session';
import { toDocumentation, toRange } from './translate';

const TOKEN_TYPES: Record<SemanticToken['kind'], string> = {
  label: 'variable',
  node: 'type',
  property: 'property',
  macro: 'macro',
  parameter: 'parameter',
  dimmed: 'comment',
};
const TOKEN_KINDS = Object.keys(TOKEN_TYPES);
const TOKEN_MODIFIERS: Record<string, (token: SemanticToken) => boolean | undefined> = {
  declaration: ({ isDefinition }) => isDefinition,
  // Themes give a plain variable the colour of a property.
  readonly: ({ kind }) => kind === 'label',
  deprecated: ({ isDeprecated }) => isDeprecated,
};

export const ANNOTATION_CAPABILITIES: lsp.ServerCapabilities = {
  inlayHintProvider: true,
  signatureHelpProvider: { triggerCharacters: ['<', '(', ' '], retriggerCharacters: [',', ')', '>'] },
  semanticTokensProvider: {
    legend: { tokenTypes: Object.values(TOKEN_TYPES), tokenModifiers: Object.keys(TOKEN_MODIFIERS) },
    full: true,
    range: true,
  },
};

export function answerAnnotations(session: Session): void {
  const { connection } = session;
  const { devicetree, kconfig } = session.service;
  connection.languages.inlayHint.on(({ textDocument, range }) =>
    session.withFile(textDocument, async (file) => {
      const hints: lsp.InlayHint[] =
        (await devicetree.inlayHints(file, range))?.map(toInlayHint) ??
        (await kconfig.inlayHints(file)).map(({ span, text }) => ({
          position: toRange(span).end,
          label: text,
          paddingLeft: true,
        }));
      return hints.filter(({ position: { line } }) => range.start.line <= line && line <= range.end.line);
    }),
  );
  connection.onSignatureHelp(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) => {
      const signature = await devicetree.signature(file, position);
      return signature && toSignatureHelp(signature, session.client);
    }),
  );
  const tokensIn = async (document: { uri: string }, range?: lsp.Range): Promise<lsp.SemanticTokens | null> => {
    const marksDimmed = session.options.dimsText !== true;
    return session.withFile(document, async (file) =>
      encoded((await devicetree.semanticTokens(file, marksDimmed, range)) ?? []),
    );
  };
  connection.languages.semanticTokens.on(({ textDocument }) => tokensIn(textDocument));
  connection.languages.semanticTokens.onRange(({ textDocument, range }) => tokensIn(textDocument, range));
  answererOf(session)('dtk/dimmed', async (file) => {
    const ranges = (await devicetree.dimmed(file))?.map(({ span, reason, cause }) => ({
      range: toRange(span),
      reason,
      cause: cause && locationOf(session, cause),
    }));
    return ranges ?? null;
  });
}

function toInlayHint({ kind, span, text }: CellHint): lsp.InlayHint {
  const { start, end } = toRange(span);
  return kind === 'name'
    ? { position: start, label: text, kind: lsp.InlayHintKind.Parameter, paddingRight: true }
    : { position: end, label: text, paddingLeft: true };
}

function toSignatureHelp(signature: Signature, client: Client): lsp.SignatureHelp {
  const { opening, parameters, separator, closing, active, documentation } = signature;
  let start = opening.length;
  const places = parameters.map((name): lsp.ParameterInformation => {
    const offsets: [number, number] = [start, start + name.length];
    start += name.length + separator.length;
    // Offsets are better than a name, since an editor that searches for `pin` finds it in `&pinctrl`.
    return { label: client.hasParameterOffsets ? offsets : name };
  });
  const label = opening + parameters.join(separator) + closing;
  return {
    signatures: [{ label, parameters: places, documentation: toDocumentation(documentation, client.signatureFormat) }],
    activeSignature: 0,
    activeParameter: active >= parameters.length && client.canMarkNoParameter ? null : active,
  };
}

function encoded(tokens: readonly SemanticToken[]): lsp.SemanticTokens {
  const builder = new lsp.SemanticTokensBuilder();
  const tests = Object.values(TOKEN_MODIFIERS);
  for (const token of tokens) {
    const { source, start, end } = token.span;
    const { line, character } = source.positionAt(start);
    const modifiers = tests.reduce((bits, test, index) => (test(token) ? bits | (1 << index) : bits), 0);
    builder.push(line, character, end - start, TOKEN_KINDS.indexOf(token.kind), modifiers);
  }
  return { data: builder.build().data };
}

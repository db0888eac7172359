// Runs the Kconfig grammars on VS Code's own tokenizer.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';

const here = import.meta.dirname;
const fromVsCode = createRequire(path.join(here, 'node_modules/code-server/lib/vscode/package.json'));
const { Registry } = fromVsCode('vscode-textmate');
const oniguruma = fromVsCode('vscode-oniguruma');
await oniguruma.loadWASM(fs.readFileSync(fromVsCode.resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new Registry({
  onigLib: oniguruma,
  loadGrammar: (scope) =>
    JSON.parse(fs.readFileSync(path.join(here, `../../grammars/${scope.slice('source.'.length)}.tmLanguage.json`))),
});

/** Each piece of text that has a scope, as `text → scope`, with the first two parts of the innermost scope. */
async function colours(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  let state = null;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const piece = line.slice(startIndex, endIndex).trim();
      const scope = scopes.at(-1).replace(`.${language}`, '').split('.').slice(0, 2).join('.');
      return piece && scopes.length > 1 ? [`${piece} → ${scope}`] : [];
    });
  });
}

test('help ends where the indentation does', async () => {
  const text = `config A
\thelp
\t  select this if # unsure

          default in spaces
\t    config deeper
\tdefault y
\thelp
config B
  help
    if so
# done`;
  assert.deepEqual(await colours('kconfig', text), [
    'config → storage.type',
    'A → entity.name',
    'help → keyword.other',
    'select this if # unsure → string.unquoted',
    'default in spaces → string.unquoted',
    'config deeper → string.unquoted',
    'default → keyword.other',
    'y → constant.language',
    'help → keyword.other',
    'config → storage.type',
    'B → entity.name',
    'help → keyword.other',
    'if so → string.unquoted',
    '# done → comment.line',
  ]);
});

test('macros nest, and an expression goes on after a backslash', async () => {
  assert.deepEqual(await colours('kconfig', '\tdefault 0x10 if $(has,$(BUS)) && \\\n\t\t!B # why'), [
    'default → keyword.other',
    '0x10 → constant.numeric',
    'if → keyword.control',
    '$( → punctuation.definition',
    'has → entity.name',
    ', → meta.embedded',
    '$( → punctuation.definition',
    'BUS → entity.name',
    ') → punctuation.definition',
    ') → punctuation.definition',
    '&& → keyword.operator',
    '\\ → constant.character',
    '! → keyword.operator',
    'B → variable.other',
    '# why → comment.line',
  ]);
});

test('"is not set" is an assignment, and text after a number stands out', async () => {
  assert.deepEqual(await colours('kconfig-fragment', '# CONFIG_A is not set\n#CONFIG_B=y\nCONFIG_C=8 # words'), [
    '# → constant.language',
    'CONFIG_A → variable.other',
    'is not set → constant.language',
    '#CONFIG_B=y → comment.line',
    'CONFIG_C → variable.other',
    '= → keyword.operator',
    '8 → constant.numeric',
    '# words → invalid.illegal',
  ]);
});

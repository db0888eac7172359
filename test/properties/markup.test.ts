import assert from 'node:assert/strict';
import { test } from 'node:test';
import MarkdownIt from 'markdown-it';
import { code, codeBlock, escaped, fileLink, prose, withoutMarkup } from '../../server/src/features/markdown';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { forAll, type Random } from '../fixtures/random';
import { handlersOf } from '../fixtures/requests';
import { BINDINGS, BOARD, SCHEMA_TREE } from '../fixtures/schemas';
import { Sitting } from '../fixtures/sitting';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const WHOLE = '[run](command:x) ![i](i.png) <b>b</b> <command:x> *e* ~~s~~ `c ```';
const PIECES = [
  ...['[run](command:x)', '![i](i.png)', '<img src=x>', '<command:x>', '<!--', '[a]: command:x', '[a]', '&lt;', '](x)'],
  ...['`', '``', '```', '\n```\n', '\n~~~\n', '*e*', '**', '_e_', '~~s~~', '\\', '|', '!', '$', 'word', ' ', '    '],
  ...['\n', '\n\n', '\r', '\r\r', '\r\n', '\n# h\n', '\n=\n', '\n-\n', '\n- - -\n', '\n> q', '- ', '+ ', '1. ', '---'],
];
const markup = (random: Random) => Array.from({ length: random.between(1, 7) }, () => random.pick(PIECES)).join('');

const parser = new MarkdownIt({ html: true });
parser.validateLink = () => true;
const tokensOf = (markdown: string) => parser.parse(markdown, {}).flatMap((token) => token.children ?? token);
const kindsIn = (markdown: string) => [
  ...new Set(tokensOf(markdown).map(({ type }) => type.replace(/_(open|close)$/, ''))),
];
const inked = (text: string) => text.replace(/\s/g, '');

function assertShows(markdown: string, text: string, ...allowed: string[]) {
  const others = kindsIn(markdown).filter((kind) => !['paragraph', 'text', ...allowed].includes(kind));
  assert.deepEqual(others, [], JSON.stringify(markdown));
  assert.equal(inked(tokensOf(markdown).reduce((all, { content }) => all + content, '')), inked(text));
  assert.equal(inked(withoutMarkup(markdown)), inked(text), JSON.stringify(markdown));
}

/** The plain text must be what a Markdown renderer shows. It keeps the marks of lists, which a renderer draws itself. */
function assertPlain(markdown: string) {
  const shown = tokensOf(markdown).map(({ type, content, info, markup }) =>
    type === 'list_item_open' ? info + markup : content,
  );
  assert.equal(inked(withoutMarkup(markdown)), inked(shown.join('')), JSON.stringify(markdown));
}

test('text is shown as it is, whatever it holds', () =>
  forAll(400, (random, note) => {
    const text = markup(random);
    note(JSON.stringify(text));
    assertShows(escaped(text), text);
    assertShows(`**${escaped(`a${text}`)}**`, `a${text}`, 'strong');
    assertShows(`${code(text)} a`, `${text}a`, 'code_inline');
    assertShows(`${codeBlock(text)}\n\na`, `${text}a`, 'fence');
    assertShows(fileLink(text, at(`a${text}`)), text, 'link');
    const { href } = Object.fromEntries(tokensOf(fileLink('a', at(`a${text}b`)))[1].attrs);
    assert.ok(inked(decodeURIComponent(href)).endsWith(inked(`a${text}b`).replace(/.*[\\/]/, '')), href);
    assertPlain(prose(text));
    const ofProse = /^(paragraph|text|softbreak|code_inline|fence|(bullet|ordered)_list|list_item)$/;
    assert.deepEqual(
      kindsIn(prose(text)).filter((kind) => !ofProse.test(kind)),
      [],
    );
  }));

/** Workspaces with the text in every name, string and description that can hold it. The first names are opened. */
function workspacesWith(text: string) {
  const quoted = JSON.stringify(text);
  const line = text.replace(/[\r\n\\"$]/g, ' ');
  const name = `n${line.replace(/[/>]/g, '').trim()}n`;
  const spec = { type: 'string', description: text, enum: [text], default: text };
  const zephyr = {
    [OVERLAY]: `#include "${name}.dtsi"
      #define SAY(a) a ${line}
      #define WORDS "${line}"
      &pump { mode = WORDS; sensor = <&pump>; pwms = <&pump 1>; x = SAY(1);  };
      &{/pump/drip} { compatible = "acme,drip"; status = ${quoted}; };
      / { b { compatible = ${quoted}; }; c { compatible = "acme,"; }; };`,
    'app/prj.conf': `CONFIG_PUMP="${line}"\nCONFIG_DRIP=y\nCONFIG_`,
    'app/Kconfig': `source "${name}"\nconfig OTHER\n\tdef_bool DRIP`,
    [`app/dts/bindings/${name}.yaml`]: `compatible: acme,pump
include: ["b${name}.yaml", part.yaml]
title: ${quoted}
description: ${quoted}
examples: [${quoted}]
bus: ${quoted}
pwm-cells: [${quoted}]
properties:
  mode: ${JSON.stringify(spec)}
  pwms: { type: phandle-array }
  ${quoted}: { type: int, required: true }
  `,
    'app/src/main.c': `#define DT_DRV_COMPAT acme_pump
      a = DT_PROP(DT_NODELABEL(pump), mode) + DT_INST_PROP(n, mode) + PWM_DT_SPEC_GET(DT_PATH(pump)) + CONFIG_PUMP;`,
    [`app/boards/${name}.dtsi`]: `/ { pump: pump { compatible = "acme,pump"; mode = ${quoted}; #pwm-cells = <1>; drip { }; }; };`,
    [`app/${name}`]: `config PUMP
\tstring "${line}"
\tdefault "${line}"
\thelp
\t  Help ${text.replaceAll('\n', '\n\t  ')}
config DRIP
\tbool "${line}"
\tdepends on PUMP != "${line}"`,
    [`app/dts/bindings/b${name}.yaml`]: `properties: { sensor: { type: phandle, description: ${quoted} } }`,
    'app/dts/bindings/part.yaml': `description: ${quoted}\nproperties: { ${JSON.stringify(`p${text}`)}: { type: int } }`,
    'app/dts/bindings/drip.yaml': `compatible: acme,drip\ndescription: ${quoted}\non-bus: ${quoted}`,
    'app/dts/bindings/vendor-prefixes.txt': `acme\t${line}`,
  };
  const entry = { description: text, enum: [1, text] };
  const linux = {
    [BOARD]: `/dts-v1/;\n/ { a { compatible = "acme,drip"; clocks = <&c 1>; clock-names = ${quoted}; acme,steps = <1 1>;  };
      c: c { compatible = "acme,drip"; #clock-cells = <1>; }; };`,
    [`${BINDINGS}/${name}.yaml`]: `$id: http://devicetree.org/schemas/drip.yaml#
title: ${quoted}
description: ${quoted}
properties:
  compatible:
    const: acme,drip
  clocks: ${JSON.stringify({ items: [entry] })}
  "#clock-cells": ${JSON.stringify(entry)}
  acme,steps: ${JSON.stringify({ $ref: '/schemas/types.yaml#/definitions/uint32-array', items: [entry, entry] })}`,
  };
  return [
    { files: { ...WORKSPACE, ...zephyr }, opened: Object.keys(zephyr).slice(0, 5) },
    { files: { ...SCHEMA_TREE, ...linux }, opened: [BOARD] },
  ];
}

/** By request: all the Markdown in its answers. */
async function markdownFrom({ files, opened }, found: Map<string, Set<string>>) {
  const sitting = new Sitting(new MemoryDisk(files));
  const { ask } = handlersOf(sitting);
  const collect = async (request: string, file: string, params) => {
    const add = (markdown) => found.set(request, (found.get(request) ?? new Set()).add(markdown));
    const answer = await ask(request, file, params);
    if (typeof answer === 'string') add(answer);
    JSON.stringify(answer, (_key, value) => {
      if (value?.kind === 'markdown' || value?.markdown) add(value.markdown ?? value.value);
      return value;
    });
  };
  for (const name of opened) {
    const file = at(name);
    sitting.type(file, files[name]);
    for (const { index } of files[name].matchAll(/(?<!\w)\w|(?<= ) \};|$/g)) {
      const position = sitting.files.read(file).positionAt(index);
      const range = { start: position, end: position };
      for (const request of ['onHover', 'onCompletion', 'onSignatureHelp', 'dtk/explain', 'languages.inlayHint.on'])
        await collect(request, file, { position, range });
    }
    for (const compatible of ['acme,pump', 'acme,drip']) await collect('dtk/bindingPage', file, { compatible });
  }
}

async function expectOnlyText(text: string) {
  const found = new Map<string, Set<string>>();
  for (const workspace of workspacesWith(text)) await markdownFrom(workspace, found);
  for (const [request, all] of found) {
    // Only a binding's page has headings and italics of its own.
    const forbidden =
      request === 'dtk/bindingPage' ? /^(html|image|s_|blockq|table)/ : /^(html|image|s_|blockq|table|em|head)/;
    for (const markdown of all) {
      assertPlain(markdown);
      for (const token of tokensOf(markdown)) {
        const isForeignLink = token.type === 'link_open' && !token.attrGet('href').startsWith('file:');
        if (isForeignLink || forbidden.test(token.type)) assert.fail(`${request} has ${token.type} in:\n${markdown}`);
      }
    }
  }
  return found;
}

test('links, images, HTML and fences stay text in all that the server writes', async () => {
  const found = await expectOnlyText(`${WHOLE}\r\r${WHOLE}\n\`\`\`\n\n${WHOLE}\n=\n`);
  const showing = [...found].filter(([, all]) => [...all].some((markdown) => markdown.includes('(command:x)')));
  // Hints are plain text.
  assert.deepEqual(showing.map(([request]) => request).sort(), [
    'dtk/bindingPage',
    'dtk/explain',
    'onCompletion',
    'onHover',
    'onSignatureHelp',
  ]);
});

test('and so does any mixture of them', () =>
  forAll(1, (random, note) => {
    const text = markup(random) + markup(random);
    note(JSON.stringify(text));
    return expectOnlyText(text);
  }));

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { svgOf } from '../../drawing/svg';
import { PLACE, sample } from './sample';

const MARKUP = '"><x a="&';

test('markup in any text of a topology stays text in the SVG', () => {
  const texts = {
    ...{ name: MARKUP, labels: [MARKUP], aliases: [MARKUP], compatible: [MARKUP], description: MARKUP },
    ...{ address: MARKUP, speed: MARKUP, category: MARKUP },
    problems: [{ severity: 'warning', code: MARKUP, message: MARKUP, place: PLACE }],
  };
  const pin = { name: MARKUP, uses: [{ node: '/soc/bus', kind: 'pinctrl', signal: MARKUP }] };
  const topology = sample(
    {
      '/soc/bus': { ...texts, bus: MARKUP },
      '/soc/bus/device': { ...texts, status: MARKUP },
      '/soc/timer': texts,
      [`/${MARKUP}`]: texts,
    },
    {
      ...{ model: MARKUP, board: `${MARKUP}/${MARKUP}`, shields: [MARKUP], application: MARKUP, broken: MARKUP },
      pins: { ports: [{ pins: [pin] }], connectors: [], undecoded: [] },
    },
  );
  const svg = svgOf(topology);
  const outsideOwnTags = svg.replace(/<\/?(svg|title|g|rect|path|circle|text)( [\w-]+="[^"<>]*")*>/g, '');
  assert.doesNotMatch(outsideOwnTags, /[<>"]/);
  assert.doesNotMatch(svg, /&(?!#\d+;)| a="/);
  assert.ok(svg.includes('data-path="/&#34;&#62;&#60;x a=&#34;&#38;"'));
  assert.ok(svg.includes('>&#34;&#62;&#60;x a=&#34;&#38;</text>'));
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cellsIn, sketchesIn } from '../../server/src/rules/authoring/sketch';

test('a sketch keeps macros, and passes over comments, directives and what strings hold', () => {
  const [bus, device] = sketchesIn(`#include <a.h>
#define LONG(x) \\
  { x; }
&{/soc/i2c@1} {
  #address-cells = <1>; // a { brace
  a: b: part@76 { name = "x; /* y */ {"; flag; /* gone; */
    /delete-property/ old;
    pins = <PIN(1,
            2)>, <&other (A | B)>;
  };
};`);
  assert.deepEqual([bus.name, [...bus.properties]], ['&{/soc/i2c@1}', [['#address-cells', '<1>']]]);
  assert.deepEqual([device.name, device.labels, device.parent], ['part@76', ['a', 'b'], bus]);
  assert.deepEqual([...device.properties.keys()], ['name', 'flag', 'pins']);
  assert.equal(device.properties.get('name'), '"x; /* y */ {"');
  assert.deepEqual(cellsIn(device.properties.get('pins')), ['PIN(1, 2)', '&other', '(A | B)']);
});

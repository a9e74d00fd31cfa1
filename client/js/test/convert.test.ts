import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Code, parseScene } from '../src/index.js';

test('parseScene gives every spelling of proto3 JSON in one form', () => {
  const text = `\uFEFF{"shapes": [{"id": "NaN", "x": "1.5", "outline": 2, "margin": 0}],
    "connectors": [{"id": "c", "fixed_route": [{"x": 1}]}], "options": {"corner_radius": 4}}`;
  assert.deepEqual(parseScene(text), {
    shapes: [{ id: 'NaN', x: 1.5, outline: 'OUTLINE_ELLIPSE', margin: 0 }],
    connectors: [{ id: 'c', fixedRoute: [{ x: 1 }] }],
    options: { cornerRadius: 4 },
  });
});

const FAULTS: [string, RegExp][] = [
  ['{"shapes": [', /not JSON/],
  ['[]', /expected an object/],
  ['{"shape": []}', /unknown field "shape"/],
  ['{"removeShapes": []}', /unknown field "removeShapes"/],
  ['{"shapes": {}}', /shapes must be a list/],
  ['{"shapes": [null]}', /shapes\[0\] needs a string id/],
  ['{"shapes": [{"id": "a"}, {"id": "a"}]}', /shapes\[1\] "a": the id is repeated/],
  ['{"shapes": [{"id": "a", "widht": 1}]}', /shapes\[0\] "a".*widht/],
  ['{"connectors": [{"id": "c", "vias": [{"x": "NaN"}]}]}', /connectors\[0\] "c".*not finite/],
  ['{"options": {"style": "STYLE_WAVY"}}', /options.*STYLE_WAVY/],
  ['{"options": false}', /options/],
];
for (const [text, message] of FAULTS) {
  test(`parseScene names the fault in ${text}`, () => {
    assert.throws(() => parseScene(text), { code: Code.InvalidArgument, message });
  });
}

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { svgPath } from '../src/index.js';

const line = (...pairs: [number, number][]) => pairs.map(([x, y]) => ({ x, y }));
const points = line([0, 0], [100, 0], [100, -100]);
const ROUNDED = 'M0 0L90 0C95.523 0 100 -4.477 100 -10L100 -100';

test("a route is its points, or the router's path where it has one", () => {
  assert.equal(svgPath({ points }), 'M0 0L100 0L100 -100');
  assert.equal(svgPath({ points, path: ROUNDED }, { cornerRadius: 30 }), ROUNDED);
  assert.equal(svgPath({ points: [], jumps: line([0, 0]) }), '');
  assert.equal(svgPath({ points: line([5, 5], [5, 5]), jumps: line([5, 5]) }), 'M5 5L5 5');
});

test('a corner is rounded by no more than half of a segment', () => {
  assert.equal(svgPath({ points }, { cornerRadius: 10 }), ROUNDED);
  const step = svgPath({ points: line([0, 0], [50, 0], [50, 8], [99, 8]) }, { cornerRadius: 10 });
  assert.match(step, /^M0 0L46 0C[^CL]* 50 4C[^CL]* 54 8L99 8$/);
});

test('jumps become hops, on plain routes and between rounded corners', () => {
  const jumps = line([100, -50], [30, 0]);
  const [level, upright] = ['L26 0A4 4 0 0 1 34 0', 'L100 -46A4 4 0 0 0 100 -54'];
  assert.equal(svgPath({ points, jumps }), `M0 0${level}L100 0${upright}L100 -100`);
  assert.equal(
    svgPath({ points, jumps, path: ROUNDED }),
    `M0 0${level}L90 0C95.523 0 100 -4.477 100 -10${upright}L100 -100`,
  );
  assert.equal(svgPath({ points, jumps }, { jumpRadius: 0 }), svgPath({ points }));
});

test('close jumps share a hop, and one at an end is cut short', () => {
  const jumps = line([30, 0], [36, 0], [100, -99]);
  assert.equal(
    svgPath({ points, jumps }),
    'M0 0L26 0A7 4 0 0 1 40 0L100 0L100 -95A2.5 2.5 0 0 0 100 -100L100 -100',
  );
});

test('a jump on a curve flattens only the piece that it is on', () => {
  const path = 'M0 0C50 0 50 100 100 100C150 100 150 0 200 0';
  const data = svgPath({ points: [], path, jumps: line([50, 50]) });
  assert.match(data, /^M0 0(L[^LAC]+)+A[^LAC]+(L[^LAC]+)*L100 100C150 100 150 0 200 0$/);
  const [x = 0, y = 0] = /([\d.]+) ([\d.]+)A/.exec(data)?.slice(1).map(Number) ?? [];
  assert(Math.abs(Math.hypot(x - 50, y - 50) - 4) < 0.05);
});

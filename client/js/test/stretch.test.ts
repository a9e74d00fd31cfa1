import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkScene } from '../src/convert.js';
import type { Connector, Options, Route, Shape } from '../src/index.js';
import { shiftsOf, stretched } from '../src/stretch.js';

const line = (...pairs: [number, number][]) => pairs.map(([x, y]) => ({ x, y }));
const box = (id: string, x: number, y: number) => ({ id, x, y, width: 100, height: 60 });
const [A, B] = [box('a', 0, 0), box('b', 300, 0)];
const AB = { id: 'ab', source: { shape: 'a' }, target: { shape: 'b' } };
const STRAIGHT: Route = {
  connector: 'ab',
  points: line([100, 30], [300, 30]),
  path: '',
  sourceHeading: 'HEADING_RIGHT',
  targetHeading: 'HEADING_LEFT',
  labels: [],
  jumps: [],
  outcome: 'OUTCOME_CLEAR',
  problem: '',
};

function held(shapes: Shape[], connector: Connector, options?: Options) {
  const scene = checkScene({ shapes, connectors: [connector], options });
  const byId = <T extends { id: string }>(all: T[]) => new Map(all.map((its) => [its.id, its]));
  return { ...scene, shapes: byId(scene.shapes), connectors: byId(scene.connectors) };
}

/** The route between A and B, once the scene is as given. */
function after(
  some: Partial<Route>,
  shapes: Shape[],
  connector: Connector = AB,
  options?: Options,
) {
  const [route, now] = [{ ...STRAIGHT, ...some }, held(shapes, connector, options)];
  const shifts = shiftsOf(route, held([A, B], AB), now);
  return shifts && stretched(route, shifts, now);
}

test('a level line gains a step, with round corners if the scene has them', () => {
  const route = after({ labels: line([200, 30]) }, [A, box('b', 300, 40)], AB, { cornerRadius: 5 });
  assert.deepEqual(route?.points, line([100, 30], [200, 30], [200, 70], [300, 70]));
  assert.match(route.path, /^M100 30L195 30C.*L300 70$/);
  assert.deepEqual(route.labels, line([200, 50]));
});

test('ends follow a resize, a turn, a new anchor and a free point', () => {
  const ends = (shapes: Shape[], connector: Connector = AB) => {
    const points = after({}, shapes, connector, { style: 'STYLE_STRAIGHT' })?.points ?? [];
    return points.map(({ x, y }) => [Math.round(x), Math.round(y)]).flat();
  };
  assert.deepEqual(ends([{ ...A, width: 150, height: 100 }, B]), [150, 50, 300, 30]);
  assert.deepEqual(ends([{ ...A, rotation: 90 }, B]), [50, 80, 300, 30]);
  const moved = { ...AB, source: { point: { x: 9 } }, target: { shape: 'b', anchor: { y: 1 } } };
  assert.deepEqual(ends([A, B], moved), [9, 0, 300, 60]);
});

test('octilinear segments keep their slopes', () => {
  const points = line([100, 10], [150, 10], [190, 50], [300, 50]);
  const route = after({ points }, [A, box('b', 310, 20)], AB, { style: 'STYLE_OCTILINEAR' });
  assert.deepEqual(
    route?.points.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) })),
    line([100, 10], [150, 10], [210, 70], [310, 70]),
  );
});

test('a curve keeps the directions of its ends', () => {
  const path = 'M100 30C150 30 250 30 300 30';
  const route = after({ path }, [A, box('b', 300, 80)], AB, { style: 'STYLE_CURVED' });
  assert.equal(route?.path, 'M100 30C150 30 250 110 300 110');
  assert.deepEqual(route.points.at(-1), { x: 300, y: 110 });
});

test('nothing is stretched if no end moved, or the route is fixed or invalid', () => {
  const moved = [A, box('b', 0, 300)];
  assert.equal(after({}, [A, { ...B, passable: true }]), undefined);
  assert.equal(after({}, moved, { ...AB, fixedRoute: STRAIGHT.points }), undefined);
  assert.equal(after({ points: [] }, moved), undefined);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Change, Shape } from '@elbow/client';
import { BoxIndex } from '../src/model/box_index.js';
import { Diagram } from '../src/model/diagram.js';
import * as edits from '../src/model/edits.js';
import * as g from '../src/model/geometry.js';
import { History } from '../src/model/history.js';
import { seededPicker } from '../src/samples.js';

const square = (id: string, x: number, y: number, side = 100): Shape => ({
  id,
  x,
  y,
  width: side,
  height: side,
});
const arrow = (id: string, from: string, to: string) => ({
  id,
  source: { shape: from },
  target: { shape: to },
});
const line = (...points: [number, number][]) => points.map(([x, y]) => ({ x, y }));
const sortedIds = (items: { id: string }[]) => items.map(({ id }) => id).sort();

function diagramOf(scene: Change): Diagram {
  const diagram = new Diagram();
  diagram.apply(scene);
  return diagram;
}

test('the index finds what a scan finds, after small updates and large', () => {
  const pick = seededPicker(1);
  const someBox = () => g.boxAround({ x: pick(1000), y: pick(1000) }, pick(60));
  const index = new BoxIndex<g.Box & { id: string }>();
  const plain = new Map<string, g.Box & { id: string }>();
  for (const count of [3000, 1, 5, 2500, 40, 2]) {
    const someIds = () => [...new Set(Array.from({ length: count }, () => String(pick(3000))))];
    const [remove, put] = [someIds(), someIds().map((id) => ({ id, ...someBox() }))];
    index.update(remove, put);
    for (const id of remove) plain.delete(id);
    for (const item of put) plain.set(item.id, item);
    for (const query of [someBox(), g.boxAround({ x: 0, y: 0 }, 2000)]) {
      const expected = [...plain.values()].filter(
        (item) => !g.isEmpty(g.intersection(item, query)),
      );
      assert.deepEqual(new Set(index.touching(query)), new Set(expected));
    }
  }
});

test('undo and redo pass through every state of a random history', () => {
  const pick = seededPicker(2);
  const [shape, connector] = [() => `s${pick(5)}`, () => `c${pick(5)}`];
  const diagram = new Diagram();
  const history = new History((change) => diagram.apply(change));
  const state = () => {
    const naming = [...diagram.connectors.values()].filter((c) =>
      [c.source?.shape, c.target?.shape].includes('s0'),
    );
    assert.deepEqual(sortedIds(diagram.connectorsOf(['s0'])), sortedIds(naming));
    return [new Map(diagram.shapes), new Map(diagram.connectors), diagram.options];
  };
  const states = [state()];
  for (let step = 0; step < 60; step++) {
    for (let frames = 1 + pick(3); frames > 0; frames--) {
      history.extend({
        removeShapes: [shape()],
        removeConnectors: [connector()],
        shapes: [square(shape(), pick(500), pick(500))],
        connectors: [arrow(connector(), shape(), shape())],
        options: pick(3) ? undefined : { margin: pick(20) },
      });
    }
    if (pick(5) === 0) {
      history.cancel();
    } else {
      history.commit();
      states.push(state());
    }
  }
  for (const expected of states.toReversed()) {
    assert.deepEqual(state(), expected);
    history.undo();
  }
  for (const expected of states) {
    assert.deepEqual(state(), expected);
    history.redo();
  }
});

test('a container moves with its children and their pins, but not with a badge on its wall', () => {
  const parent = square('parent', 0, 0, 400);
  const diagram = diagramOf({
    shapes: [parent, square('a', 20, 20), square('pokes out', 310, 200), square('badge', -45, 200)],
    connectors: [
      { ...arrow('inner', 'a', 'pokes out'), vias: [{ x: 200 }] },
      { ...arrow('outer', 'a', 'badge'), vias: [{ x: 5 }] },
    ],
  });
  const { shapes = [], connectors = [] } = edits.mover(diagram, [parent], true)({ x: 7, y: 9 });
  assert.deepEqual(sortedIds([...shapes]), ['a', 'parent', 'pokes out']);
  assert.deepEqual(
    connectors.map(({ id, vias }) => [id, vias]),
    [['inner', [{ x: 207 }]]],
  );
});

test('resizing a turned shape, or one of negative size, keeps the opposite corner still', () => {
  for (const shape of [{ ...square('a', 0, 0), rotation: 30 }, square('a', 100, 100, -100)]) {
    const to = g.atAnchor(shape, { x: 1.5, y: -0.2 });
    const after = edits.resized(shape, { x: 1, y: 0 }, to);
    assert.deepEqual([after.width, after.height], [150, 120]);
    const opposite = { x: 0, y: 1 };
    assert(g.distance(g.atAnchor(shape, opposite), g.atAnchor(after, opposite)) < 1e-9);
  }
});

test('a dropped end is placed, pinned or free', () => {
  const diagram = diagramOf({
    shapes: [square('a', 0, 0), { ...square('d', 200, 0), outline: 'OUTLINE_DIAMOND' }],
  });
  const dropAt = (x: number, y: number) => edits.endAt(diagram, { x, y }, 8);
  assert.deepEqual(dropAt(50, 30), { shape: 'a' });
  assert.deepEqual(dropAt(20, 104), { shape: 'a', anchor: { x: 0.2, y: 1 } });
  assert.deepEqual(dropAt(97, 54), { shape: 'a', anchor: { x: 1, y: 0.5 } });
  assert.deepEqual(dropAt(277, 77), { shape: 'd', anchor: { x: 0.75, y: 0.75 } });
  assert.deepEqual(dropAt(202, 2), { point: { x: 202, y: 2 } });
});

test('a new pin takes its place in the order of the route', () => {
  const route = line([0, 0], [50, 0], [50, 80], [120, 80], [120, 200]);
  const [first, last] = [{ x: 50 }, { x: 120, y: 150 }];
  const grip = (x: number, y: number, bySegment: boolean) =>
    edits.gripAt({ id: 'c', vias: [first, last] }, route, { x, y }, bySegment);
  assert.deepEqual(grip(20, 1, true), { vias: [{ y: 0 }, first, last], index: 0 });
  assert.deepEqual(grip(51, 40, true), { vias: [first, last], index: 0 });
  assert.deepEqual(grip(90, 80, true), { vias: [first, { y: 80 }, last], index: 1 });
  assert.equal(grip(120, 120, false).index, 1);
  assert.equal(grip(120, 180, false).index, 2);
});

// The WebAssembly build beside the real server: the same bits, and the same refusals.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Canvas, connect, ConnectError, route } from '@elbow/client';
import type { Scene } from '@elbow/client';
import { local } from '@elbow/wasm';
import { SceneSchema } from '../../js/src/gen/elbow/v1/router_pb.js';
import { TestServer } from '../../js/test/server.js';
import { Scenes, STYLES } from './scenes.js';

const SEEDS = Array.from({ length: Number(process.env.ELBOW_SEEDS ?? 8) }, (_, i) => i + 1);
const EDITS = 8;

const server = await TestServer.start();
after(() => server.kill());
const [native, wasm] = [connect(server.grpcUrl), await local()];

const seedOf = (style: (typeof STYLES)[number], seed: number) => 5 * seed + STYLES.indexOf(style);

for (const style of STYLES) {
  test(`${style}: routes are bit-identical, whole and after edits`, async () => {
    for (const seed of SEEDS) {
      const scenes = new Scenes(seedOf(style, seed));
      // Current routes that the router drew itself take other paths through it than random ones.
      const options = { keepRoutes: seed % 4 === 0 };
      const [theirs, ours] = [new Canvas(native, options), new Canvas(wasm, options)];
      for (let step = 0; step <= EDITS; step++) {
        const change = step === 0 ? scenes.scene(style) : scenes.change(style);
        await Promise.all([theirs.update(change), ours.update(change)]);
        assert(ours.routes.size > 20);
        assert.deepEqual(ours.routes, theirs.routes, `seed ${seed}, step ${step}`);
      }
      ours.close();
    }
  });
}

test('those scenes set every field that a scene has', () => {
  const unset = new Set<string>();
  const list = (fields: typeof SceneSchema.fields) => {
    for (const field of fields) {
      unset.add(field.toString());
      if (field.message) list(field.message.fields);
    }
  };
  const strike = (fields: typeof SceneSchema.fields, value: Record<string, unknown>) => {
    for (const field of fields) {
      if (value[field.jsonName] === undefined) continue;
      unset.delete(field.toString());
      for (const part of [value[field.jsonName]].flat()) {
        if (field.message) strike(field.message.fields, part as Record<string, unknown>);
      }
    }
  };
  list(SceneSchema.fields);
  for (const style of STYLES) {
    for (const seed of SEEDS)
      strike(SceneSchema.fields, new Scenes(seedOf(style, seed)).scene(style));
  }
  assert.deepEqual([...unset], []);
});

const points = (count: number) => Array.from({ length: count }, (_, x) => ({ x, y: x % 2 }));
const REFUSED: Record<string, Scene> = {
  'a number out of range': { shapes: [{ id: 'é"\n', x: 1.5e9 }] },
  'a negative margin': { options: { margin: -0.125 } },
  'a long id': { shapes: [{ id: 'x'.repeat(257) }] },
  'too many vias': { connectors: [{ id: 'c', vias: points(257) }] },
  'too long a fixed route': { connectors: [{ id: 'c', fixedRoute: points(4097) }] },
  'too long a current route': { connectors: [{ id: 'c', currentRoute: points(4097) }] },
  'a polygon of two corners': {
    shapes: [{ id: 's', outline: 'OUTLINE_POLYGON', polygon: points(2) }],
  },
};
for (const [name, scene] of Object.entries(REFUSED)) {
  test(`${name} is refused in the same words`, async () => {
    const [theirs, ours] = await Promise.all(
      [native, wasm].map((connection) =>
        route(connection, scene).then(
          () => assert.fail('it was routed'),
          (error: unknown) => ConnectError.from(error).message,
        ),
      ),
    );
    assert.equal(ours, theirs);
  });
}

// Canvas against a scripted service, where the order of events is the test's to choose.

import assert from 'node:assert/strict';
import { EventEmitter, on } from 'node:events';
import { test } from 'node:test';
import type { MessageInitShape } from '@bufbuild/protobuf';
import { createRouterTransport } from '@connectrpc/connect';
import { RouterService } from '../src/gen/elbow/v1/router_pb.js';
import type { RouteRequest, RouteResponseSchema } from '../src/gen/elbow/v1/router_pb.js';
import { Canvas, Code, ConnectError } from '../src/index.js';
import type {
  CanvasOptions,
  Change,
  ConnectionOptions,
  Point,
  Route,
  Update,
} from '../src/index.js';

type Step = MessageInitShape<typeof RouteResponseSchema> | Code;

interface Call {
  request: RouteRequest;
  headers: Headers;
  reply: (...steps: Step[]) => void;
}

function scripted(options: CanvasOptions = {}, connection: ConnectionOptions = {}) {
  const events = new EventEmitter();
  const calls = on(events, 'call');
  const transport = createRouterTransport((router) => {
    router.service(RouterService, {
      async *route(request, { requestHeader: headers }) {
        const steps = await new Promise<Step[]>((resolve) => {
          events.emit('call', { request, headers, reply: (...given: Step[]) => resolve(given) });
        });
        for (const step of steps) {
          if (typeof step === 'number') throw new ConnectError('scripted', step);
          yield step;
        }
      },
    });
  });
  const canvas = new Canvas({ ...connection, transport }, options);
  const nextCall = async () => ((await calls.next()).value as [Call])[0];
  return { canvas, nextCall };
}

/** A canvas whose connectors p and q have been routed as scene "h1". */
async function opened(options?: CanvasOptions, connection?: ConnectionOptions) {
  const { canvas, nextCall } = scripted(options, connection);
  const first = canvas.update({
    shapes: [at('a', 0), at('b', 0)],
    connectors: [{ id: 'p' }, { id: 'q' }],
  });
  (await nextCall()).reply(answer('h1', { p: 1, q: 1 }));
  await first;
  return { canvas, nextCall };
}

const at = (id: string, x: number) => ({ id, x });
const ids = (routes: Route[]) => routes.map((route) => route.connector);
const places = (shapes: { id: string; x: number }[]) => shapes.map(({ id, x }) => at(id, x));

function answer(sceneHash: string, routes: Record<string, number> = {}) {
  const list = Object.entries(routes).map(([connector, x]) => ({ connector, points: [{ x }] }));
  return { routes: list, summary: { sceneHash } };
}

function editOf({ request: { input } }: Call) {
  assert(input.case === 'edit');
  return input.value;
}

function sceneOf({ request: { input } }: Call) {
  assert(input.case === 'scene');
  return input.value;
}

test('sends only what changed, and reports only what the server rerouted', async () => {
  const { canvas, nextCall } = await opened();
  const done = canvas.update({ shapes: [at('a', 5)], removeConnectors: ['q', 'unknown'] });
  const call = await nextCall();
  const edit = editOf(call);
  assert.deepEqual(
    [
      edit.baseHash,
      places(edit.putShapes),
      edit.putConnectors,
      edit.removeConnectors,
      edit.options,
    ],
    ['h1', [at('a', 5)], [], ['q'], undefined],
  );
  call.reply(answer('h2', { p: 2 }));
  const { changed, removed, wholeScene } = await done;
  assert.deepEqual([ids(changed), removed, wholeScene], [['p'], ['q'], false]);
  assert.deepEqual([...canvas.routes.values()], changed);
  assert.deepEqual(changed[0]?.points, [{ x: 2, y: 0 }]);
});

test('folds the frames that arrive while one is in flight', async () => {
  const updates: Update[] = [];
  const { canvas, nextCall } = await opened({ onUpdate: (update) => updates.push(update) });
  void canvas.update({ shapes: [at('a', 1)] });
  const inFlight = await nextCall();
  const folded = [
    canvas.update({ shapes: [at('a', 2), at('b', 2)], removeConnectors: ['p'] }),
    canvas.update({ shapes: [at('a', 3)], removeShapes: ['b'], options: { margin: 0 } }),
    canvas.update({ connectors: [{ id: 'p' }] }),
  ];
  inFlight.reply(answer('h2'));
  const call = await nextCall();
  const edit = editOf(call);
  assert.deepEqual(
    [
      edit.baseHash,
      places(edit.putShapes),
      edit.removeShapes,
      edit.removeConnectors,
      edit.options?.margin,
    ],
    ['h2', [at('a', 3)], ['b'], [], 0],
  );
  call.reply(answer('h3'));
  assert.deepEqual(new Set(await Promise.all(folded)), new Set([updates[2]]));
  assert.equal(updates.length, 3);
});

test('on NOT_FOUND resends the newest scene, and still reports only differences', async () => {
  const { canvas, nextCall } = await opened();
  const first = canvas.update({ shapes: [at('a', 1)], connectors: [{ id: 'r' }] });
  const refused = await nextCall();
  const second = canvas.update({ shapes: [at('a', 2)], removeConnectors: ['q'] });
  refused.reply(Code.NotFound);
  const call = await nextCall();
  assert.deepEqual(places(sceneOf(call).shapes), [at('a', 2), at('b', 0)]);
  call.reply(answer('h2', { p: 1, r: 1 }));
  const update = await first;
  assert.deepEqual([ids(update.changed), update.removed, update.wholeScene], [['r'], ['q'], true]);
  assert.equal(await second, update);
});

test('NOT_FOUND for a whole scene is an error, not a loop', async () => {
  const { canvas, nextCall } = scripted();
  const done = canvas.update({});
  (await nextCall()).reply(Code.NotFound);
  await assert.rejects(done, { code: Code.NotFound });
});

test('retries a stream that broke or ended early, and keeps none of its routes', async () => {
  let retries = 0;
  const { canvas, nextCall } = await opened({ onRetry: () => retries++ });
  const done = canvas.update({ shapes: [at('a', 1)] });
  const { routes } = answer('', { q: 9 });
  (await nextCall()).reply({ routes }, Code.Unavailable);
  (await nextCall()).reply({ routes });
  (await nextCall()).reply(answer('h2', { p: 2 }));
  assert.deepEqual(ids((await done).changed), ['p']);
  assert.equal(canvas.routes.get('q')?.points[0]?.x, 1);
  assert.equal(retries, 2);
});

for (const code of [Code.Unavailable, Code.InvalidArgument]) {
  test(`a change that failed as ${Code[code]} goes with the next one`, async () => {
    const { canvas, nextCall } = await opened({}, { retryForMs: 0 });
    const failed = canvas.update({ shapes: [at('a', 1)], options: { stub: 3 } });
    (await nextCall()).reply(code);
    await assert.rejects(failed, { code });
    const done = canvas.update({ shapes: [at('b', 1)] });
    const call = await nextCall();
    assert.deepEqual(places(editOf(call).putShapes), [at('a', 1), at('b', 1)]);
    assert.equal(editOf(call).options?.stub, 3);
    call.reply(answer('h2'));
    await done;
  });
}

test('a malformed change has no effect, and objects are copied when given', async () => {
  const { canvas, nextCall } = await opened();
  await assert.rejects(
    canvas.update({ shapes: [at('b', 7), at('a', NaN)] }),
    /shapes\[1\] "a".*NaN/,
  );
  const shape = { ...at('a', 1), rotation: undefined };
  const done = canvas.update({ shapes: [shape] });
  shape.x = 99;
  const call = await nextCall();
  assert.deepEqual(places(editOf(call).putShapes), [at('a', 1)]);
  call.reply(answer('h2'));
  await done;
});

test('provisional routes go to onPreview alone', async () => {
  const previews: string[][] = [];
  const { canvas, nextCall } = scripted({ onPreview: (routes) => previews.push(ids(routes)) });
  const done = canvas.update({ connectors: [{ id: 'p' }] });
  const call = await nextCall();
  assert(call.request.preview);
  call.reply({ routes: [{ connector: 'p', provisional: true }] }, answer('h1', { p: 1 }));
  assert.deepEqual([ids((await done).changed), previews], [['p'], [['p']]]);
});

test('a listener that throws fails its update, not the canvas', async () => {
  const onUpdate = ({ changed }: Update) => assert.notEqual(changed.length, 1, 'from the listener');
  const { canvas, nextCall } = await opened({ onUpdate });
  const failed = canvas.update({});
  (await nextCall()).reply(answer('h2', { p: 2 }));
  await assert.rejects(failed, /from the listener/);
  const done = canvas.update({});
  const call = await nextCall();
  assert.equal(editOf(call).baseHash, 'h2');
  call.reply(answer('h3'));
  await done;
});

test('sends the token, and any canvas id as a valid header', async () => {
  const { canvas, nextCall } = scripted({ id: 'plan 設計\n' }, { token: 'secret' });
  const done = canvas.update({});
  const { headers, reply } = await nextCall();
  assert.equal(headers.get('x-canvas-id'), 'plan%20%E8%A8%AD%E8%A8%88%0A');
  assert.equal(headers.get('authorization'), 'Bearer secret');
  reply(answer('h1'));
  await done;
});

test('close ends the retries, and rejects waiting and later updates', async () => {
  const { canvas, nextCall } = await opened(
    { onRetry: () => canvas.close() },
    { retryForMs: Infinity },
  );
  const inFlight = canvas.update({});
  const call = await nextCall();
  const waiting = canvas.update({});
  call.reply(Code.Unavailable);
  const canceled = { code: Code.Canceled };
  await Promise.all([inFlight, waiting].map((update) => assert.rejects(update, canceled)));
  await assert.rejects(canvas.update({}), canceled);
});

test('set sends only what differs, even in objects that were altered in place', async () => {
  const { canvas, nextCall } = await opened();
  const scene = {
    shapes: [at('a', 0), { ...at('b', 0), y: undefined }],
    connectors: [{ id: 'p' }],
  };
  const sent = async (done: Promise<Update>) => {
    const call = await nextCall();
    call.reply(answer('h'));
    await done;
    const { putShapes, putConnectors, removeShapes, removeConnectors, options } = editOf(call);
    return [places(putShapes), putConnectors.length, removeShapes, removeConnectors, !!options];
  };
  assert.deepEqual(await sent(canvas.set(scene)), [[], 0, [], ['q'], false]);
  Object.assign(scene.shapes[0] ?? {}, { x: 7 });
  const options = { margin: 3 };
  assert.deepEqual(await sent(canvas.set({ ...scene, options })), [[at('a', 7)], 0, [], [], true]);
  assert.deepEqual(await sent(canvas.set({ ...scene, options })), [[], 0, [], [], false]);
  assert.deepEqual(await sent(canvas.set({})), [[], 0, ['a', 'b'], ['p'], true]);
  await assert.rejects(canvas.set({ shapes: [at('a', NaN)] }), { code: Code.InvalidArgument });
  assert.throws(() => canvas.setSync({}), { code: Code.FailedPrecondition });
});

const line = (...pairs: [number, number][]) => pairs.map(([x, y]) => ({ x, y }));
const box = (id: string, x: number, y: number) => ({ id, x, y, width: 100, height: 60 });
const AB = { id: 'ab', source: { shape: 'a' }, target: { shape: 'b' } };
const zTo = (x: number, y: number) => line([100, 30], [200, 30], [200, y], [x, y]);
const routed = (points: Point[], kept = false) => ({
  routes: [{ connector: 'ab', points, kept }],
  summary: { sceneHash: 'h' },
});

/** A canvas with a Z from a to b, whose left side's middle is at (300, 130). */
async function withZ(options: CanvasOptions) {
  const { canvas, nextCall } = scripted(options);
  const first = canvas.update({ shapes: [box('a', 0, 0), box('b', 300, 100)], connectors: [AB] });
  (await nextCall()).reply(routed(zTo(300, 130)));
  await first;
  return { canvas, nextCall };
}

test('onDraw keeps ends on their shapes before an answer, and after a stale one', async () => {
  let drawn: Point[] | undefined;
  const { canvas, nextCall } = await withZ({ onDraw: ([route]) => (drawn = route?.points) });
  const stale = canvas.update({ shapes: [box('b', 320, 110)] });
  assert.deepEqual(drawn, zTo(320, 140));
  assert.deepEqual(canvas.routes.get('ab')?.points, zTo(300, 130));

  const call = await nextCall();
  const newest = canvas.update({ shapes: [box('b', 350, 200)] });
  call.reply(routed(line([50, 60], [50, 140], [320, 140])));
  await stale;
  assert.deepEqual(drawn, line([50, 60], [50, 230], [350, 230]));

  // An answer that changes nothing still ends the stretching.
  (await nextCall()).reply(answer('h'));
  await newest;
  assert.deepEqual(drawn, line([50, 60], [50, 140], [320, 140]));
});

test('keepRoutes sends a route back once, moves its ends, and lets go when it must', async () => {
  const { canvas, nextCall } = await withZ({ keepRoutes: true });
  const sent = async (change: Change, reply = zTo(300, 130), kept = true) => {
    const done = canvas.update(change);
    const call = await nextCall();
    call.reply(routed(reply, kept));
    await done;
    return editOf(call).putConnectors[0]?.currentRoute.map(({ x, y }) => ({ x, y }));
  };
  const bystander = { shapes: [box('c', 0, 500)] };
  assert.deepEqual(await sent(bystander), zTo(300, 130));
  assert.equal(await sent(bystander), undefined);
  assert.deepEqual(await sent({ shapes: [box('b', 290, 104)] }, zTo(290, 134)), zTo(290, 134));
  assert.deepEqual(await sent({ connectors: [AB] }, zTo(290, 134)), zTo(290, 134));

  // The last segment would be too short for a head.
  assert.deepEqual(await sent({ shapes: [box('b', 210, 104)] }, zTo(210, 134), false), []);
  assert.deepEqual(await sent({ options: { margin: 5 } }, zTo(210, 134), false), []);
  assert.deepEqual(await sent(bystander, zTo(210, 134)), zTo(210, 134));
  assert.deepEqual(await sent({ connectors: [{ ...AB, style: 'STYLE_CURVED' }] }), []);

  const currentRoute = line([1, 2], [3, 4]);
  assert.deepEqual(
    await sent({ connectors: [{ ...AB, currentRoute }] }, zTo(210, 134), false),
    currentRoute,
  );
  assert.deepEqual(await sent(bystander), zTo(210, 134));
});

test('keepRoutes: a curve that is only kept has not changed', async () => {
  const { canvas, nextCall } = await withZ({ keepRoutes: true });
  const changedBy = async (path: string, kept: boolean) => {
    const done = canvas.update({});
    const { routes, summary } = routed(zTo(300, 130), kept);
    (await nextCall()).reply({ routes: routes.map((route) => ({ ...route, path })), summary });
    return ids((await done).changed);
  };
  const curve = 'M100 30C200 30 200 130 300 130';
  assert.deepEqual(await changedBy(curve, false), ['ab']);
  assert.deepEqual(await changedBy('M100 30L200 30L200 130L300 130', true), []);
  assert.deepEqual([canvas.routes.get('ab')?.path, canvas.routes.get('ab')?.kept], [curve, true]);
});

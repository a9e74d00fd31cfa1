import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { Canvas, Code, route } from '@elbow/client';
import type { Route } from '@elbow/client';
import { local } from '@elbow/wasm';
import { build } from 'esbuild';
import { board } from './scenes.js';

const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
const box = (id: string, x: number, y: number) => ({ id, x, y, width: 100, height: 60 });
const PAIR = {
  shapes: [box('a', 0, 0), box('b', 300, 0)],
  connectors: [{ id: 'ab', source: { shape: 'a' }, target: { shape: 'b' } }],
};
const endOf = (canvas: Canvas) => canvas.routes.get('ab')?.points.at(-1);

test('a synchronous update has its routes at once, and takes waiting changes along', async () => {
  const canvas = new Canvas(await local());
  const waiting = canvas.update(PAIR);
  assert.equal(canvas.updateSync({ shapes: [box('b', 400, 0)] }).changed.length, 1);
  assert.deepEqual(endOf(canvas), { x: 400, y: 30 });
  await waiting;
  assert.equal(canvas.setSync({ ...PAIR }).wholeScene, false);
  assert.deepEqual(endOf(canvas), { x: 300, y: 30 });
  assert.throws(() => canvas.updateSync({ options: { margin: -1 } }), {
    code: Code.InvalidArgument,
  });
  assert.deepEqual(canvas.setSync({}).removed, ['ab']);
});

test('with keepRoutes, a straight line holds while its end can slide along a side', async () => {
  const canvas = new Canvas(await local(), { keepRoutes: true });
  canvas.updateSync(PAIR);
  for (let y = 2; y <= 24; y += 2) {
    canvas.updateSync({ shapes: [box('b', 300 + y, y)] });
    assert.deepEqual(endOf(canvas), { x: 300 + y, y: 30 });
  }
  canvas.updateSync({ shapes: [box('b', 330, 40)] });
  assert((endOf(canvas)?.y ?? 0) >= 40);
});

test('a worker gives the same routes, with previews, and no synchronous update', async () => {
  const connection = await local({ worker: true });
  const previews: Route[] = [];
  const canvas = new Canvas(connection, { onPreview: (routes) => previews.push(...routes) });
  const here = new Canvas(await local());
  here.updateSync(board(50));
  await canvas.update(board(50));
  assert.deepEqual(canvas.routes, here.routes);
  assert(previews.length > 0);
  assert.throws(() => canvas.updateSync({}), { code: Code.FailedPrecondition });

  const cut = canvas.update(board(40));
  connection.close();
  await assert.rejects(cut, { code: Code.Canceled });
});

for (const worker of [false, true]) {
  const where = worker ? 'in a worker' : 'on this thread';

  test(`${where}: running out of memory is an error, and every canvas carries on`, async () => {
    const connection = await local({ worker, memoryMb: 6 });
    const [small, large] = [new Canvas(connection), new Canvas(connection)];
    await small.update(PAIR);
    await assert.rejects(large.update(board(100)), {
      code: Code.ResourceExhausted,
      message: /out of memory.*memoryMb is 6/,
    });
    assert((await small.update({ shapes: [box('b', 400, 0)] })).wholeScene);
    assert.deepEqual(endOf(small), { x: 400, y: 30 });
    await large.set(PAIR);
    assert.deepEqual(endOf(large), { x: 300, y: 30 });
  });

  test(`${where}: edits, closed canvases and single calls leave nothing behind`, async () => {
    const connection = await local({ worker, memoryMb: 8 });
    const scene = board(12);
    const dragged = new Canvas(connection);
    await dragged.update(scene);
    // Each round would hold on to over half a megabyte.
    for (let round = 0; round < 30; round++) {
      await route(connection, scene);
      const [closed, abandoned] = [new Canvas(connection), new Canvas(connection)];
      const cut = abandoned.update(scene).catch(() => undefined);
      await closed.update(scene).finally(() => closed.close());
      abandoned.close();
      await cut;
      assert.equal((await dragged.update({ options: { margin: round } })).wholeScene, false);
    }
  });

  test(`${where}: a call past its deadline fails, and the next is answered`, async () => {
    const connection = await local({ worker, timeoutMs: 1 });
    await assert.rejects(route(connection, board(100)), { code: Code.DeadlineExceeded });
    assert.deepEqual(await route(connection, {}), []);
  });
}

test('memoryMb is checked', async () => {
  for (const memoryMb of [0, 7.5, 5000, NaN]) await assert.rejects(local({ memoryMb }), RangeError);
});

test("the manual's example runs, and a process with an idle worker ends", async () => {
  const manual = await readFile(new URL('../../../docs/wasm.md', import.meta.url), 'utf8');
  const example = /```js\n(.*?)```/s.exec(manual)?.[1] ?? '';
  const script = `${example}await new Canvas(await local({ worker: true })).update({});`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '--eval', script],
    { cwd: PACKAGE },
  );
  assert.match(stdout, /^M100 30L300 30\n/);
});

test('it adds at most 250 kB, gzipped, to a page', async (t) => {
  const { outputFiles } = await build({
    stdin: { contents: "export * from '@elbow/wasm'", resolveDir: PACKAGE },
    external: ['@elbow/client'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const bytes = gzipSync(outputFiles[0]?.contents ?? '').length;
  t.diagnostic(`${bytes} bytes`);
  assert(bytes > 50_000 && bytes <= 250_000, `${bytes} bytes`);
});

// How the Node client meets a server that is going away.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http2';
import type { ServerHttp2Stream } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { test } from 'node:test';
import type { TestContext } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Code, connect, route } from '../src/node.js';

const GRPC = { ':status': 200, 'content-type': 'application/grpc' };
// A frame that holds a RouteResponse with an empty summary.
const LAST_BATCH = Uint8Array.of(0, 0, 0, 0, 2, 0x12, 0);

/** Gives the first call to `first`, and answers the others. */
async function serve(t: TestContext, first: (stream: ServerHttp2Stream) => void) {
  let calls = 0;
  const server = createServer();
  server.on('session', (session) => t.after(() => session.destroy()));
  server.on('stream', (stream) => {
    stream.on('error', () => undefined).resume();
    if (calls++ === 0) {
      first(stream);
      return;
    }
    stream.respond(GRPC, { waitForTrailers: true });
    stream.on('wantTrailers', () => stream.sendTrailers({ 'grpc-status': '0' })).end(LAST_BATCH);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

const failWith = (code: Code) => (stream: ServerHttp2Stream) =>
  stream.respond({ ...GRPC, 'grpc-status': code }, { endStream: true });

test('a call that the server cancels is retried', async (t) => {
  const { url } = await serve(t, failWith(Code.Canceled));
  assert.deepEqual(await route(connect(url), {}), []);
});

test('a call that the server refuses is not', async (t) => {
  const { url } = await serve(t, failWith(Code.Unauthenticated));
  await assert.rejects(route(connect(url), {}), { code: Code.Unauthenticated });
});

test('a server that is silent during a call is pinged', async (t) => {
  const { server, url } = await serve(t, () => undefined);
  const pings: Buffer[] = [];
  server.on('session', (session) => session.on('ping', (data: Buffer) => pings.push(data)));
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const stop = new AbortController();
  const call = route(connect(url), {}, { signal: stop.signal });
  await once(server, 'stream');
  t.mock.timers.tick(10_000);
  for (const until = Date.now() + 10_000; pings.length === 0 && Date.now() < until;) {
    await nextTurn();
  }
  stop.abort();
  await assert.rejects(call);
  assert(pings.length > 0);
});

// Both transports against the real server.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import type { TestContext } from 'node:test';
import type { SecureContextOptions } from 'node:tls';
import * as browser from '../src/browser.js';
import { Canvas, Code, route } from '../src/index.js';
import type { Change, ConnectionOptions, Connector, Options, Shape } from '../src/index.js';
import * as node from '../src/node.js';
import { TestServer } from './server.js';

const box = (id: string, x: number, y: number) => ({ id, x, y, width: 80, height: 40 });
const arrow = (id: string, from: string, to: string) => ({
  id,
  source: { shape: from },
  target: { shape: to },
});
const PAIR = { shapes: [box('a', 0, 0), box('b', 300, 0)], connectors: [arrow('ab', 'a', 'b')] };

async function scratchFolder(t: TestContext): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'elbow-'));
  t.after(() => rm(folder, { recursive: true }));
  return folder;
}

function randomChange(pick: (count: number) => number): Change {
  const [shape, connector] = [() => `s${pick(8)}`, () => `c${pick(8)}`];
  const kind = pick(10);
  if (kind < 4) return { shapes: [box(shape(), 10 * pick(80), 10 * pick(60))] };
  if (kind < 7) return { connectors: [arrow(connector(), shape(), shape())] };
  if (kind < 8) return { removeShapes: [shape()] };
  if (kind < 9) return { removeConnectors: [connector()] };
  return { options: { margin: pick(20) } };
}

for (const protocol of ['gRPC', 'gRPC-Web']) {
  const start = async (t: TestContext, ...flags: string[]) => {
    const server = await TestServer.start(...flags);
    t.after(() => server.kill());
    const connect = (options?: ConnectionOptions) =>
      protocol === 'gRPC'
        ? node.connect(server.grpcUrl, options)
        : browser.connect(server.httpUrl, options);
    return { server, connect };
  };

  test(`${protocol}: routes a scene, and passes on the server's refusal`, async (t) => {
    const { connect } = await start(t);
    assert.deepEqual(await route(connect(), PAIR), [
      {
        connector: 'ab',
        points: [
          { x: 80, y: 20 },
          { x: 300, y: 20 },
        ],
        path: '',
        sourceHeading: 'HEADING_RIGHT',
        targetHeading: 'HEADING_LEFT',
        labels: [],
        jumps: [],
        outcome: 'OUTCOME_CLEAR',
        problem: '',
      },
    ]);
    await assert.rejects(route(connect(), { options: { margin: -1 } }), {
      code: Code.InvalidArgument,
      message: /margin/,
    });
  });

  test(`${protocol}: after random changes and restarts, a canvas equals a full run`, async (t) => {
    const { server, connect } = await start(t);
    let seed = 1;
    const pick = (count: number) => (seed = (seed * 48271) % 2147483647) % count;
    const [shapes, connectors] = [new Map<string, Shape>(), new Map<string, Connector>()];
    let options: Options | undefined;
    const reported = new Map<string, unknown>();
    let wholeScenes = 0;
    const canvas = new Canvas(connect(), {
      onUpdate({ changed, removed, wholeScene }) {
        for (const id of removed) reported.delete(id);
        for (const route of changed) reported.set(route.connector, route);
        if (wholeScene) wholeScenes++;
      },
    });
    for (let round = 1; round <= 30; round++) {
      const pending: Promise<unknown>[] = [];
      if (round % 10 === 0) {
        await server.kill();
        pending.push(server.restart());
      }
      for (let frame = 0; frame < 8; frame++) {
        const change = randomChange(pick);
        change.removeShapes?.forEach((id) => shapes.delete(id));
        change.removeConnectors?.forEach((id) => connectors.delete(id));
        change.shapes?.forEach((shape) => shapes.set(shape.id, shape));
        change.connectors?.forEach((connector) => connectors.set(connector.id, connector));
        options = change.options ?? options;
        pending.push(canvas.update(change));
        if (pick(2)) await new Promise(setImmediate);
      }
      await Promise.all(pending);
      const scene = { shapes: [...shapes.values()], connectors: [...connectors.values()], options };
      const expected = new Map((await route(connect(), scene)).map((r) => [r.connector, r]));
      assert.deepEqual(canvas.routes, expected);
      assert.deepEqual(reported, expected);
    }
    assert.equal(wholeScenes, 4);
  });

  test(`${protocol}: a server that is gone is UNAVAILABLE`, async (t) => {
    const { server, connect } = await start(t);
    const connection = connect({ retryForMs: 50 });
    await route(connection, PAIR);
    await server.kill();
    await assert.rejects(route(connection, PAIR), { code: Code.Unavailable });
  });

  test(`${protocol}: presents the token`, async (t) => {
    const folder = await scratchFolder(t);
    await writeFile(join(folder, 'token'), 'a-token-for-this-test\n');
    const { connect } = await start(t, `--token_file=${join(folder, 'token')}`);
    await assert.rejects(route(connect(), PAIR), { code: Code.Unauthenticated });
    assert.equal((await route(connect({ token: 'a-token-for-this-test' }), PAIR)).length, 1);
  });
}

test('gRPC: mutual TLS', async (t) => {
  const folder = await scratchFolder(t);
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', certFile, '-keyout', keyFile], {
    stdio: 'pipe',
  });
  const server = await TestServer.start(
    `--tls_cert=${certFile}`,
    `--tls_key=${keyFile}`,
    `--tls_client_ca=${certFile}`,
  );
  t.after(() => server.kill());
  const [cert, key] = [await readFile(certFile), await readFile(keyFile)];
  const routeWith = (tls: SecureContextOptions) =>
    route(node.connect(server.grpcUrl.replace('http', 'https'), { tls, retryForMs: 0 }), PAIR);
  assert.equal((await routeWith({ ca: cert, cert, key })).length, 1);
  await assert.rejects(routeWith({ ca: cert }), { code: Code.Unavailable });
  await assert.rejects(routeWith({ cert, key }), /self-signed certificate/);
});

test('an address that would be misread is refused at once', () => {
  assert.throws(() => node.connect('localhost:50051'), /must begin with http/);
  assert.throws(() => node.connect('http://localhost:50051', { tls: {} }), /need an https/);
});

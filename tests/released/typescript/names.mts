// Uses each export of @elbow/client, on the server named on the command line.

import { Canvas, Code, connect, ConnectError, parseScene, route } from '@elbow/client';
import type * as elbow from '@elbow/client';

declare const process: { argv: string[] };

function expect(holds: boolean, what: string): void {
  if (!holds) throw new Error(`no longer true: ${what}`);
}

const settings: elbow.ConnectionOptions = { token: 'any', timeoutMs: 30_000, retryForMs: 1000 };
const connection: elbow.Connection = connect(process.argv[2]!, settings);
const byHand: elbow.Connection = { transport: connection.transport };
connect('https://127.0.0.1:1', { tls: { ca: '', cert: '', key: '' } });

const outline: elbow.Outline = 'OUTLINE_RECTANGLE';
const heading: elbow.Heading = 'HEADING_RIGHT';
const style: elbow.Style = 'STYLE_ORTHOGONAL';
const clear: elbow.Outcome = 'OUTCOME_CLEAR';
const a: elbow.Shape = { id: 'a', x: 0, y: 0, width: 100, height: 60, outline };
const source: elbow.Endpoint = { shape: 'a', headings: [heading] };
const via: elbow.Via = { x: 200, y: 30 };
const ab: elbow.Connector = { id: 'ab', source, target: { shape: 'b' }, vias: [via], style };
const costs: elbow.Costs = { bend: 40 };
const options: elbow.Options = { cornerRadius: 0, costs };
const scene: elbow.Scene = { shapes: [a, { ...a, id: 'b', x: 300 }], connectors: [ab], options };

const signal = new AbortController().signal;
const routes: elbow.Route[] = await route(byHand, parseScene(JSON.stringify(scene)), { signal });
const { connector, points, path, sourceHeading, targetHeading, labels, jumps, outcome, problem } =
  routes[0]!;
const start: elbow.Point = points[0]!;
expect(connector === 'ab' && start.x === 100 && start.y === 30 && outcome === clear, 'the route');
expect(sourceHeading === heading && targetHeading.startsWith('HEADING_'), 'its headings');
expect(path + problem === '' && labels.length + jumps.length === 0, 'its empty fields');

const byUser: elbow.Route = {
  connector, points, path, sourceHeading, targetHeading, labels, jumps, outcome, problem,
};

let updates = 0;
const hooks: elbow.CanvasOptions = {
  id: 'board',
  onUpdate: (_: elbow.Update) => void updates++,
  onPreview: (_: elbow.Route[]) => {},
  onRetry: (_: ConnectError) => {},
};
const canvas = new Canvas(connection, hooks);
const first: elbow.Update = await canvas.update(scene);
expect(first.wholeScene && first.cacheHit && first.changed.length === 1, 'the first update');
expect(first.computeMs >= 0 && first.roundTripMs > 0, 'its times');
expect(canvas.routes.has(byUser.connector), 'routes');
const change: elbow.Change = { removeShapes: ['a'], removeConnectors: ['ab'] };
expect((await canvas.update(change)).removed[0] === 'ab' && updates === 2, 'a removal');
canvas.close();
const refusal: unknown = await canvas.update({}).catch((error: unknown) => error);
expect(refusal instanceof ConnectError && refusal.code === Code.Canceled, 'close');

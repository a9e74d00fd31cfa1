// Drags canvases with the Node client until SIGINT, and prints what came of it as JSON. Some answers
// are compared with those of a second server, which is sent each scene whole.
//   node drag.mjs URL REFERENCE_URL

import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Canvas, connect, route } from '../../client/js/src/node.ts';

const CANVASES = 16;
const FRAME_MS = 250;
const FRAMES_PER_CHECK = 5;

const [server, reference] = process.argv.slice(2).map((url) => connect(url));
const report = { answered: 0, rejected: [], checked: 0, wrong: 0, longest_ms: 0 };
let stopped = false;
process.on('SIGINT', () => (stopped = true));

async function check(canvas, scene) {
  const routes = await route(reference, scene);
  report.checked++;
  if (!isDeepStrictEqual(canvas.routes, new Map(routes.map((r) => [r.connector, r]))))
    report.wrong++;
}

async function drag(number) {
  const box = (i, y) => ({ id: `s${i}`, x: 200 * i, y, width: 80, height: 40 + number });
  const shapes = Array.from({ length: 8 }, (_, i) => box(i, 100 * (i % 3)));
  const connectors = shapes
    .slice(1)
    .map(({ id }, i) => ({ id, source: { shape: `s${i}` }, target: { shape: id } }));
  const canvas = new Canvas(server, { id: `node-${number}` });
  await canvas.update({ shapes, connectors });
  return async () => {
    for (let frame = 1; !stopped; frame++) {
      await sleep(FRAME_MS);
      shapes[3] = box(3, frame);
      const start = performance.now();
      try {
        await canvas.update({ shapes: [shapes[3]] });
        report.answered++;
        report.longest_ms = Math.max(report.longest_ms, Math.round(performance.now() - start));
        if (frame % FRAMES_PER_CHECK === 0) await check(canvas, { shapes, connectors });
      } catch (error) {
        report.rejected.push(error.message);
      }
    }
  };
}

const drags = await Promise.all(Array.from({ length: CANVASES }, (_, number) => drag(number)));
console.error('dragging');
await Promise.all(drags.map((run) => run()));
console.log(JSON.stringify(report));

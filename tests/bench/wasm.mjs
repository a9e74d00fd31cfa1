// Prints the median times of @elbow/wasm on a scene: `ms` in the router, which is what the server's
// compute_ms covers, and `callMs` for the whole call, from plain objects to plain objects.
import { readFileSync } from 'node:fs';
import { Canvas, parseScene } from '../../client/js/dist/node.js';
import { local } from '../../client/wasm/dist/node.js';

const [WARM_UP_MS, RUNS] = [300, 5];

const scene = parseScene(readFileSync(process.argv[2], 'utf8'));
const connection = await local();

function pass() {
  const start = performance.now();
  const canvas = new Canvas(connection);
  const { computeMs } = canvas.updateSync(scene);
  const callMs = performance.now() - start;
  canvas.close();
  return { ms: computeMs, callMs };
}

for (const until = performance.now() + WARM_UP_MS; performance.now() < until; ) pass();
const passes = Array.from({ length: RUNS }, pass);
const median = (key) => passes.map((its) => its[key]).sort((a, b) => a - b)[RUNS >> 1];
console.log(JSON.stringify({ ms: median('ms'), callMs: median('callMs') }));

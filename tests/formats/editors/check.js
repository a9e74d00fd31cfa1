// Reroutes drawings with `elbow`, and opens the results with the editors' own code in Chromium.
//
//   node check.js ELBOW FILE...
//
// With PICTURES=FOLDER, it saves what the editors draw.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const [binary, ...files] = process.argv.slice(2);
assert(files.length > 0, 'usage: node check.js ELBOW FILE...');

const elbow = (input, ...args) =>
  execFileSync(binary, [...args, '-'], { input, stdio: 'pipe', maxBuffer: 1 << 28 }).toString();
const routesOf = (input, page) => JSON.parse(elbow(input, 'route', `--page=${page + 1}`)).routes;
const without = (object, keys) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => !keys.test(key)));

async function openTab() {
  const here = path.dirname(fileURLToPath(import.meta.url));
  const contents = `export * as excalidraw from './excalidraw.js';
                    export * as drawio from './drawio.js';`;
  const bundle = await build({
    stdin: { contents, resolveDir: here },
    globalName: 'editors',
    conditions: ['production'],
    external: ['@excalidraw/mermaid-to-excalidraw'],
    bundle: true,
    write: false,
    logLevel: 'error',
  });
  const onPath = process.env.PATH.split(path.delimiter).map((dir) => path.join(dir, 'chromium'));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
  });
  after(() => browser.close());
  const tab = await browser.newPage({ offline: true });
  // Drawings and editors name fonts and images on the web, and none is fetched.
  await tab.route('**', (route) =>
    route.request().isNavigationRequest()
      ? route.fulfill({ contentType: 'text/html', body: '<main style="width: max-content">' })
      : route.abort(),
  );
  await tab.goto('http://localhost/');
  await tab.addScriptTag({ content: bundle.outputFiles[0].text });
  return tab;
}

const tab = await openTab();
const call = (editor, name, ...args) =>
  tab.evaluate(([e, n, a]) => globalThis.editors[e][n](...a), [editor, name, args]);

async function savePicture(name) {
  if (!process.env.PICTURES) return;
  await tab.locator('main').screenshot({ path: path.join(process.env.PICTURES, `${name}.png`) });
}

function distanceToLine(p, line) {
  const toSegment = (b, i) => {
    const a = line[i];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const share = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy || 1);
    const t = Math.min(1, Math.max(0, share));
    return Math.hypot(p.x - a.x - t * dx, p.y - a.y - t * dy);
  };
  return Math.min(...line.slice(1).map(toSegment));
}

function assertAlong(drawn, { connector, points }, tolerance) {
  const apart = Math.max(
    ...drawn.map((p) => distanceToLine(p, points)),
    ...points.map((p) => distanceToLine(p, drawn)),
  );
  assert(apart <= tolerance, `${connector} is off its route: ${JSON.stringify({ drawn, points })}`);
}

const REVISION = 'version|versionNonce|updated';
const ROUTE = 'x|y|width|height|angle|roundness|points|elbowed|fixedSegments|.*IsSpecial|.*Binding';

function assertOnlyArrowsDiffer(before, now, routed) {
  assert.equal(now.length, before.length);
  before.forEach((old, i) => {
    let free = `${REVISION}|boundElements`;
    if (routed.has(old.id)) free += `|${ROUTE}`;
    if (routed.has(old.containerId)) free += '|x|y';
    const keys = new RegExp(`^(${free})$`);
    assert.deepEqual(without(now[i], keys), without(old, keys));
    const references = old.boundElements ?? [];
    assert.deepEqual((now[i].boundElements ?? []).slice(0, references.length), references);
  });
}

function assertBound(binding, end, arrow, elements) {
  const shape = elements.find(({ id }) => id === binding.elementId);
  if (shape.isDeleted) return;
  assert(shape.boundElements.some(({ id }) => id === arrow.id));
  const [u, v] = binding.fixedPoint;
  const [dx, dy] = [(u - 0.5) * shape.width, (v - 0.5) * shape.height];
  const [cos, sin] = [Math.cos(shape.angle), Math.sin(shape.angle)];
  const x = shape.x + shape.width / 2 + dx * cos - dy * sin;
  const y = shape.y + shape.height / 2 + dx * sin + dy * cos;
  assert(Math.hypot(x - end.x, y - end.y) < 0.5, `${arrow.id} does not end at its fixedPoint`);
}

async function checkExcalidraw(name, input, output) {
  const routes = routesOf(input, 0);
  const routed = new Set(routes.map(({ connector }) => connector));
  const type = { '.png': 'image/png', '.svg': 'image/svg+xml' }[path.extname(name)];
  const original = await call('excalidraw', 'load', [...input], type ?? 'application/json');
  if (type) {
    const loaded = await call('excalidraw', 'load', [...Buffer.from(output)], 'application/json');
    assertOnlyArrowsDiffer(original, loaded, routed);
  } else {
    const [before, now] = [JSON.parse(input), JSON.parse(output)];
    assert.deepEqual(without(now, /^elements$/), without(before, /^elements$/));
    assertOnlyArrowsDiffer(before.elements, now.elements, routed);
  }

  const { elements, svg, png } = await call('excalidraw', 'show', output);
  await savePicture(name);
  for (const route of routes) {
    const [old, arrow] = [original, elements].map((all) => all.find((e) => e.id === route.connector));
    const drawn = arrow.points.map(([x, y]) => ({ x: arrow.x + x, y: arrow.y + y }));
    assertAlong(drawn, route, 0.01);
    assert.equal(arrow.fixedSegments?.length ?? 0, Math.max(0, drawn.length - 3));
    for (const [key, end] of [['startBinding', drawn[0]], ['endBinding', drawn.at(-1)]]) {
      if (!original.some(({ id, isDeleted }) => id === old[key]?.elementId && !isDeleted)) continue;
      assert.equal(arrow[key]?.elementId, old[key].elementId);
      assertBound(arrow[key], end, arrow, elements);
    }
  }
  // The pictures that Excalidraw exports can be read too.
  for (const picture of [svg, Buffer.from(png)]) {
    assert.deepEqual(new Set(routesOf(picture, 0).map(({ connector }) => connector)), routed);
  }
  return routes.length;
}

async function checkDrawio(name, input, output) {
  const before = await call('drawio', 'cells', input.toString());
  const now = await call('drawio', 'cells', output);
  assert.deepEqual(now.map(({ length }) => length), before.map(({ length }) => length));
  const look = ({ style = '' }) =>
    style.split(';').filter((entry) => !/^(exit|entry|routed|edgeStyle|noEdgeStyle|curved|$)/.test(entry));
  let count = 0;
  for (const [page, cells] of before.entries()) {
    const routes = routesOf(input, page);
    const routed = new Set(routes.map(({ connector }) => connector));
    cells.forEach((old, i) => {
      const free = routed.has(old.id) || routed.has(old.parent) ? /^(xml|style)$/ : /^$/;
      assert.deepEqual(without(now[page][i], free), without(old, free));
      assert.deepEqual(look(now[page][i]), look(old));
    });
    const edges = await call('drawio', 'show', output, page);
    await savePicture(`${name}.${page + 1}`);
    // mxGraph joins points that are within a unit of each other.
    for (const route of routes) assertAlong(edges[route.connector], route, 1);
    count += routes.length;
  }
  return count;
}

for (const file of files) {
  const name = path.basename(file);
  test(name, async (t) => {
    const format = name.includes('.excalidraw') ? 'excalidraw' : 'drawio';
    const reroute = (input) => elbow(input, 'route', `--format=${format}`, '--page=all');
    const input = readFileSync(file);
    const output = reroute(input);
    assert(reroute(output) === output, 'rerouting the output changes it');
    const count = await (format === 'drawio' ? checkDrawio : checkExcalidraw)(name, input, output);
    assert(count > 0);
    t.diagnostic(`${count} connectors`);
  });
}

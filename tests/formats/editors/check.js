// Reroutes and mends drawings with `elbow`, and opens the results with the editors' own code in Chromium.
//
//   node check.js ELBOW [FILE...]
//
// With no FILE it runs the project's own cases. With PICTURES=FOLDER, it saves what the editors draw.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { damage, faults } from './damage.js';
import { EXPECTED, STYLES } from './expected.js';
import { apart, distance, ends } from './geometry.js';
import { randomEdges } from './random_edges.js';

const [binary, ...files] = process.argv.slice(2);
assert(binary, 'usage: node check.js ELBOW [FILE...]');
const here = path.dirname(fileURLToPath(import.meta.url));

function elbow(input, ...args) {
  const { status, stdout, stderr, error } = spawnSync(binary, [...args, '-'], {
    input,
    maxBuffer: 1 << 28,
  });
  assert.equal(status, 0, `elbow ${args.join(' ')}: ${error ?? stderr}`);
  return { output: stdout.toString(), notes: stderr.toString() };
}
const connectorsOf = (input, page = 0) =>
  JSON.parse(elbow(input, 'scene', '--current', `--page=${page + 1}`).output).connectors ?? [];
const formatOf = (name) => (name.includes('.excalidraw') ? 'excalidraw' : 'drawio');
const without = (object, keys) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => !keys.test(key)));

async function openTab() {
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

const REVISION = 'version|versionNonce|updated';
const ROUTE =
  'x|y|width|height|angle|roundness|points|elbowed|fixedSegments|.*IsSpecial|.*Binding|strokeSharpness';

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

function assertOnlyEdgesDiffer(before, now) {
  assert.deepEqual(
    now.map(({ length }) => length),
    before.map(({ length }) => length),
  );
  const look = ({ style = '' }) =>
    style
      .split(';')
      .filter((entry) => !/^(exit|entry|routed|edgeStyle|noEdgeStyle|curved|$)/.test(entry));
  for (const [page, cells] of before.entries()) {
    const edges = new Set(cells.filter(({ edge }) => edge).map(({ id }) => id));
    cells.forEach((old, i) => {
      const free = edges.has(old.id) || edges.has(old.parent) ? /^(xml|style)$/ : /^$/;
      assert.deepEqual(without(now[page][i], free), without(old, free));
      assert.deepEqual(look(now[page][i]), look(old));
    });
  }
}

// The lines that `elbow` reads are those that the editor draws. Returns how many it read.
function assertReadAsDrawn(file, page, { arrows }) {
  const wrong = [];
  const read = connectorsOf(file, page).filter(({ id }) => arrows[id]);
  for (const { id, currentRoute, fixedRoute } of read) {
    const { points, line } = arrows[id];
    const route = currentRoute ?? fixedRoute;
    // mxGraph joins points that are within a unit, and stops a curve short of its marker.
    const off = Math.min(
      apart(route, points),
      apart(route, line) - (points.length === line.length ? 0 : 3),
    );
    if (off > 1) wrong.push(`${id}: ${JSON.stringify({ route, points })}`);
  }
  assert.deepEqual(wrong, []);
  return read.length;
}

// The plain text of a drawing, even one that is within a picture.
async function plainText(name, input) {
  const type = { '.png': 'image/png', '.svg': 'image/svg+xml' }[path.extname(name)];
  if (formatOf(name) === 'drawio' || !type) return input.toString();
  return JSON.stringify({
    type: 'excalidraw',
    elements: await call('excalidraw', 'load', [...input], type),
  });
}

// Runs a command on a file, and checks that it does no damage. Returns the views of the first page.
async function redraw(file, command, ...options) {
  const [name, input] = [path.basename(file), readFileSync(file)];
  const format = formatOf(name);
  const run = (bytes) => elbow(bytes, command, `--format=${format}`, '--page=all', ...options);
  const { output, notes } = run(input);
  assert(run(output).output === output, 'a second run changes the file');

  const original = await plainText(name, input);
  let pages = 1;
  if (format === 'drawio') {
    const cells = await call('drawio', 'cells', original);
    assertOnlyEdgesDiffer(cells, await call('drawio', 'cells', output));
    pages = cells.length;
  } else if (name.endsWith('.excalidraw')) {
    const [was, now] = [JSON.parse(original), JSON.parse(output)];
    assert.deepEqual(without(now, /^elements$/), without(was, /^elements$/));
    assertOnlyArrowsDiffer(
      was.elements,
      now.elements,
      new Set(was.elements.filter(({ type }) => type === 'arrow').map(({ id }) => id)),
    );
  }
  const views = [];
  const found = [];
  for (let page = 0; page < pages; page++) {
    const before = await call(format, 'show', original, page);
    const view = await call(format, 'show', output, page);
    await savePicture(`${name}.${page + 1}.${command}`);
    assertReadAsDrawn(output, page, view);
    found.push(...damage(before, view, { mended: command === 'mend' }));
    views.push({ before, view });
  }
  assert.deepEqual(found, []);
  return { ...views[0], output, notes };
}

const nudgeOf = (text) => (ids) => call('excalidraw', 'nudge', text, ids);
const own = (...parts) => path.join(here, '..', ...parts);

function testOwnCases() {
  for (const name of readdirSync(own('drawings'))) {
    for (const command of ['route', 'mend']) {
      test(`${command} ${name}`, async () => {
        const options = STYLES[name] ? [`--style=${STYLES[name]}`] : [];
        const { before, view, output, notes } = await redraw(
          own('drawings', name),
          command,
          ...options,
        );
        assert(
          await EXPECTED[name](view, { before, notes, nudge: nudgeOf(output) }),
          JSON.stringify(view),
        );
      });
    }
    test(`the damage that release 0.1 did to ${name} is caught`, async (t) => {
      const [original, damaged] = ['drawings', 'damaged'].map((folder) =>
        readFileSync(own(folder, name), 'utf8'),
      );
      const before = await call(formatOf(name), 'show', original, 0);
      const view = await call(formatOf(name), 'show', damaged, 0);
      assert(!(await EXPECTED[name](view, { before, notes: '', nudge: nudgeOf(damaged) })));
      t.diagnostic(
        damage(before, view, { mended: name in STYLES }).join('; ') || 'only by its own rule',
      );
    });
  }

  for (const name of ['service.excalidraw', 'shop.drawio']) {
    const file = own('fixtures', name);
    for (const options of [
      ['mend'],
      ...['orthogonal', 'octilinear', 'polyline', 'curved', 'keep'].map((style) => [
        'route',
        `--style=${style}`,
      ]),
    ]) {
      test(`${options.join(' ')} ${name}`, async () => {
        const { before, view, output } = await redraw(file, ...options);
        const through = (seen) =>
          faults(seen).filter((fault) => fault.includes('through the shape'));
        assert.notDeepEqual(through(before), []);
        assert.deepEqual(through(view), []);
        if (formatOf(name) === 'drawio') return;
        const nudged = await nudgeOf(output)(['db', 'gate']);
        for (const [id, { points }] of Object.entries(view.arrows)) {
          if (
            apart(points, before.arrows[id].points) === 0 &&
            view.arrows[id].kind === before.arrows[id].kind
          )
            continue;
          const moved = Math.max(
            apart(points, nudged.arrows[id].points),
            ...ends(points).map((p, e) => distance(p, ends(nudged.arrows[id].points)[e])),
          );
          assert(
            moved < 4,
            `a nudge moves ${id}: ${JSON.stringify([points, nudged.arrows[id].points])}`,
          );
        }
      });
    }
  }

  test('a page with nothing to route is left as it is', async () => {
    const { output } = await redraw(own('fixtures', 'bare.drawio'), 'route');
    assert.equal(output, readFileSync(own('fixtures', 'bare.drawio'), 'utf8'));
  });

  test("Excalidraw's pictures can be read", async () => {
    const text = readFileSync(own('fixtures', 'service.excalidraw'), 'utf8');
    const ids = (file) => connectorsOf(file).map(({ id }) => id);
    for (const picture of await call('excalidraw', 'pictures', text))
      assert.deepEqual(ids(Buffer.from(picture)), ids(text));
  });

  test("draw.io's automatic edges are read as mxGraph draws them", async () => {
    const count = 1500;
    const file = randomEdges(Number(process.env.SEED ?? 1), count);
    assert(assertReadAsDrawn(file, 0, await call('drawio', 'show', file, 0)) > 0.95 * count);
  });
}

if (files.length === 0) testOwnCases();
for (const file of files) {
  for (const command of ['route', 'mend'])
    test(`${command} ${path.basename(file)}`, () => redraw(file, command));
}

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import type { Locator, Page } from '@playwright/test';
import type { Edge, Node } from '@xyflow/react';
import { build } from 'esbuild';
import { serveFiles } from '../../js/test/files.js';
import { TestServer } from '../../js/test/server.js';
import type { Shown } from './app.js';
import { crosses, dragOnHandles, edge, node, pointsOf } from './flow.js';

let site: Awaited<ReturnType<typeof serveFiles>>;
let folder: string;

test.beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'elbow-'));
  const entryPoints = [fileURLToPath(new URL('app.tsx', import.meta.url))];
  const alias = { '@xyflow/react': test.info().project.name };
  await build({ entryPoints, alias, bundle: true, outdir: folder, logLevel: 'error' });
  const page = '<link rel="stylesheet" href="app.css"><script defer src="app.js"></script>';
  await writeFile(join(folder, 'index.html'), `<!doctype html>${page}`);
  site = await serveFiles(folder);
});
test.afterAll(() => {
  site.stop();
  return rm(folder, { recursive: true });
});

const at = (id: string, x: number, y: number, more?: Partial<Node>): Node => ({
  id,
  position: { x, y },
  data: { label: id },
  ...more,
});
const link = (source: string, target: string, more?: Partial<Edge>): Edge => ({
  id: `${source}-${target}`,
  source,
  target,
  ...more,
});

/** An edge from a down to b, with c in its way. */
const COLUMN = {
  nodes: [at('a', 300, 50), at('b', 300, 500), at('c', 300, 270)],
  edges: [link('a', 'b')],
};

function show(page: Page, shown: Shown): Promise<void> {
  return page.evaluate(
    (its) => (window as unknown as { show(its: unknown): void }).show(its),
    shown as unknown,
  );
}

async function open(page: Page, shown: Shown, router = 'page'): Promise<void> {
  await page.goto(`${site.url}/?router=${router}`);
  await show(page, shown);
}

const avoids = (page: Page, id: string, nodeId: string, yes = true) =>
  expect.poll(() => crosses(page, id, nodeId)).toBe(!yes);

async function overlap(a: Locator, b: Locator): Promise<boolean> {
  const [p, q] = [await a.boundingBox(), await b.boundingBox()];
  if (!p || !q) return true;
  return p.x < q.x + q.width && q.x < p.x + p.width && p.y < q.y + q.height && q.y < p.y + p.height;
}

for (const router of ['page', 'worker', 'slow server']) {
  test(`${router}: ends stay on their handles, and the route catches up`, async ({ page }) => {
    const server = await TestServer.start(`--cors_origins=${site.url}`);
    await page.route('**/Route', (call) => sleep(50).then(() => call.continue()));
    try {
      const nodes = [...COLUMN.nodes, at('d', 700, 270)];
      await open(page, { ...COLUMN, nodes }, router === 'slow server' ? server.httpUrl : router);
      await avoids(page, 'a-b', 'c');
      await dragOnHandles(page, 'b', { x: 400, y: -100 }, ['a-b']);
      await avoids(page, 'a-b', 'c');
      await avoids(page, 'a-b', 'd');
    } finally {
      await page.unrouteAll({ behavior: 'ignoreErrors' });
      await server.kill();
    }
  });
}

test('a server that does not list the page is named as such, without retrying', async ({
  page,
}) => {
  const server = await TestServer.start();
  try {
    await open(page, COLUMN, server.httpUrl);
    await expect(page).toHaveTitle(new RegExp(`permission_denied.*--cors_origins=${site.url}`));
    await dragOnHandles(page, 'b', { x: 200, y: 0 }, ['a-b']);
  } finally {
    await server.kill();
  }
});

test('an edge leaves by the handle that it names', async ({ page }) => {
  const edges = ['upper', 'lower'].map((id) => link('t', 'b', { id, sourceHandle: id }));
  await open(page, { nodes: [at('t', 300, 100, { type: 'table' }), at('b', 600, 400)], edges });
  await avoids(page, 'lower', 't');
  const starts = async (id: string) =>
    (await pointsOf(page, id)).slice(0, 11).map(({ x, y }) => [Math.round(x), Math.round(y)]);
  await expect.poll(async () => (await starts('upper'))[10]).toEqual([414, 130]);
  expect((await starts('lower'))[10]).toEqual([286, 190]);
});

test('a floating edge takes the sides that face each other', async ({ page }) => {
  const row = { nodes: [at('a', 100, 100), at('b', 500, 100)], edges: [link('a', 'b')] };
  const path = edge(page, 'a-b').locator('.react-flow__edge-path');
  await open(page, { ...row, settings: { floating: true } });
  await expect(path).toHaveAttribute('d', /^M250 ([\d.]+)L500 \1$/);
  await show(page, row);
  await expect(path).toHaveAttribute('d', /^M175 .*L575 [\d.]+$/);
});

test('an edge enters the sub-flow of its end, and goes round any other', async ({ page }) => {
  const group = { type: 'group', width: 260, height: 140 };
  const nodes = [
    at('a', 300, 20),
    at('other', 250, 150, group),
    at('home', 250, 420, group),
    at('b', 50, 60, { parentId: 'home' }),
  ];
  await open(page, { nodes, edges: [link('a', 'b')] });
  await avoids(page, 'a-b', 'other');
  await dragOnHandles(page, 'home', { x: 90, y: 60 }, ['a-b']);
  await avoids(page, 'a-b', 'other');
});

test('a hidden, passable or removed node is no obstacle', async ({ page }) => {
  const [a, b, c] = COLUMN.nodes as [Node, Node, Node];
  const path = edge(page, 'a-b').locator('.react-flow__edge-path');
  await open(page, COLUMN);
  for (const rest of [
    [{ ...c, hidden: true }],
    [{ ...c, data: { elbow: { passable: true } } }],
    [],
  ]) {
    await show(page, COLUMN);
    await expect(node(page, 'c')).toBeVisible();
    await avoids(page, 'a-b', 'c');
    await show(page, { ...COLUMN, nodes: [a, b, ...rest] });
    await expect(path).toHaveAttribute('d', /^M375 [\d.]+L375 [\d.]+$/);
  }
});

for (const [type, label] of [
  ['default', '.react-flow__edge-textwrapper'],
  ['note', '.note'],
] as const) {
  test(`${type}: a label that grows moves clear of a node`, async ({ page }) => {
    const nodes = [at('a', 300, 50), at('b', 300, 500), at('c', 430, 275)];
    const labelled = (text: string) => ({ nodes, edges: [link('a', 'b', { type, label: text })] });
    await open(page, labelled('i'));
    await expect(page.locator(label)).toBeVisible();
    await show(page, labelled('a label that is wide enough to reach the node'));
    await expect(page.locator(label)).toContainText('wide');
    await expect.poll(() => overlap(page.locator(label), node(page, 'c'))).toBe(false);
  });
}

test('faulty options are reported, and routes return when they are mended', async ({ page }) => {
  await open(page, COLUMN);
  await avoids(page, 'a-b', 'c');
  await show(page, { ...COLUMN, settings: { options: { margin: -1 } } });
  await expect(page).toHaveTitle(/margin/);
  await avoids(page, 'a-b', 'c', false);
  await show(page, COLUMN);
  await avoids(page, 'a-b', 'c');
});

// The packages as their user meets them: packed, and installed in a copy of the example.

import { execFile } from 'node:child_process';
import { cp, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import type { Page } from '@playwright/test';
import { serveFiles } from '../../js/test/files.js';
import { edges } from '../example/diagram.js';
import { crosses, dragOnHandles } from './flow.js';

const run = promisify(execFile);
const CLIENT = fileURLToPath(new URL('../..', import.meta.url));
const EXAMPLE = join(CLIENT, 'react-flow/example');
const WEBPACK = 'webpack@5.113.0';

interface DevServer {
  listen(): Promise<unknown>;
  close(): Promise<void>;
  resolvedUrls: { local: string[] };
}

let cwd: string;

test.beforeAll(async () => {
  test.setTimeout(300_000);
  cwd = await mkdtemp(join(tmpdir(), 'elbow-'));
  await cp(EXAMPLE, cwd, { recursive: true, filter: (path) => !path.includes('node_modules') });
  const workspaces = ['js', 'wasm', 'react-flow'].map((name) => `--workspace=${name}`);
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', cwd, ...workspaces], {
    cwd: CLIENT,
  });
  const packed = (await readdir(cwd)).filter((name) => name.endsWith('.tgz'));
  const flags = ['--prefer-offline', '--no-audit', '--prefix', cwd];
  await run('npm', ['install', ...flags, WEBPACK, ...packed], { cwd });
});
test.afterAll(() => rm(cwd, { recursive: true }));

async function tryExample(page: Page, url: string): Promise<void> {
  const faults: string[] = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
  await page.goto(url);
  await expect(page.locator('.react-flow__edge')).toHaveCount(edges.length, { timeout: 60_000 });
  // React Flow's own step would cut through it.
  await expect.poll(() => crosses(page, 'Review-Build', 'Cache')).toBe(false);
  await expect.poll(() => crosses(page, 'Cache-Deploy', 'Review')).toBe(false);
  const onHandles = edges.filter(({ data }) => !data).map(({ id }) => id);
  await dragOnHandles(page, 'Build', { x: -330, y: -20 }, onHandles);
  await dragOnHandles(page, 'Checks', { x: -200, y: 30 }, onHandles);
  await page.screenshot({ path: test.info().outputPath('dragged.png') });
  expect(faults).toEqual([]);
}

test('the manual shows the example, which is ten lines', async () => {
  const example = await readFile(join(EXAMPLE, 'flow.tsx'), 'utf8');
  expect(await readFile(join(CLIENT, '../docs/react-flow.md'), 'utf8')).toContain(example);
  expect(example.trimEnd().split('\n').length).toBeLessThanOrEqual(10);
});

test("under Vite's dev server, arrows are on their handles in every frame", async ({ page }) => {
  const entry = pathToFileURL(createRequire(join(cwd, 'index.js')).resolve('vite')).href;
  const vite = (await import(entry)) as { createServer(config: object): Promise<DevServer> };
  const server = await vite.createServer({
    root: cwd,
    logLevel: 'warn',
    server: { host: '127.0.0.1', port: 0 },
  });
  try {
    await server.listen();
    await tryExample(page, server.resolvedUrls.local[0] ?? '');
  } finally {
    await server.close();
  }
});

test('and so they are when Vite has built it', async ({ page }) => {
  await run(join(cwd, 'node_modules/.bin/vite'), ['build'], { cwd });
  const { url, stop } = await serveFiles(join(cwd, 'dist'));
  await tryExample(page, url).finally(stop);
});

test('webpack bundles the router and its worker with no configuration', async ({ page }) => {
  const script = `
    import { route, svgPath } from '@elbow/client';
    import { local } from '@elbow/wasm';
    const ends = { source: { point: {} }, target: { point: { x: 70 } } };
    for (const worker of [false, true]) {
      const [only] = await route(await local({ worker }), { connectors: [{ id: 'c', ...ends }] });
      document.body.append(svgPath(only), ';');
    }`;
  await writeFile(join(cwd, 'entry.js'), script);
  const config = { entry: './entry.js', mode: 'production', output: { path: join(cwd, 'packed') } };
  const bundle = `require('webpack')(${JSON.stringify(config)}, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
  })`;
  await run(process.execPath, ['--input-type=commonjs', '--eval', bundle], { cwd });
  await writeFile(join(cwd, 'packed/index.html'), '<body><script src="main.js"></script>');
  const { url, stop } = await serveFiles(join(cwd, 'packed'));
  await page.goto(url).finally(stop);
  await expect(page.locator('body')).toHaveText('M0 0L70 0;M0 0L70 0;');
});

// The playground and the server together.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { COST_RANGES, OPTION_RANGES } from '../src/ui/ranges.js';
import { box, test, TRIO } from './playground.js';

test('routes avoid a shape that is dragged across them', async ({ playground, page }) => {
  await playground.open(TRIO);
  expect((await playground.route('ab')).path).toBe('M50 0L550 0');
  expect(await playground.isInked({ x: 245, y: 0 })).toBe(true);

  await playground.press(300, 250);
  await playground.moveTo(300, 0);
  const { points } = await playground.route('ab');
  expect(points.filter(({ x, y }) => Math.abs(x - 300) < 62 && Math.abs(y) < 42)).toEqual([]);
  const detour = points.find(({ x }) => x === 300) ?? { x: NaN, y: NaN };
  expect(await playground.isInked(detour)).toBe(true);
  expect(await playground.isInked({ x: 245, y: 0 })).toBe(false);
  await expect(page.locator('footer')).toContainText(/Round trip [\d.]+ ms.*Rerouted [01] of 1/);
});

test('routes follow a shape that is dragged', async ({ playground, page }) => {
  await playground.open(TRIO);
  await playground.press(600, 0);
  await playground.moveTo(0, 250, 1);
  expect((await playground.route('ab')).path).toBe('M0 30L0 220');
  expect(await playground.isInked({ x: 0, y: 120 })).toBe(true);
  await expect(page.locator('.rerouted')).toHaveAttribute('d', 'M0 30L0 220');
  await expect(page.locator('footer')).toContainText('Rerouted 1 of 1');
});

test('each style draws the route its own way', async ({ playground }) => {
  const target = { shape: 'b', headings: ['HEADING_LEFT' as const] };
  await playground.open({
    shapes: [box('a', 0, 0), box('b', 600, 200), box('c', 300, 100)],
    connectors: [{ id: 'ab', source: { shape: 'a' }, target }],
  });
  const paths = new Map<string, string>();
  for (const style of ['Octilinear', 'Polyline', 'Curved', 'Straight', 'Orthogonal']) {
    await playground.button(style).click();
    const { path, points } = await playground.route('ab');
    const crosses = points.some(({ x, y }) => Math.abs(x - 300) < 50 && Math.abs(y - 100) < 30);
    expect(crosses, style).toBe(style === 'Straight');
    expect(path.includes('C'), style).toBe(style === 'Curved');
    paths.set(path, style);
  }
  expect(paths.size).toBe(5);
});

test('a slider reroutes, and the server takes both ends of every one', async ({
  playground,
  page,
}) => {
  await playground.open({ ...TRIO, shapes: TRIO.shapes.with(2, box('c', 300, 0)) });
  const slider = (name: string) => page.getByRole('slider', { name, exact: true });
  await slider('Margin').fill('50');
  const { points } = await playground.route('ab');
  expect(Math.abs(points.find(({ x }) => x === 300)?.y ?? 0)).toBeGreaterThanOrEqual(80);

  for (const { label, min = 0, max } of Object.values({ ...OPTION_RANGES, ...COST_RANGES })) {
    for (const value of [max, min]) {
      await slider(label).fill(String(value));
      await playground.settled();
      await expect(page.getByRole('alert'), `${label} at ${value}`).toHaveCount(0);
    }
  }
});

test('a drag carries on through a restart of the server', async ({ playground, page, server }) => {
  await playground.open(TRIO);
  await playground.press(600, 0);
  await playground.moveTo(600, 100);
  await server.kill();
  await playground.moveTo(500, 150);
  await expect(page.getByRole('alert')).toContainText('The server is not answering');

  await server.restart();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await playground.moveTo(0, 250);
  await page.mouse.up();
  expect((await playground.route('ab')).path).toBe('M0 30L0 220');
});

test('an idle page says when the server goes and returns', async ({ playground, server }) => {
  const footer = playground.page.locator('footer');
  await server.kill();
  await expect(footer).toContainText('No server');
  await server.restart();
  await expect(footer).toContainText('Connected');
});

test('tight, blocked and invalid routes are marked and explained', async ({ playground, page }) => {
  const free = (id: string, y: number) => ({
    id,
    source: { point: { x: 0, y } },
    target: { point: { x: 600, y } },
  });
  await playground.open({
    shapes: [box('brushed', 300, 132), box('hit', 300, 300)],
    connectors: [
      free('clear', 0),
      { ...free('tight', 100), vias: [{ x: 300, y: 100 }] },
      { ...free('blocked', 300), vias: [{ x: 300, y: 300 }] },
      { id: 'invalid', source: { shape: 'hit' }, target: { shape: 'missing' } },
    ],
  });
  await expect(page.locator('footer')).toContainText(/1 tight.*1 blocked.*1 invalid/);
  const colours = new Set<string>();
  for (const id of ['clear', 'tight', 'blocked']) colours.add((await playground.route(id)).colour);
  expect(colours.size).toBe(3);
  await playground.button('1 invalid').click();
  await expect(page.locator('.inspector')).toContainText('missing');
});

test('a scene that the server refuses says why, and can be mended', async ({
  playground,
  page,
}) => {
  await playground.open({ ...TRIO, options: { margin: -1 } });
  await expect(page.getByRole('alert')).toContainText(/not routed.*margin/);
  await playground.button('Defaults').click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(page.locator('footer')).toContainText('Rerouted 1 of 1');
});

test('every sample is routed, with none blocked or invalid', async ({ playground, page }) => {
  for (const sample of ['Flowchart', 'State machine', 'Hub', '10,000 shapes']) {
    await playground.show(sample);
    await expect(page.locator('footer'), sample).toContainText(
      /Rerouted ([\d,]+) of \1.*0 blocked0 invalid/,
    );
  }
});

test('a drag among 10,000 shapes sends only that shape', async ({ playground, page }) => {
  await playground.show('10,000 shapes');
  const { x, y } = await playground.middleOf('#5051');
  const sizes: number[] = [];
  page.on('request', (request) => {
    if (request.method() === 'POST') sizes.push(request.postDataBuffer()?.length ?? Infinity);
  });
  await playground.drag([x, y], [x + 40, y + 50]);
  expect(await playground.middleOf('#5051')).toEqual({ x: x + 40, y: y + 50 });
  expect(sizes.length).toBeGreaterThan(0);
  expect(Math.max(...sizes)).toBeLessThan(200);
});

test.describe('with a token', () => {
  test.use({
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it.
    serverFlags: async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), 'elbow-'));
      writeFileSync(join(folder, 'token'), 'a-token-for-this-test');
      await use([`--token_file=${join(folder, 'token')}`]);
      rmSync(folder, { recursive: true });
    },
  });

  test('the page asks for it', async ({ playground: { page } }) => {
    await page.getByLabel('Token').fill('a-token-for-this-test');
    await page.keyboard.press('Enter');
    await expect(page.locator('footer')).toContainText('Rerouted');
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
});

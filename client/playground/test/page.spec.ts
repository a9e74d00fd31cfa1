// The playground as static files, with the router in the page.

import { fileURLToPath } from 'node:url';
import { expect, test as base } from '@playwright/test';
import { serveFiles } from '../../js/test/files.js';
import { TestServer } from '../../js/test/server.js';
import { box, Playground, TRIO } from './playground.js';

const DIST = new URL('../dist/', import.meta.url);

const test = base.extend<{ playground: Playground }>({
  playground: async ({ page }, use) => {
    const { url, stop } = await serveFiles(fileURLToPath(DIST));
    await Playground.visit(page, url, use).finally(stop);
  },
});

test('it routes every sample and a drag with no server', async ({ playground, page }) => {
  for (const sample of ['Flowchart', 'Org chart', 'Joints', '10,000 shapes']) {
    await playground.show(sample);
    await expect(page.locator('footer'), sample).toContainText(
      /In this page.*Rerouted ([\d,]+) of \1.*0 blocked0 invalid/,
    );
  }
  await playground.open(TRIO);
  await playground.drag([600, 0], [0, 250]);
  expect((await playground.route('ab')).path).toBe('M0 30L0 220');
});

test('it opens straight from the disk', async ({ page }) => {
  await Playground.visit(page, new URL('index.html', DIST).href, () =>
    expect(page.locator('footer')).toContainText(/In this page.*Rerouted 18 of 18/),
  );
});

test('it switches to a server, which draws the same, and back', async ({ playground, page }) => {
  const origin = new URL(page.url()).origin;
  const [closed, open] = [
    await TestServer.start(),
    await TestServer.start(`--cors_origins=${origin}`),
  ];
  const use = async (address: string) => {
    await page.getByLabel('Address').fill(address);
    await page.keyboard.press('Enter');
  };
  try {
    const inPage = await playground.save('SVG');
    await playground.button('On a server').click();
    await use('not an address');
    await expect(page.getByRole('alert')).toContainText('is not an address');
    await use(closed.httpUrl);
    await expect(page.getByRole('alert')).toContainText(`--cors_origins=${origin}`);
    await use(open.httpUrl.replace('http://', ''));
    await expect(page.getByRole('alert')).toHaveCount(0);
    await expect(page.locator('footer')).toContainText(/Connected.*In the server/);
    expect(await playground.save('SVG')).toBe(inPage);

    await open.kill();
    await expect(page.getByRole('alert')).toContainText('not answering');
    await playground.button('In this page').click();
    await expect(page.getByRole('alert')).toHaveCount(0);
  } finally {
    await Promise.all([closed.kill(), open.kill()]);
  }
});

test('a pinned segment becomes a waypoint in a style that has none', async ({
  playground,
  page,
}) => {
  await playground.open({
    ...TRIO,
    connectors: TRIO.connectors.map((c) => ({ ...c, vias: [{ y: 100 }] })),
  });
  for (const style of ['Curved', 'Polyline', 'Straight']) {
    await playground.button(style).click();
    const [via] = (await playground.scene()).connectors[0]?.vias ?? [];
    expect(via).toEqual({ x: expect.any(Number), y: 100 });
    await expect(page.locator('footer')).toContainText('0 invalid');
    await playground.button('Undo').click();
    expect((await playground.scene()).connectors[0]?.vias).toEqual([{ y: 100 }]);
  }
  await playground.click(200, 100);
  await page.getByLabel('Own style').selectOption('Curved');
  await playground.settled();
  await expect(page.locator('footer')).toContainText('0 invalid');
});

test('typing after drawing a shape names it', async ({ playground, page }) => {
  const names = async () => (await playground.scene()).shapes.slice(3).map(({ id }) => id);
  await playground.open(TRIO);
  await page.keyboard.press('r');
  await playground.drag([500, 200], [600, 260]);
  await page.keyboard.type('record of\n');
  await playground.moveTo(50, 200);
  await page.mouse.dblclick(
    ...(Object.values(await playground.onScreen({ x: 50, y: 200 })) as [number, number]),
  );
  await page.keyboard.type('door\n');
  expect(await names()).toEqual(['record of', 'door']);
  await expect(playground.button('Select')).toHaveAttribute('aria-pressed', 'true');

  await page.keyboard.press('o');
  await playground.click(300, 110);
  await page.keyboard.press('Control+z');
  expect(await names()).toEqual(['record of', 'door']);
});

test('controls that do nothing in the style are marked', async ({ playground, page }) => {
  const row = (label: string) => page.locator('.row', { hasText: label });
  await expect(row('Smoothness')).toContainText('n/a');
  await expect(row('Corner radius')).not.toContainText('n/a');
  await playground.button('Curved').click();
  await expect(row('Smoothness')).not.toContainText('n/a');
  await expect(row('Corner radius')).toHaveAttribute('title', /No effect in the curved style/);
});

test('a drawing from another editor is named, with what to do', async ({ playground, page }) => {
  const files = {
    'a.json': ['{"type": "excalidraw", "elements": []}', 'an Excalidraw'],
    'b.xml': ['<?xml version="1.0"?><mxfile></mxfile>', 'a draw.io'],
    'c.excalidraw.png': ['\x89PNG', 'an Excalidraw'],
  };
  for (const [name, [text = '', kind = '']] of Object.entries(files)) {
    await playground.pickFile(name, Buffer.from(text, 'latin1'));
    await expect(page.getByRole('alert')).toContainText(
      new RegExp(`${name}: this is ${kind}.*elbow scene`),
    );
  }
});

test('in a narrow window, every tab and all of the status bar show', async ({
  playground,
  page,
}) => {
  await playground.show('10,000 shapes');
  for (const width of [1010, 800, 390]) {
    await page.setViewportSize({ width, height: 800 });
    const cutOff = (parts: Element[]) =>
      parts.flatMap((part) => {
        const { right, bottom } = part.getBoundingClientRect();
        const row = part.parentElement?.getBoundingClientRect().right ?? 0;
        return right > Math.min(row, innerWidth) + 0.5 || bottom > innerHeight
          ? part.textContent
          : [];
      });
    const parts = page.locator('header button, footer > *');
    expect(await parts.evaluateAll(cutOff), `at ${width}`).toEqual([]);
  }
});

test('the inspector sets polygons, ports, heads and label sides', async ({ playground, page }) => {
  await playground.open(TRIO);
  await playground.click(600, 0);
  await page.getByLabel('Outline').selectOption('Triangle');
  await playground.click(150, 0);
  await page.getByLabel('Leaves by').selectOption('Top or bottom port');
  await page.getByRole('slider', { name: 'Head size' }).fill('20');
  await page.getByRole('switch', { name: 'Label' }).check();
  await page.getByLabel('Label place').selectOption('To its left');
  await page.getByRole('switch', { name: 'Share trunks' }).check();
  expect(await playground.scene()).toMatchObject({
    shapes: [{}, { outline: 'OUTLINE_POLYGON', polygon: [{ x: 0.5, y: 0 }, {}, {}] }, {}],
    connectors: [
      {
        source: { ports: [{}, {}] },
        target: { headSize: 20 },
        labels: [{ side: 'LABEL_SIDE_LEFT' }],
      },
    ],
    options: { shareTrunks: true },
  });
  const [start] = (await playground.route('ab')).points;
  expect([start?.x, Math.abs(start?.y ?? 0)]).toEqual([0, 30]);
});

test('an end dropped on a route joins it, through a rename, until it is deleted', async ({
  playground,
  page,
}) => {
  await playground.open(TRIO);
  await page.keyboard.press('c');
  await playground.drag([300, 250], [300, 3]);
  expect((await playground.route('Arrow 1')).points.at(-1)?.y).toBe(0);
  await playground.click(150, 0);
  await page.getByLabel('Name').fill('host');
  await page.keyboard.press('Enter');
  const guest = (await playground.scene()).connectors.find(({ id }) => id === 'Arrow 1');
  expect(guest?.target).toEqual({ connector: 'host', position: expect.closeTo(0.5, 1) });
  await page.keyboard.press('Delete');
  expect((await playground.scene()).connectors).toEqual([]);
});

test('with Keep routes, a detour outlasts its cause', async ({ playground, page }) => {
  await playground.open({
    ...TRIO,
    shapes: [...TRIO.shapes.with(2, box('c', 300, 0)), box('d', 0, 300)],
  });
  await page.getByRole('switch', { name: 'Keep routes' }).check();
  const { path } = await playground.route('ab');
  await playground.press(300, 0);
  await playground.moveTo(300, 250, 1);
  await page.mouse.up();
  expect((await playground.route('ab')).path).toBe(path);
  await page.getByRole('switch', { name: 'Keep routes' }).uncheck();
  expect((await playground.route('ab')).path).toBe('M50 0L550 0');
});

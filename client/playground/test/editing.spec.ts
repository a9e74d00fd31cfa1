import { expect } from '@playwright/test';
import { box, test, TRIO } from './playground.js';

test.beforeEach(({ playground }) => playground.open(TRIO));

test('draw, resize, connect, delete and undo', async ({ playground, page }) => {
  await playground.button('Ellipse').click();
  await playground.drag([550, 200], [630, 260]);
  await playground.drag([630, 260], [650, 300]);
  const ellipse = {
    id: 'Shape 1',
    outline: 'OUTLINE_ELLIPSE',
    x: 550,
    y: 200,
    width: 100,
    height: 100,
  };
  expect((await playground.scene()).shapes.at(-1)).toEqual(ellipse);

  await playground.moveTo(300, 250);
  await playground.drag([362, 250], [600, 250]);
  expect((await playground.route('Arrow 1')).path).toBe('M350 250L550 250');

  const before = await playground.scene();
  await playground.click(600, 250);
  await page.keyboard.press('Delete');
  expect(await playground.scene()).toEqual({ ...TRIO, options: {} });
  expect(await playground.isInked({ x: 450, y: 250 })).toBe(false);
  await page.keyboard.press('Control+z');
  expect(await playground.scene()).toEqual(before);
  expect(await playground.isInked({ x: 450, y: 250 })).toBe(true);
});

test('a shape drawn round another carries it, unless Alt is held', async ({ playground, page }) => {
  await page.keyboard.press('r');
  await playground.drag([200, 170], [400, 320]);
  await playground.drag([220, 300], [250, 290]);
  expect(await playground.middleOf('c')).toEqual({ x: 330, y: 240 });
  await page.keyboard.down('Alt');
  await playground.drag([250, 290], [260, 290]);
  expect(await playground.middleOf('c')).toEqual({ x: 330, y: 240 });
  expect(await playground.middleOf('Shape 1')).toEqual({ x: 340, y: 235 });
});

test('a marquee selects several shapes, and Escape abandons their drag', async ({
  playground,
  page,
}) => {
  await page.keyboard.down('Shift');
  await playground.drag([-70, -60], [400, 300]);
  await page.keyboard.up('Shift');
  await playground.press(300, 250);
  await playground.moveTo(320, 200);
  expect((await playground.scene()).shapes).toEqual([
    box('a', 20, -50),
    box('b', 600, 0),
    box('c', 320, 200),
  ]);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  expect((await playground.scene()).shapes).toEqual(TRIO.shapes);
});

test('an end dropped on an outline is pinned there', async ({ playground }) => {
  await playground.click(150, 0);
  await playground.drag([550, 0], [625, 31]);
  expect((await playground.route('ab')).points.at(-1)).toEqual({ x: 625, y: 30 });
  await playground.button('Unpin').click();
  expect((await playground.route('ab')).path).toBe('M50 0L550 0');
});

test('a dragged segment is pinned, and dragging it again moves the pin', async ({ playground }) => {
  await playground.drag([200, 0], [200, 100]);
  expect((await playground.route('ab')).points).toContainEqual({ x: 300, y: 100 });
  await playground.drag([300, 100], [300, 140]);
  expect((await playground.scene()).connectors[0]?.vias).toEqual([{ y: 140 }]);
});

test('dragging the background pans, and the wheel zooms about the pointer', async ({
  playground,
  page,
}) => {
  const c = { x: 300, y: 250 };
  const [start, end] = [
    await playground.onScreen(c),
    await playground.onScreen({ x: 400, y: 250 }),
  ];
  await playground.drag([100, 120], [200, 120]);
  expect((await playground.onScreen(c)).x).toBeCloseTo(end.x, 1);

  await playground.moveTo(c.x, c.y);
  await page.mouse.wheel(0, 200);
  await expect(page.getByRole('toolbar', { name: 'Zoom' })).toContainText('80%');
  expect(Math.abs((await playground.onScreen(c)).x - end.x)).toBeLessThan(1);
  await page.keyboard.press('f');
  await expect.poll(() => playground.onScreen(c)).toEqual(start);
});

test('repainting what changed leaves the image that a full repaint gives', async ({
  playground,
  page,
}) => {
  await playground.show('Flowchart');
  await playground.drag([430, 170], [100, 150]);
  await page.keyboard.press('r');
  await playground.drag([590, 200], [780, 490]);
  await playground.drag([680, 440], [860, 300]);
  await playground.drag([680, 250], [230, 470]);
  const pixels = () =>
    page.locator('canvas').evaluateHandle((canvas: HTMLCanvasElement) => {
      return canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    });
  const repaired = await pixels();
  await playground.show('Hub');
  await playground.show('Flowchart');
  const differing = await page.evaluate(
    // Opacity alone, with room for the anti-aliasing of a clipped stroke.
    ([a, b]) => a.filter((value, i) => i % 4 === 3 && Math.abs(value - (b[i] ?? 0)) > 96).length,
    [repaired, await pixels()] as const,
  );
  expect(differing).toBe(0);
});

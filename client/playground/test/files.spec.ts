import { expect } from '@playwright/test';
import { box, test, TRIO } from './playground.js';

test('an id with markup in it stays text', async ({ playground, page }) => {
  const id = '<b id="x">&amp;</b>';
  await playground.open({
    shapes: [{ ...box(id, 0, 0), width: 300 }],
    connectors: [{ id: `${id}\u0001`, source: { shape: id }, target: { shape: `${id}?` } }],
  });
  await playground.click(0, 0);
  await expect(page.getByLabel('Name')).toHaveValue(id);
  await playground.button('1 invalid').click();
  await expect(page.locator('.problem')).toContainText('<b id=');
  await playground.pickFile(`${id}.json`, Buffer.from(JSON.stringify({ [id]: 1 })));
  await expect(page.getByRole('alert')).toContainText(id);
  await expect(page.locator('#x')).toHaveCount(0);

  const parsed = await page.evaluate(
    (text) => {
      const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
      return [
        svg.querySelector('text')?.textContent,
        svg.querySelectorAll('b, parsererror').length,
      ];
    },
    await playground.save('SVG'),
  );
  expect(parsed).toEqual([id, 0]);
});

test('renaming a shape keeps its connectors, and refuses a name that is taken', async ({
  playground,
  page,
}) => {
  await playground.open(TRIO);
  await playground.click(0, 0);
  await page.getByLabel('Name').fill('c');
  await playground.click(600, 0);
  await page.getByLabel('Name').fill('Bee');
  await playground.click(300, 120);
  const { shapes, connectors } = await playground.scene();
  expect(shapes.map(({ id }) => id)).toEqual(['a', 'c', 'Bee']);
  expect(connectors).toEqual([{ id: 'ab', source: { shape: 'a' }, target: { shape: 'Bee' } }]);
});

test('a saved scene opens as the same picture, in UTF-16 too', async ({ playground }) => {
  const [json, svg] = [await playground.save('JSON'), await playground.save('SVG')];
  await playground.pickFile('again.json', Buffer.from(`\uFEFF${json}`, 'utf16le'));
  await playground.show('again');
  expect(await playground.save('SVG')).toBe(svg);
});

test('a faulty file is named with its fault, and the diagram stays', async ({
  playground,
  page,
}) => {
  const before = await playground.scene();
  await playground.pickFile('typo.json', Buffer.from('{"shapes": [{"id": "a", "widht": 3}]}'));
  await expect(page.getByRole('alert')).toContainText(/typo\.json: shapes\[0\] "a".*widht/);
  expect(await playground.scene()).toEqual(before);
});

// `npm run screenshot`: the picture in the README.

import { fileURLToPath } from 'node:url';
import { test } from './playground.js';

test.use({ viewport: { width: 1400, height: 846 } });

test('the flowchart just after a drag', async ({ playground, page }) => {
  await playground.press(680, 250);
  await playground.moveTo(740, 300, 20);
  await playground.moveTo(680, 250, 30);
  await page.mouse.up();
  await playground.settled();
  // Holds the glow of the rerouted routes, which would fade.
  await page.evaluate(() => document.getAnimations().forEach((fade) => fade.cancel()));
  await page.screenshot({
    path: fileURLToPath(new URL('../../../docs/images/playground.png', import.meta.url)),
  });
});

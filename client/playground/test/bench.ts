// `npm run bench`: how smoothly a shape drags among 10,000.

import { test } from './playground.js';

const FRAMES = 300;

/** Runs in the page: moves the pressed mouse once a frame, round a circle of `radius` pixels. */
async function circle({
  x,
  y,
  radius,
  frames,
}: {
  x: number;
  y: number;
  radius: number;
  frames: number;
}) {
  const stage = document.querySelector('.stage');
  const intervals = [];
  performance.setResourceTimingBufferSize(10 * frames);
  performance.clearResourceTimings();
  let before = await new Promise(requestAnimationFrame);
  for (let i = 1; i <= frames; i++) {
    const [clientX, clientY] = [x + radius * Math.sin(i / 20), y + radius * (1 - Math.cos(i / 20))];
    stage?.dispatchEvent(new PointerEvent('pointermove', { pointerId: 1, clientX, clientY }));
    const now = await new Promise(requestAnimationFrame);
    intervals.push(now - before);
    before = now;
  }
  const calls = performance
    .getEntriesByType('resource')
    .filter(({ name }) => name.endsWith('/Route'));
  return { intervals, roundTrips: calls.map(({ duration }) => duration) };
}

function percentiles(values: number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return [50, 95, 99]
    .map((p) => `p${p} ${sorted[Math.floor((sorted.length * p) / 100)]?.toFixed(1) ?? '-'}`)
    .join(', ');
}

for (const view of ['as it opens', 'all in view']) {
  test(`10,000 shapes, ${view}`, async ({ playground, page }) => {
    await playground.show('10,000 shapes');
    const middle = await playground.middleOf('#5051');
    if (view === 'all in view') await playground.button('Show everything').click();
    await page.waitForTimeout(2000);
    const at = await playground.onScreen(middle);
    const radius = (await playground.onScreen({ ...middle, x: middle.x + 200 })).x - at.x;
    await playground.press(middle.x, middle.y);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
    const { intervals, roundTrips } = await page.evaluate(circle, {
      ...at,
      radius,
      frames: FRAMES,
    });
    const { metrics } = await devtools.send('Performance.getMetrics');
    const busySeconds = metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN;
    console.log(`main thread CPU, ms a frame: ${((1000 * busySeconds) / FRAMES).toFixed(1)}`);
    console.log(`frame interval, ms: ${percentiles(intervals)}`);
    console.log(
      `round trip, ms: ${percentiles(roundTrips)} (${roundTrips.length} calls in ${FRAMES} frames)`,
    );
  });
}

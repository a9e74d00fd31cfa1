// Reads a flow's edges and handles from the page, as they are drawn.

import { expect } from '@playwright/test';
import type { Page } from '@playwright/test';

export interface Point {
  x: number;
  y: number;
}

export const node = (page: Page, id: string) => page.locator(`.react-flow__node[data-id="${id}"]`);
export const edge = (page: Page, id: string) => page.locator(`.react-flow__edge[data-id="${id}"]`);

/** Points along an edge, about a unit apart, in pixels of the window. */
export function pointsOf(page: Page, id: string): Promise<Point[]> {
  return edge(page, id)
    .locator('.react-flow__edge-path')
    .evaluate((path: SVGPathElement) =>
      Array.from({ length: Math.ceil(path.getTotalLength()) + 1 }, (_, i) => {
        const { x, y } = path.getPointAtLength(i).matrixTransform(path.getScreenCTM() ?? undefined);
        return { x, y };
      }),
    );
}

/** Whether the edge passes through the node. */
export async function crosses(page: Page, id: string, nodeId: string): Promise<boolean> {
  const box = await node(page, nodeId).boundingBox();
  if (!box) throw new Error(`no node ${nodeId}`);
  const within = (v: number, start: number, size: number) => v > start + 1 && v < start + size - 1;
  const points = await pointsOf(page, id);
  return points.some(({ x, y }) => within(x, box.x, box.width) && within(y, box.y, box.height));
}

/**
 * Runs in the page. From now on, just before each frame is painted, it notes the furthest that an
 * end of these edges, named SOURCE-TARGET, is from the outer side of its handle.
 */
function watchEnds(ids: string[]): number[] {
  const gapOf = (id: string, name: 'source' | 'target') => {
    const path = document.querySelector<SVGPathElement>(`[data-id="${id}"] .react-flow__edge-path`);
    const nodeId = id.split('-')[name === 'source' ? 0 : 1] ?? '';
    const handle = document.querySelector<HTMLElement>(`.${name}[data-nodeid="${nodeId}"]`);
    if (!path || !handle) return Infinity;
    const end = path
      .getPointAtLength(name === 'source' ? 0 : path.getTotalLength())
      .matrixTransform(path.getScreenCTM() ?? undefined);
    const box = handle.getBoundingClientRect();
    const side = handle.dataset.handlepos;
    const x = side === 'left' ? box.left : side === 'right' ? box.right : box.x + box.width / 2;
    const y = side === 'top' ? box.top : side === 'bottom' ? box.bottom : box.y + box.height / 2;
    return Math.hypot(end.x - x, end.y - y);
  };
  const gaps: number[] = [];
  // Resize observers run after all animation callbacks, as the last script before a paint.
  const probe = document.body.appendChild(document.createElement('div'));
  probe.style.cssText = 'position: fixed; top: 0; height: 1px';
  new ResizeObserver(() => {
    gaps.push(Math.max(...ids.flatMap((id) => [gapOf(id, 'source'), gapOf(id, 'target')])));
  }).observe(probe);
  const tick = () => {
    probe.style.width = probe.style.width === '1px' ? '2px' : '1px';
    requestAnimationFrame(tick);
  };
  tick();
  return gaps;
}

const STEPS = 40;

/** Drags a node by so many pixels, and checks the ends of these edges in every frame. */
export async function dragOnHandles(page: Page, id: string, by: Point, edges: string[]) {
  const gaps = await page.evaluateHandle(watchEnds, edges);
  const before = await node(page, id).boundingBox();
  if (!before) throw new Error(`no node ${id}`);
  const [x, y] = [before.x + 12, before.y + 12];
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let step = 1; step <= STEPS; step++) {
    await page.mouse.move(x + (by.x * step) / STEPS, y + (by.y * step) / STEPS);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await page.mouse.up();
  const after = await node(page, id).boundingBox();
  const moved = Math.hypot((after?.x ?? NaN) - before.x, (after?.y ?? NaN) - before.y);
  expect(moved).toBeGreaterThan(0.9 * Math.hypot(by.x, by.y));
  const frames = await gaps.jsonValue();
  expect(frames.length).toBeGreaterThanOrEqual(STEPS);
  expect(Math.max(...frames)).toBeLessThan(0.5);
  return frames;
}

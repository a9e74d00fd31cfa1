// The built playground, served by a real server, as a fixture that acts only as a user could.

import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Point, Scene } from '@elbow/client';
import { test as base, expect } from '@playwright/test';
import type { Page } from '@playwright/test';
import { TestServer } from '../../js/test/server.js';
import { frameOf } from '../src/model/geometry.js';

export class Playground {
  constructor(readonly page: Page) {}

  /** Opens the page for `use`, during which it must throw nothing. */
  static async visit(page: Page, url: string, use: (playground: Playground) => Promise<void>) {
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(url);
    const playground = new Playground(page);
    await playground.settled();
    await use(playground);
    expect(errors).toEqual([]);
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async settled(): Promise<void> {
    await expect(this.page.locator('footer')).toHaveAttribute('aria-busy', 'false', {
      timeout: 60_000,
    });
  }

  async show(tab: string): Promise<void> {
    await this.button(tab).click();
    await expect(this.button(tab)).toHaveAttribute('aria-pressed', 'true');
    await this.settled();
  }

  async pickFile(name: string, buffer: Buffer): Promise<void> {
    await this.page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'application/json', buffer });
  }

  async open(scene: Scene): Promise<void> {
    await this.pickFile('scene.json', Buffer.from(JSON.stringify(scene)));
    await this.show('scene');
  }

  /** Works in mid-drag too, for it leaves the mouse alone. */
  async save(kind: 'JSON' | 'SVG'): Promise<string> {
    await this.settled();
    const download = this.page.waitForEvent('download');
    await this.button(`Save ${kind}`).dispatchEvent('click');
    return readFile(await (await download).path(), 'utf8');
  }

  async scene(): Promise<Required<Scene>> {
    return JSON.parse(await this.save('JSON')) as Required<Scene>;
  }

  async middleOf(id: string): Promise<Point> {
    const shape = (await this.scene()).shapes.find((shape) => shape.id === id);
    if (!shape) throw new Error(`the scene has no shape "${id}"`);
    return frameOf(shape).centre;
  }

  /** A route in the saved SVG: its path data, its colour, and points along it about a unit apart. */
  async route(id: string): Promise<{ path: string; colour: string; points: Point[] }> {
    const read = ([svg, id]: readonly [string, string]) => {
      const routes = new DOMParser()
        .parseFromString(svg, 'image/svg+xml')
        .querySelectorAll('.route');
      const line = [...routes].find((g) => g.getAttribute('data-id') === id)?.querySelector('path');
      if (!line) throw new Error(`the SVG has no route "${id}"`);
      const steps = Math.ceil(line.getTotalLength());
      const points = Array.from({ length: steps + 1 }, (_, i) => line.getPointAtLength(i));
      return {
        path: line.getAttribute('d') ?? '',
        colour: line.getAttribute('stroke') ?? '',
        points: points.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) })),
      };
    };
    return this.page.evaluate(read, [await this.save('SVG'), id] as const);
  }

  /** Where a canvas point is in the window. */
  onScreen(point: Point): Promise<Point> {
    return this.page.locator('.canvas-units').evaluate((units: SVGGElement, point) => {
      const { x, y } = DOMPoint.fromPoint(point).matrixTransform(units.getScreenCTM() ?? undefined);
      return { x, y };
    }, point);
  }

  /** Whether anything is painted at a canvas point. */
  async isInked(point: Point): Promise<boolean> {
    return this.page.locator('canvas').evaluate(
      (canvas: HTMLCanvasElement, { x, y }) => {
        const { left, top } = canvas.getBoundingClientRect();
        return !!canvas
          .getContext('2d')
          ?.getImageData(x - left - 1, y - top - 1, 3, 3)
          .data.some(Boolean);
      },
      await this.onScreen(point),
    );
  }

  async moveTo(x: number, y: number, steps = 4): Promise<void> {
    const to = await this.onScreen({ x, y });
    await this.page.mouse.move(to.x, to.y, { steps });
  }

  async press(x: number, y: number): Promise<void> {
    await this.moveTo(x, y, 1);
    await this.page.mouse.down();
  }

  async click(x: number, y: number): Promise<void> {
    await this.press(x, y);
    await this.page.mouse.up();
  }

  async drag(from: [number, number], to: [number, number]): Promise<void> {
    await this.press(...from);
    await this.moveTo(...to);
    await this.page.mouse.up();
    await this.settled();
  }
}

export const test = base.extend<{
  serverFlags: string[];
  server: TestServer;
  playground: Playground;
}>({
  serverFlags: [[], { option: true }],
  server: async ({ serverFlags }, use) => {
    const dist = fileURLToPath(new URL('../dist', import.meta.url));
    const server = await TestServer.start(`--static_dir=${dist}`, ...serverFlags);
    await use(server);
    await server.kill();
  },
  playground: ({ page, server }, use) => Playground.visit(page, server.httpUrl, use),
});

export const box = (id: string, x: number, y: number) => ({
  id,
  x: x - 50,
  y: y - 30,
  width: 100,
  height: 60,
});

/** An arrow from a to b along y = 0, and a bystander below it. */
export const TRIO = {
  shapes: [box('a', 0, 0), box('b', 600, 0), box('c', 300, 250)],
  connectors: [{ id: 'ab', source: { shape: 'a' }, target: { shape: 'b' } }],
};

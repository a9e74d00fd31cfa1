import type { Point } from '@elbow/client';
import * as g from '../model/geometry.js';
import { toCanvas, toScreen } from './camera.js';
import type { Camera } from './camera.js';
import { STROKE_WIDTH } from './marks.js';
import type { PathMark, TextMark } from './marks.js';
import type { Picture } from './picture.js';
import { fontOf } from './text.js';

const LEAST_ZOOM_FOR_DETAIL = 0.28;
/** With more figures in view, a pan or zoom slides the last image and repaints when it rests. */
const MOST_FIGURES_A_FRAME = 1500;
const REST_MS = 140;

const paths = new WeakMap<PathMark, Path2D>();

function path2dOf(mark: PathMark): Path2D {
  let path = paths.get(mark);
  if (!path) {
    path = new Path2D();
    const { at, degrees } = mark.place ?? { at: { x: 0, y: 0 }, degrees: 0 };
    const { x: cos, y: sin } = g.rotated({ x: 1, y: 0 }, degrees);
    path.addPath(new Path2D(mark.path), { a: cos, b: sin, c: -sin, d: cos, e: at.x, f: at.y });
    paths.set(mark, path);
  }
  return path;
}

/**
 * Keeps a canvas element showing a picture. While the camera is still it repaints only what has
 * changed, so a drag costs the same however much is in view.
 */
export class Painter {
  readonly #element: HTMLCanvasElement;
  readonly #context: CanvasRenderingContext2D;
  readonly #picture: Picture;
  /** What the element's pixels were painted for. */
  #painted: { camera: Camera; size: Point } | undefined;
  #rest: number | undefined;

  constructor(element: HTMLCanvasElement, picture: Picture) {
    const context = element.getContext('2d');
    if (!context) throw new Error('this browser has no 2D canvas');
    [this.#element, this.#context, this.#picture] = [element, context, picture];
  }

  show(camera: Camera, size: Point): void {
    clearTimeout(this.#rest);
    const painted = this.#painted;
    const view = g.boxOf([toCanvas(camera, { x: 0, y: 0 }), toCanvas(camera, size)]);
    if (painted?.size !== size || this.#picture.countIn(view) <= MOST_FIGURES_A_FRAME) {
      this.#paintAll(camera, size);
      return;
    }
    const { x, y } = toScreen(camera, toCanvas(painted.camera, { x: 0, y: 0 }));
    this.#element.style.transform = `translate(${x}px, ${y}px) scale(${camera.zoom / painted.camera.zoom})`;
    this.#rest = window.setTimeout(() => this.#paintAll(camera, size), REST_MS);
  }

  repair(): void {
    if (!this.#painted) return;
    const { camera, size } = this.#painted;
    const damage = this.#picture.takeDamage();
    if (g.isEmpty(damage)) return;
    const onScreen = g.boxOf(
      [g.cornerOf(damage), g.farCornerOf(damage)].map((p) => toScreen(camera, p)),
    );
    this.#paint(camera, g.intersection(g.inflated(onScreen, 2), g.boxOf([{ x: 0, y: 0 }, size])));
  }

  stop(): void {
    clearTimeout(this.#rest);
  }

  #paintAll(camera: Camera, size: Point): void {
    const { x: width, y: height } = g.rounded(g.times(size, devicePixelRatio));
    if (this.#element.width !== width || this.#element.height !== height) {
      Object.assign(this.#element, { width, height });
    }
    this.#element.style.transform = '';
    this.#painted = { camera, size };
    this.#picture.takeDamage();
    this.#paint(camera, g.boxOf([{ x: 0, y: 0 }, size]));
  }

  /** `area` is in stage pixels. */
  #paint(camera: Camera, area: g.Box): void {
    if (g.isEmpty(area)) return;
    const [context, ratio, { offset, zoom }] = [this.#context, devicePixelRatio, camera];
    // Whole device pixels, or the edge of the clip would leave a seam.
    const [left, top] = [Math.floor(area.minX * ratio), Math.floor(area.minY * ratio)];
    const rect = [
      left,
      top,
      Math.ceil(area.maxX * ratio) - left,
      Math.ceil(area.maxY * ratio) - top,
    ] as const;
    context.save();
    context.beginPath();
    context.rect(...rect);
    context.clip();
    context.clearRect(...rect);
    context.setTransform(zoom * ratio, 0, 0, zoom * ratio, offset.x * ratio, offset.y * ratio);
    context.lineWidth = Math.max(STROKE_WIDTH, 0.5 / zoom);
    context.lineJoin = context.lineCap = 'round';
    context.textBaseline = 'middle';

    const reached = g.inflated(area, 2);
    const box = g.boxOf(
      [g.cornerOf(reached), g.farCornerOf(reached)].map((p) => toCanvas(camera, p)),
    );
    const detailed = zoom >= LEAST_ZOOM_FOR_DETAIL;
    for (const figure of this.#picture.figuresIn(box)) {
      for (const mark of figure.marks(detailed)) {
        if ('text' in mark) this.#drawText(mark);
        else this.#drawPath(mark);
      }
    }
    context.restore();
  }

  #drawPath(mark: PathMark): void {
    const [context, path] = [this.#context, path2dOf(mark)];
    if (mark.fill) {
      context.fillStyle = mark.fill;
      context.fill(path);
    }
    if (mark.stroke) {
      context.strokeStyle = mark.stroke;
      if (mark.dash) context.setLineDash(mark.dash);
      context.stroke(path);
      if (mark.dash) context.setLineDash([]);
    }
  }

  #drawText({ text, at, size, align, fill }: TextMark): void {
    Object.assign(this.#context, { font: fontOf(size), textAlign: align, fillStyle: fill });
    this.#context.fillText(text, at.x, at.y);
  }
}

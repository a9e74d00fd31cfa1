// The mapping between canvas units and CSS pixels of the stage.

import type { Point } from '@elbow/client';
import * as g from '../model/geometry.js';

export interface Camera {
  /** Where the canvas's origin is on the stage. */
  offset: Point;
  zoom: number;
}

const [LEAST_ZOOM, MOST_ZOOM] = [0.005, 8];
const FIT_PADDING = 84;
const MOST_FIT_ZOOM = 1.15;

export const toScreen = ({ offset, zoom }: Camera, p: Point) => g.plus(g.times(p, zoom), offset);
export const toCanvas = ({ offset, zoom }: Camera, p: Point) =>
  g.times(g.minus(p, offset), 1 / zoom);

/** Shows the canvas point `point` at the stage point `at`. */
export function showing(point: Point, at: Point, wantedZoom: number): Camera {
  const zoom = g.clamp(wantedZoom, LEAST_ZOOM, MOST_ZOOM);
  return { offset: g.minus(at, g.times(point, zoom)), zoom };
}

export function zoomed(camera: Camera, about: Point, factor: number): Camera {
  return showing(toCanvas(camera, about), about, camera.zoom * factor);
}

export function fitting(box: g.Box, stage: Point, leastZoom = 0): Camera {
  const middle = g.times(stage, 0.5);
  if (g.isEmpty(box)) return { offset: middle, zoom: 1 };
  const padding = Math.min(FIT_PADDING, stage.x / 10, stage.y / 10);
  const zoom = Math.min(
    (stage.x - 2 * padding) / g.widthOf(box),
    (stage.y - 2 * padding) / g.heightOf(box),
    MOST_FIT_ZOOM,
  );
  return showing(g.middleOf(box), middle, Math.max(zoom || 1, leastZoom));
}

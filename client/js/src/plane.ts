// Points and lines, in canvas units.

import type { Point } from './types.js';

export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const times = (a: Point, k: number): Point => ({ x: a.x * k, y: a.y * k });
export const dot = (a: Point, b: Point): number => a.x * b.x + a.y * b.y;
export const cross = (a: Point, b: Point): number => a.x * b.y - a.y * b.x;
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const between = (a: Point, b: Point, t: number): Point => plus(a, times(minus(b, a), t));

/** The unit vector from `a` towards `b`, or zero if they are one point. */
export function direction(a: Point, b: Point): Point {
  const length = distance(a, b) || 1;
  return { x: (b.x - a.x) / length, y: (b.y - a.y) / length };
}

export interface Segment {
  from: Point;
  to: Point;
  /** How far along the whole line each end is. */
  start: number;
  end: number;
}

export function segmentsOf(points: readonly Point[], start = 0): Segment[] {
  let end = start;
  return points.flatMap((to, i) => {
    const from = points[i - 1];
    return from ? { from, to, start: end, end: (end += distance(from, to)) } : [];
  });
}

/** The place on a line that is nearest to `point`: a share `t` of the way along one segment. */
export function nearest(segments: readonly Segment[], point: Point) {
  let best = { index: -1, t: 0, along: 0, gap: Infinity };
  for (const [index, { from, to, start, end }] of segments.entries()) {
    const reach = dot(minus(point, from), direction(from, to)) / (end - start || 1);
    const t = Math.min(Math.max(reach, 0), 1);
    const gap = distance(point, between(from, to, t));
    if (gap < best.gap) best = { index, t, along: start + t * (end - start), gap };
  }
  return best;
}

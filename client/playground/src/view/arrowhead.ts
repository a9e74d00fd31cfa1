import { svgPath } from '@elbow/client';
import type { Point } from '@elbow/client';
import * as g from '../model/geometry.js';

const USUAL_HEAD = { length: 8, halfWidth: 3.6 };

/** The head at the last point. `size` is an end's `headSize`: both its length and its width. */
export function arrowhead(points: readonly Point[], size = 0): string {
  const { length, halfWidth } = size ? { length: size, halfWidth: size / 2 } : USUAL_HEAD;
  const tip = points.at(-1);
  // Aiming from a little way back steadies the head on a flattened curve.
  const tail =
    tip && (points.findLast((point) => g.distance(point, tip) >= length / 2) ?? points[0]);
  if (!tip || !tail || g.distance(tip, tail) === 0) return '';
  const back = g.times(g.minus(tail, tip), 1 / g.distance(tip, tail));
  const base = g.plus(tip, g.times(back, length));
  const side = g.times(g.rotated(back, 90), halfWidth);
  return `${svgPath({ points: [tip, g.plus(base, side), g.minus(base, side)] })}Z`;
}

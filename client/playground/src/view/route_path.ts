// SVG path data for routes.

import type { Point, Route } from '@elbow/client';
import * as g from '../model/geometry.js';

export const HOP_RADIUS = 4;
/** How far a jump may lie from a flattened curve. */
const ON_LINE = 0.5;

const pair = ({ x, y }: Point) => `${+x.toFixed(2)} ${+y.toFixed(2)}`;

export function polyline(points: readonly Point[]): string {
  return points.map((point, i) => (i === 0 ? 'M' : 'L') + pair(point)).join('');
}

/** The commands that follow a line from its first point, with a hop at each jump that is on it. */
function hopping(line: Point[], jumps: readonly Point[]): string {
  let length = 0;
  const pieces = g.segmentsOf(line).map((segment) => {
    const start = length;
    length += g.distance(...segment);
    return { segment, start, end: length };
  });
  const pointAt = (along: number) => {
    const piece = pieces.find(({ start, end }) => end > start && along <= end);
    return piece
      ? g.between(...piece.segment, (along - piece.start) / (piece.end - piece.start))
      : { x: 0, y: 0 };
  };
  const hops = jumps
    .flatMap((jump) => {
      const piece = pieces.find(({ segment }) => g.distanceToSegment(jump, segment) <= ON_LINE);
      return piece && length > 0 ? piece.start + g.distance(piece.segment[0], jump) : [];
    })
    .sort((a, b) => a - b);

  let done = 0;
  let path = '';
  const followTo = (along: number) => {
    for (const { segment, end } of pieces)
      if (end > done && end <= along) path += `L${pair(segment[1])}`;
  };
  for (const hop of hops) {
    const [from, to] = [Math.max(done, hop - HOP_RADIUS), Math.min(length, hop + HOP_RADIUS)];
    if (from >= to) continue;
    followTo(from);
    const [a, b] = [pointAt(from), pointAt(to)];
    // Hops bulge upwards or to the right, whichever way the route runs.
    const sweep = b.x - a.x + (b.y - a.y) > 0 ? 1 : 0;
    path += `L${pair(a)}A${HOP_RADIUS} ${HOP_RADIUS} 0 0 ${sweep} ${pair(b)}`;
    done = to;
  }
  followTo(length);
  return path;
}

/** `curved` tells that the route's points are its flattened curve, not the corners of a rounded one. */
export function pathOf(
  { points, path, jumps }: Pick<Route, 'points' | 'path' | 'jumps'>,
  curved: boolean,
): string {
  if (jumps.length === 0) return path || polyline(points);
  if (!path || curved) return polyline(points.slice(0, 1)) + hopping(points, jumps);
  // The router writes absolute commands, each ending in the point that it reaches.
  let at = { x: 0, y: 0 };
  return path.replace(/([MLQCA])([^MLQCA]*)/g, (command, letter: string, numbers: string) => {
    const [x, y] = numbers
      .trim()
      .split(/[\s,]+/)
      .slice(-2)
      .map(Number);
    const from = at;
    at = g.pointOf({ x, y });
    return letter === 'L' ? hopping([from, at], jumps) : command;
  });
}

const [HEAD_LENGTH, HEAD_HALF_WIDTH] = [8, 3.6];

export function arrowhead(points: readonly Point[]): string {
  const tip = points.at(-1);
  // Aiming from a little way back steadies the head on a flattened curve.
  const tail =
    tip && (points.findLast((point) => g.distance(point, tip) >= HEAD_LENGTH / 2) ?? points[0]);
  if (!tip || !tail || g.distance(tip, tail) === 0) return '';
  const back = g.times(g.minus(tail, tip), 1 / g.distance(tip, tail));
  const base = g.plus(tip, g.times(back, HEAD_LENGTH));
  const side = g.times(g.rotated(back, 90), HEAD_HALF_WIDTH);
  return `${polyline([tip, g.plus(base, side), g.minus(base, side)])}Z`;
}

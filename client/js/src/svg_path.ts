import { commandOf, flatten, pair, parsePath, pathOf, roundedPieces } from './pieces.js';
import { between, nearest, segmentsOf } from './plane.js';
import type { Segment } from './plane.js';
import type { Point, Route } from './types.js';

export interface PathOptions {
  /**
   * Rounds the corners of a route that has no `path`. Default 0. The scene's `cornerRadius` is
   * better where it can be had, for the router keeps its corners clear of shapes.
   */
  cornerRadius?: number;
  /** The size of the hop at each of the route's `jumps`. Default 4; 0 draws none. */
  jumpRadius?: number;
}

/** How far a jump may lie from the drawn line. Any further, and a rounded corner has cut it off. */
const ON_LINE = 1;

interface Hop {
  start: number;
  end: number;
}

/** Jumps that are too close for a hop each share a longer one. */
function hopsOn(segments: Segment[], jumps: readonly Point[], radius: number): Hop[] {
  const length = segments.at(-1)?.end ?? 0;
  const places = jumps.map((jump) => nearest(segments, jump)).filter(({ gap }) => gap <= ON_LINE);
  const hops: Hop[] = [];
  for (const { along } of places.sort((a, b) => a.along - b.along)) {
    const hop = { start: Math.max(along - radius, 0), end: Math.min(along + radius, length) };
    const last = hops.at(-1);
    if (last && hop.start < last.end) last.end = hop.end;
    else if (hop.start < hop.end) hops.push(hop);
  }
  return hops;
}

function pointAt({ from, to, start, end }: Segment, along: number): Point {
  return between(from, to, (along - start) / (end - start || 1));
}

/** Half an ellipse, which bulges upwards or to the right, whichever way the route runs. */
function arc(from: Point, to: Point, radius: number): string {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const half = Math.hypot(dx, dy) / 2;
  const size = pair({ x: half, y: Math.min(half, radius) });
  const degrees = half > radius + 0.001 ? +((Math.atan2(dy, dx) * 180) / Math.PI).toFixed(3) : 0;
  return `A${size} ${degrees} 0 ${dx + dy > 0 ? 1 : 0} ${pair(to)}`;
}

/**
 * SVG path data for a route of any style, with its rounded corners and line jumps: the `d` of a
 * `<path>`, or the argument of `new Path2D`. Empty for a route with no points.
 */
export function svgPath(
  { points, path = '', jumps = [] }: Pick<Route, 'points'> & Partial<Pick<Route, 'path' | 'jumps'>>,
  { cornerRadius = 0, jumpRadius = 4 }: PathOptions = {},
): string {
  const hopping = jumps.length > 0 && jumpRadius > 0;
  if (path && !hopping) return path;
  const pieces = path ? parsePath(path) : roundedPieces(points, cornerRadius);
  if (!hopping || !pieces[0]) return pathOf(pieces);

  let length = 0;
  const parts = pieces.map((piece) => {
    const start = length;
    const segments = segmentsOf(flatten(piece), start);
    length = segments.at(-1)?.end ?? start;
    return { piece, segments, start, end: length };
  });
  const hops = hopsOn(
    parts.flatMap(({ segments }) => segments),
    jumps,
    jumpRadius,
  );

  let data = `M${pair(pieces[0].from)}`;
  let takeOff: Point | undefined;
  for (const { piece, segments, end } of parts) {
    // Only a piece that a hop interrupts is flattened.
    if (!hops[0] || hops[0].start >= end) {
      data += commandOf(piece);
      continue;
    }
    for (const segment of segments) {
      for (let hop = hops.at(0); hop && hop.start < segment.end; hop = hops.at(0)) {
        if (!takeOff) data += `L${pair((takeOff = pointAt(segment, hop.start)))}`;
        if (hop.end > segment.end) break;
        data += arc(takeOff, pointAt(segment, hop.end), jumpRadius);
        takeOff = undefined;
        hops.shift();
      }
      if (!takeOff) data += `L${pair(segment.to)}`;
    }
  }
  return data;
}

// A route's drawn line, as straight and cubic pieces.

import { between, direction, distance, plus, times } from './plane.js';
import type { Point } from './types.js';

export interface Piece {
  from: Point;
  to: Point;
  controls?: [Point, Point];
}

/** Where a cubic's controls lie, from the ends to the corner, to make a quarter circle. */
const KAPPA = 0.5523;
const LENGTH_OF_A_STEP = 2;
const MOST_STEPS = 64;

/** Reads `Route.path`: absolute M, L and C. */
export function parsePath(path: string): Piece[] {
  const pieces: Piece[] = [];
  let from: Point | undefined;
  for (const [command] of path.matchAll(/[MLC][^MLC]*/g)) {
    const numbers = (command.match(/-?[\d.]+(e[-+]?\d+)?/g) ?? []).map(Number);
    const point = (i: number) => ({ x: numbers.at(2 * i) ?? 0, y: numbers.at(2 * i + 1) ?? 0 });
    const to = point(-1);
    if (from)
      pieces.push({ from, to, ...(command.startsWith('C') && { controls: [point(0), point(1)] }) });
    from = to;
  }
  return pieces;
}

/** The line through `points`. A corner takes at most half of each segment beside it. */
export function roundedPieces(points: readonly Point[], radius: number): Piece[] {
  const pieces: Piece[] = [];
  let [from] = points;
  for (const [i, corner] of points.entries()) {
    const [before, after] = [points[i - 1], points[i + 1]];
    if (!before || !from) continue;
    const room = after ? Math.min(distance(before, corner), distance(corner, after)) / 2 : 0;
    const reach = Math.min(radius, room);
    if (!after || !(reach > 0)) {
      pieces.push({ from, to: (from = corner) });
      continue;
    }
    const entry = plus(corner, times(direction(corner, before), reach));
    const exit = plus(corner, times(direction(corner, after), reach));
    if (distance(from, entry) > 0) pieces.push({ from, to: entry });
    const controls: Piece['controls'] = [
      between(entry, corner, KAPPA),
      between(exit, corner, KAPPA),
    ];
    pieces.push({ from: entry, to: (from = exit), controls });
  }
  return pieces;
}

/** Points along a piece, with both its ends. */
export function flatten({ from, to, controls }: Piece): Point[] {
  if (!controls) return [from, to];
  const [a, b] = controls;
  const length = distance(from, a) + distance(a, b) + distance(b, to);
  const steps = Math.min(Math.ceil(length / LENGTH_OF_A_STEP), MOST_STEPS);
  const inner = Array.from({ length: Math.max(steps - 1, 0) }, (_, i) => {
    const t = (i + 1) / steps;
    const middle = between(a, b, t);
    const [near, far] = [
      between(between(from, a, t), middle, t),
      between(middle, between(b, to, t), t),
    ];
    return between(near, far, t);
  });
  return [from, ...inner, to];
}

export const pair = ({ x, y }: Point): string => `${+x.toFixed(3)} ${+y.toFixed(3)}`;

export function commandOf({ to, controls }: Piece): string {
  return controls ? `C${[...controls, to].map(pair).join(' ')}` : `L${pair(to)}`;
}

export function pathOf(pieces: readonly Piece[]): string {
  return pieces[0] ? `M${pair(pieces[0].from)}${pieces.map(commandOf).join('')}` : '';
}

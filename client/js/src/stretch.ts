// Moves the ends of a route with their shapes, without the router. It avoids nothing.

import type { HeldScene } from './convert.js';
import * as v1 from './gen/elbow/v1/router_pb.js';
import { flatten, parsePath, pathOf, roundedPieces } from './pieces.js';
import type { Piece } from './pieces.js';
import { between, cross, direction, distance, minus, nearest } from './plane.js';
import { plus, segmentsOf, times } from './plane.js';
import type { Point, Route } from './types.js';

/** As in the router, points less than this out of line count as in line. */
const IN_LINE = 0.01;
const STILL: Point = { x: 0, y: 0 };

/** How far each end of a route has moved. */
export type Shifts = [source: Point, target: Point];

function rotated({ x, y }: Point, degrees: number): Point {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return { x: x * cos - y * sin, y: x * sin + y * cos };
}

const centreOf = ({ x, y, width, height }: v1.Shape) => ({ x: x + width / 2, y: y + height / 2 });

function atAnchor(shape: v1.Shape, { x, y }: Point): Point {
  const offset = { x: (x - 0.5) * Math.abs(shape.width), y: (y - 0.5) * Math.abs(shape.height) };
  return plus(centreOf(shape), rotated(offset, shape.rotation));
}

function anchorOf(shape: v1.Shape, point: Point): Point {
  const { x, y } = rotated(minus(point, centreOf(shape)), -shape.rotation);
  return { x: 0.5 + x / (Math.abs(shape.width) || 1), y: 0.5 + y / (Math.abs(shape.height) || 1) };
}

function shiftOf(route: Route, name: 'source' | 'target', then: HeldScene, now: HeldScene): Point {
  const at = route.points.at(name === 'source' ? 0 : -1);
  const [old, end] = [then, now].map((scene) => scene.connectors.get(route.connector)?.[name]);
  if (!at || !end) return STILL;
  if (end.place.case === 'point') return minus(end.place.value, at);
  const shape = end.place.case === 'shape' && now.shapes.get(end.place.value);
  const before = old?.place.case === 'shape' && then.shapes.get(old.place.value);
  if (!shape || (shape === before && end === old)) return STILL;
  const anchor = end.anchor ?? end.ports[route[`${name}Port`] ?? -1]?.anchor;
  if (anchor) return minus(atAnchor(shape, anchor), at);
  if (!before) return STILL;
  // Exact for a plain move, so that a drag gathers no rounding errors.
  const sameForm = (['width', 'height', 'rotation'] as const).every((k) => before[k] === shape[k]);
  return sameForm ? minus(shape, before) : minus(atAnchor(shape, anchorOf(before, at)), at);
}

/** How the ends of a route of the scene `then` lie in the scene `now`; nothing if as they were. */
export function shiftsOf(route: Route, then: HeldScene, now: HeldScene): Shifts | undefined {
  if (now.connectors.get(route.connector)?.fixedRoute.length) return undefined;
  const shifts: Shifts = [shiftOf(route, 'source', then, now), shiftOf(route, 'target', then, now)];
  return shifts.some((shift) => distance(shift, STILL) > 1e-9) ? shifts : undefined;
}

export function styleOf(id: string, scene: HeldScene): v1.Style {
  const styles = [scene.connectors.get(id)?.style, scene.options?.style];
  return styles.find(Boolean) ?? v1.Style.ORTHOGONAL;
}

/** Moves the first point. The first bend slides along the second segment, so both keep their slopes. */
function withStartMoved([start, bend, ...rest]: Point[], shift: Point, slide: boolean): Point[] {
  if (!start || !bend) return [];
  const [first, second] = [direction(start, bend), direction(bend, rest[0] ?? bend)];
  const turn = cross(second, first);
  const by = slide && Math.abs(turn) > 0.5 ? times(second, cross(shift, first) / turn) : STILL;
  return [plus(start, shift), plus(bend, by), ...rest];
}

/** A level or upright line whose ends fall out of line gains a step in its middle. */
function stepped(from: Point, to: Point, wasLevel: boolean): Point[] {
  if (Math.abs(wasLevel ? from.y - to.y : from.x - to.x) < IN_LINE) return [from, to];
  const { x, y } = between(from, to, 0.5);
  return [from, ...[from, to].map((end) => (wasLevel ? { x, y: end.y } : { x: end.x, y })), to];
}

/** The route's points with its ends moved. A curve bends all along; other styles, near their ends. */
export function stretchedPoints(points: Point[], [source, target]: Shifts, style: v1.Style) {
  const segments = segmentsOf(points);
  if (distance(source, target) < 1e-9) return points.map((point) => plus(point, source));
  if (style === v1.Style.CURVED) {
    const length = segments.at(-1)?.end ?? 0;
    return points.map((point, i) => {
      const t = length > 0 ? (segments[i]?.start ?? length) / length : Math.min(i, 1);
      // Flat at both ends, which so keep their directions.
      return plus(point, between(source, target, t * t * (3 - 2 * t)));
    });
  }
  const slide = style === v1.Style.ORTHOGONAL || style === v1.Style.OCTILINEAR;
  const [only] = segments;
  if (slide && only && segments.length === 1) {
    const { x, y } = minus(only.to, only.from);
    if (Math.min(Math.abs(x), Math.abs(y)) < IN_LINE) {
      return stepped(plus(only.from, source), plus(only.to, target), Math.abs(y) < IN_LINE);
    }
  }
  return withStartMoved(withStartMoved(points, source, slide).reverse(), target, slide).reverse();
}

/** Each joint moves by its share of the way, and takes the controls beside it along. */
function stretchedCurve(pieces: Piece[], [source, target]: Shifts): Piece[] {
  const moved = (point: Point, joint: number) =>
    plus(point, between(source, target, joint / pieces.length));
  return pieces.map(({ from, to, controls }, i) => ({
    from: moved(from, i),
    to: moved(to, i + 1),
    controls: controls && [moved(controls[0], i), moved(controls[1], i + 1)],
  }));
}

/** A route to draw until the router answers. It has no jumps, since its crossings have moved. */
export function stretched(route: Route, shifts: Shifts, now: HeldScene): Route {
  const style = styleOf(route.connector, now);
  let points = stretchedPoints(route.points, shifts, style);
  let path = '';
  if (route.path && style === v1.Style.CURVED) {
    const pieces = stretchedCurve(parsePath(route.path), shifts);
    points = pieces.flatMap((piece, i) => flatten(piece).slice(i === 0 ? 0 : 1));
    path = pathOf(pieces);
  } else if (now.options?.cornerRadius && style !== v1.Style.CURVED && points.length > 2) {
    path = pathOf(roundedPieces(points, now.options.cornerRadius));
  }

  const [before, after] = [segmentsOf(route.points), segmentsOf(points)];
  const labels = route.labels.map((label) => {
    const { index, t, along } = nearest(before, label);
    const [old, its] = [before[index], after[index]];
    if (!old || !its || before.length !== after.length) {
      return plus(label, between(...shifts, along / Math.max(before.at(-1)?.end ?? 0, IN_LINE)));
    }
    return plus(label, minus(between(its.from, its.to, t), between(old.from, old.to, t)));
  });
  return { ...route, points, path, labels, jumps: [] };
}

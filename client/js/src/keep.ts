// `keepRoutes`: what to send as a connector's current route.

import { create, equals } from '@bufbuild/protobuf';
import type { HeldScene } from './convert.js';
import * as v1 from './gen/elbow/v1/router_pb.js';
import { direction, dot, minus, segmentsOf } from './plane.js';
import { shiftsOf, stretchedPoints, styleOf } from './stretch.js';
import type { Shifts } from './stretch.js';
import type { Point, Route } from './types.js';

/** The router's limit on `currentRoute`. */
const MOST_POINTS = 4096;
/** The shortest segment that the router draws by choice, and its default for `stub`. */
const [LEAST_SEGMENT, DEFAULT_STUB] = [4, 16];

/** A connector without what a drag changes: where its free ends are. */
function wishesOf(connector: v1.Connector): v1.Connector {
  const unplaced = (end?: v1.Endpoint) =>
    end?.place.case === 'point' ? { ...end, place: { case: undefined } } : end;
  return { ...connector, source: unplaced(connector.source), target: unplaced(connector.target) };
}

export function sameOptions(a: HeldScene, b: HeldScene): boolean {
  const none = create(v1.OptionsSchema);
  return a.options === b.options || equals(v1.OptionsSchema, a.options ?? none, b.options ?? none);
}

/** Whether stretching has added a step, reversed a segment or squeezed one too short to read. */
function isMangled(before: Point[], after: Point[], stub: number): boolean {
  if (before.length !== after.length) return true;
  const stretched = segmentsOf(after);
  return segmentsOf(before).some(({ from, to, start, end }, i) => {
    const its = stretched[i];
    const least = i === 0 || i === stretched.length - 1 ? stub : LEAST_SEGMENT;
    const length = its ? dot(minus(its.to, its.from), direction(from, to)) : 0;
    return length < Math.min(least, end - start) - 1e-6;
  });
}

/**
 * The shifts that leave a level or upright line where it is, if its ends can slide along their
 * rectangles' sides. Otherwise it would gain a step, and be routed afresh in every frame.
 */
function slidingShifts(points: Point[], shifts: Shifts, connector: v1.Connector, now: HeldScene) {
  const [from, to] = points;
  if (!from || !to || points.length > 2) return undefined;
  const across = (['x', 'y'] as const).find((axis) => from[axis] === to[axis]);
  if (!across || shifts[0][across] === shifts[1][across]) return undefined;
  const canStay = (end: v1.Endpoint | undefined, i: number) => {
    if (shifts[i]?.[across] === 0) return true;
    const shape = end?.place.case === 'shape' && now.shapes.get(end.place.value);
    if (!shape || end.anchor || end.ports.length > 0 || shape.rotation) return false;
    const size = across === 'x' ? shape.width : shape.height;
    const room = Math.abs(size) / 2 - Math.abs(from[across] - shape[across] - size / 2);
    return shape.outline <= v1.Outline.RECTANGLE && room >= LEAST_SEGMENT;
  };
  if (![connector.source, connector.target].every(canStay)) return undefined;
  return shifts.map((shift) => ({ ...shift, [across]: 0 })) as Shifts;
}

/**
 * The points to send for a route of the scene `then`, or nothing to have it routed afresh.
 *
 * The router keeps a route whose end is anywhere inside its shape or just outside, so the ends are
 * first moved with their shapes. It also keeps one of any style, so a connector or options that
 * have changed start afresh.
 */
function currentPoints(route: Route, then: HeldScene, now: HeldScene): Point[] | undefined {
  const [old, connector] = [then, now].map((scene) => scene.connectors.get(route.connector));
  if (!old || !connector || connector.fixedRoute.length > 0) return undefined;
  if (route.points.length < 2 || route.points.length > MOST_POINTS) return undefined;
  if (old !== connector && !equals(v1.ConnectorSchema, wishesOf(old), wishesOf(connector))) {
    return undefined;
  }
  const shifts = shiftsOf(route, then, now);
  if (!shifts) return route.points;
  const style = styleOf(route.connector, now);
  const slid =
    style === v1.Style.ORTHOGONAL ? slidingShifts(route.points, shifts, connector, now) : undefined;
  const points = stretchedPoints(route.points, slid ?? shifts, style);
  const stub = now.options?.stub ?? DEFAULT_STUB;
  return style !== v1.Style.CURVED && isMangled(route.points, points, stub) ? undefined : points;
}

/** The connector as it is sent: with `route`, its route in the scene `then`, as the current one. */
export function withCurrentRoute(
  connector: v1.Connector,
  route: Route | undefined,
  then: HeldScene,
  now: HeldScene,
): v1.Connector {
  // A current route that the caller gives is sent once. After that it is out of date.
  const given = (its?: v1.Connector) => JSON.stringify(its?.currentRoute);
  const old = then.connectors.get(connector.id);
  const isNew = connector.currentRoute.length > 0 && given(old) !== given(connector);
  if (!route || isNew) return connector;
  const points = (sameOptions(then, now) ? currentPoints(route, then, now) : undefined) ?? [];
  return { ...connector, currentRoute: points.map((point) => create(v1.PointSchema, point)) };
}

/** The router sees only the points of a curve, so one that it keeps would lose its Béziers. */
export function withCurveOf(old: Route, route: Route): Route {
  const isFlattened = route.kept && old.path.includes('C') && !route.path.includes('C');
  const isSame = isFlattened && JSON.stringify(old.points) === JSON.stringify(route.points);
  return isSame ? { ...route, path: old.path } : route;
}

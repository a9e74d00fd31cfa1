// What each act of the user means for the scene. These compute changes and apply none.

import type { Change, Connector, Endpoint, Point, Route, Shape, Via } from '@elbow/client';
import { END_NAMES } from './diagram.js';
import type { Diagram } from './diagram.js';
import * as g from './geometry.js';

const SMALLEST_SIDE = 12;
const IN_LINE = 0.01;

export function freshId(taken: ReadonlyMap<string, unknown>, stem: string): string {
  let number = 1;
  while (taken.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

/** Returns the change that moves the shapes, and all that is nested in them, from where they are now. */
export function mover(
  diagram: Diagram,
  shapes: Shape[],
  withContents: boolean,
): (by: Point) => Change {
  const moving = new Set(
    withContents ? shapes.flatMap((s) => [s, ...diagram.contentsOf(s)]) : shapes,
  );
  const ids = new Set([...moving].map(({ id }) => id));
  // Pins are in canvas coordinates, so those of a connector that moves whole must go along.
  const carried = diagram
    .connectorsOf(ids)
    .filter(isPinned)
    .filter((c) => END_NAMES.every((end) => ids.has(c[end]?.shape ?? '')));
  return (by) => ({
    shapes: [...moving].map((shape) => ({ ...shape, ...g.plus(g.pointOf(shape), by) })),
    connectors: carried.map((connector) => ({
      ...connector,
      vias: connector.vias?.map((via) => viaMovedTo(via, g.plus(g.pointOf(via), by))),
      fixedRoute: connector.fixedRoute?.map((point) => g.plus(g.pointOf(point), by)),
      currentRoute: connector.currentRoute?.map((point) => g.plus(g.pointOf(point), by)),
    })),
  });
}

/** Drags one corner, given as an anchor, to a point. The opposite corner stays where it is. */
export function resized(shape: Shape, corner: Point, to: Point): Shape {
  const { rotation } = g.frameOf(shape);
  const fixed = g.atAnchor(shape, { x: 1 - corner.x, y: 1 - corner.y });
  const outward = { x: 2 * corner.x - 1, y: 2 * corner.y - 1 };
  const reach = g.rounded(g.rotated(g.minus(to, fixed), -rotation));
  const width = Math.max(SMALLEST_SIDE, reach.x * outward.x);
  const height = Math.max(SMALLEST_SIDE, reach.y * outward.y);
  const half = { x: (outward.x * width) / 2, y: (outward.y * height) / 2 };
  const centre = g.plus(fixed, g.rotated(half, rotation));
  return { ...shape, x: centre.x - width / 2, y: centre.y - height / 2, width, height };
}

export function spanning(shape: Shape, from: Point, to: Point): Shape {
  const box = g.boxOf([g.rounded(from), g.rounded(to)]);
  const [width, height] = [
    Math.max(SMALLEST_SIDE, g.widthOf(box)),
    Math.max(SMALLEST_SIDE, g.heightOf(box)),
  ];
  return { ...shape, ...g.cornerOf(box), width, height };
}

export function renamedShape(diagram: Diagram, shape: Shape, id: string): Change {
  const follow = (end?: Endpoint) => (end?.shape === shape.id ? { ...end, shape: id } : end);
  return {
    removeShapes: [shape.id],
    shapes: [{ ...shape, id }],
    connectors: diagram
      .connectorsOf([shape.id])
      .map((c) => ({ ...c, source: follow(c.source), target: follow(c.target) })),
  };
}

export function renamedConnector(diagram: Diagram, connector: Connector, id: string): Change {
  const follow = (end?: Endpoint) =>
    end?.connector === connector.id ? { ...end, connector: id } : end;
  const guests = diagram.guestsOf(connector.id).filter((guest) => guest !== connector);
  return {
    removeConnectors: [connector.id],
    connectors: [{ ...connector, id }, ...guests].map((c) => ({
      ...c,
      source: follow(c.source),
      target: follow(c.target),
    })),
  };
}

/** The end that a drop on a route makes. */
export function endOn({ connector, points }: Route, point: Point): Endpoint {
  let [length, along, least] = [0, 0, Infinity];
  for (const segment of g.segmentsOf(points)) {
    const near = g.nearestOn(segment, point);
    if (g.distance(near, point) < least) {
      [along, least] = [length + g.distance(segment[0], near), g.distance(near, point)];
    }
    length += g.distance(...segment);
  }
  return { connector, position: +(along / (length || 1)).toFixed(3) };
}

/**
 * The end that a drop at a point makes: pinned within `reach` of an outline, placed by the router
 * deeper inside, and free on empty canvas.
 */
export function endAt(diagram: Diagram, point: Point, reach: number): Endpoint {
  const shape = diagram.shapeAt(point, reach);
  if (!shape) return { point: g.rounded(point) };
  const near = g.outlineNear(shape, point);
  const { width, height } = g.frameOf(shape);
  // However small the shape is on screen, its middle must remain a target.
  const rim = Math.min(reach, width / 6, height / 6);
  if (g.holds(shape, point) && g.distance(near, point) > rim) return { shape: shape.id };
  const middle = g.SIDE_MIDDLES.find((anchor) => {
    const at = g.atAnchor(shape, anchor);
    // The middle of a side of its box may be off a polygon.
    return g.distance(at, near) <= rim && g.distance(at, g.outlineNear(shape, at)) < IN_LINE;
  });
  const { x, y } = middle ?? g.anchorOf(shape, near);
  return { shape: shape.id, anchor: g.pointOf({ x: +x.toFixed(6), y: +y.toFixed(6) }) };
}

/** Where an end is, as far as is known without a route. */
export function placeOf(
  diagram: Diagram,
  end: Endpoint | undefined,
  towards?: Point,
): Point | undefined {
  if (end?.point) return g.pointOf(end.point);
  const shape = diagram.shapes.get(end?.shape ?? '');
  if (!shape) return undefined;
  if (end?.anchor) return g.atAnchor(shape, g.pointOf(end.anchor));
  return towards ? g.outlineTowards(shape, towards) : g.frameOf(shape).centre;
}

/** Keeps a via's kind: a pinned segment takes only the coordinate that it pins. */
export function viaMovedTo(via: Via, { x, y }: Point): Via {
  return { ...(via.x !== undefined && { x }), ...(via.y !== undefined && { y }) };
}

/** The via that would hold this segment where it is, if it is upright or level. */
function pinOf([a, b]: g.Segment): Via | undefined {
  if (Math.abs(a.x - b.x) < IN_LINE) return { x: a.x };
  return Math.abs(a.y - b.y) < IN_LINE ? { y: a.y } : undefined;
}

export const isWaypoint = (via: Via): via is Point => via.x !== undefined && via.y !== undefined;

function liesOn(via: Via, segment: g.Segment): boolean {
  // A flattened curve strays up to a quarter of a unit from its waypoints.
  if (isWaypoint(via)) return g.distanceToSegment(via, segment) < 0.5;
  return segment.every((p) => g.distance(p, { ...p, ...via }) < IN_LINE);
}

/** For each via, the index of the segment that visits it, or -1. */
export function segmentsVisiting(vias: readonly Via[], segments: g.Segment[]): number[] {
  let from = 0;
  return vias.map((via) => {
    const found = segments.findIndex((segment, i) => i >= from && liesOn(via, segment));
    from = Math.max(from, found);
    return found;
  });
}

/** The connectors whose style cannot pin a segment, with a waypoint in the middle of each instead. */
export function withoutStrandedPins(
  diagram: Diagram,
  routeOf: (id: string) => Route | undefined,
): Connector[] {
  return [...diagram.connectors.values()].flatMap((connector) => {
    const { id, vias = [], source, target } = connector;
    if (vias.every(isWaypoint) || diagram.pinsSegments(connector)) return [];
    const segments = g.segmentsOf(routeOf(id)?.points ?? []);
    const ends = [source, target].map((end) => placeOf(diagram, end) ?? { x: 0, y: 0 });
    const visiting = segmentsVisiting(vias, segments);
    const waypoints = vias.map((via, i) => {
      const middle = g.rounded(g.middleOf(g.boxOf(segments[visiting[i] ?? -1] ?? ends)));
      return { x: via.x ?? middle.x, y: via.y ?? middle.y };
    });
    return { ...connector, vias: waypoints };
  });
}

export interface Grip {
  /** The connector's vias, with the one that is held among them. */
  vias: Via[];
  index: number;
}

/**
 * Takes hold of a route at a point: by the segment there if `bySegment` and it can be pinned,
 * otherwise by a new waypoint.
 */
export function gripAt(
  connector: Connector,
  route: Point[],
  point: Point,
  bySegment: boolean,
): Grip {
  const vias = connector.vias ?? [];
  const segments = g.segmentsOf(route);
  const distances = segments.map((segment) => g.distanceToSegment(point, segment));
  const held = distances.indexOf(Math.min(...distances));
  const segment = segments[held] ?? [point, point];
  const visiting = segmentsVisiting(vias, segments);

  const pinned = vias.findIndex((via, i) => visiting[i] === held && !isWaypoint(via));
  if (pinned >= 0) return { vias, index: pinned };
  const comesLater = (via: Via, i: number) =>
    visiting[i] === held
      ? g.distance(segment[0], g.pointOf(via)) > g.distance(segment[0], point)
      : (visiting[i] ?? -1) > held;
  const next = vias.findIndex(comesLater);
  const index = next < 0 ? vias.length : next;
  return {
    vias: vias.toSpliced(index, 0, (bySegment ? pinOf(segment) : undefined) ?? point),
    index,
  };
}

export function isPinned({ vias, fixedRoute, currentRoute, source, target }: Connector): boolean {
  const pinnedEnd = [source, target].some((end) => end?.anchor ?? end?.position !== undefined);
  return pinnedEnd || [vias, fixedRoute, currentRoute].some((list) => list?.length);
}

export function unpinned(connector: Connector): Connector {
  const release = (end?: Endpoint) => end && { ...end, anchor: undefined, position: undefined };
  const ends = { source: release(connector.source), target: release(connector.target) };
  return { ...connector, ...ends, vias: undefined, fixedRoute: undefined, currentRoute: undefined };
}

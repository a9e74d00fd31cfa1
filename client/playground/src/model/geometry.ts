// Points, boxes and the outlines of shapes, in canvas units.

import type { Point, Shape } from '@elbow/client';

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const times = (a: Point, k: number): Point => ({ x: a.x * k, y: a.y * k });
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const between = (a: Point, b: Point, t: number): Point => plus(a, times(minus(b, a), t));
export const rounded = (a: Point): Point => ({ x: Math.round(a.x), y: Math.round(a.y) });
export const clamp = (v: number, low: number, high: number) => Math.min(Math.max(v, low), high);

/** JSON leaves out a coordinate that is zero. */
export const pointOf = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x, y });

export function rotated({ x, y }: Point, degrees: number): Point {
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return { x: x * cos - y * sin, y: x * sin + y * cos };
}

export type Segment = [Point, Point];

export function segmentsOf(points: readonly Point[]): Segment[] {
  return points.flatMap((to, i) => {
    const from = points[i - 1];
    return from ? [[from, to] satisfies Segment] : [];
  });
}

export function nearestOn([a, b]: Segment, p: Point): Point {
  const [along, toPoint] = [minus(b, a), minus(p, a)];
  const t = (along.x * toPoint.x + along.y * toPoint.y) / (along.x ** 2 + along.y ** 2 || 1);
  return between(a, b, clamp(t, 0, 1));
}

export const distanceToSegment = (p: Point, segment: Segment) => distance(p, nearestOn(segment, p));

export const NOWHERE: Box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };

export function union(a: Box, b: Box): Box {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}

export function intersection(a: Box, b: Box): Box {
  return {
    minX: Math.max(a.minX, b.minX),
    minY: Math.max(a.minY, b.minY),
    maxX: Math.min(a.maxX, b.maxX),
    maxY: Math.min(a.maxY, b.maxY),
  };
}

export function boxAround({ x, y }: Point, halfWidth = 0, halfHeight = halfWidth): Box {
  return { minX: x - halfWidth, minY: y - halfHeight, maxX: x + halfWidth, maxY: y + halfHeight };
}

export function inflated({ minX, minY, maxX, maxY }: Box, by: number): Box {
  return { minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by };
}

export const boxOf = (points: readonly Point[]): Box =>
  points.map((p) => boxAround(p)).reduce(union, NOWHERE);
export const isEmpty = (box: Box): boolean => box.minX > box.maxX || box.minY > box.maxY;
export const widthOf = (box: Box): number => box.maxX - box.minX;
export const heightOf = (box: Box): number => box.maxY - box.minY;
export const areaOf = (box: Box): number => (isEmpty(box) ? 0 : widthOf(box) * heightOf(box));
export const cornerOf = (box: Box): Point => ({ x: box.minX, y: box.minY });
export const farCornerOf = (box: Box): Point => ({ x: box.maxX, y: box.maxY });
export const middleOf = (box: Box): Point => between(cornerOf(box), farCornerOf(box), 0.5);

/** A shape's box with the defaults filled in and the sizes positive. */
export interface Frame {
  centre: Point;
  width: number;
  height: number;
  rotation: number;
}

export function frameOf({ x = 0, y = 0, width = 0, height = 0, rotation = 0 }: Shape): Frame {
  const centre = { x: x + width / 2, y: y + height / 2 };
  return { centre, width: Math.abs(width), height: Math.abs(height), rotation };
}

/** The canvas point at an anchor, which runs from (0, 0) to (1, 1) over the box before rotation. */
export function atAnchor(shape: Shape, anchor: Point): Point {
  const { centre, width, height, rotation } = frameOf(shape);
  return plus(
    centre,
    rotated({ x: (anchor.x - 0.5) * width, y: (anchor.y - 0.5) * height }, rotation),
  );
}

export function anchorOf(shape: Shape, point: Point): Point {
  const { centre, width, height, rotation } = frameOf(shape);
  const { x, y } = rotated(minus(point, centre), -rotation);
  return { x: 0.5 + x / (width || 1), y: 0.5 + y / (height || 1) };
}

export const CORNERS: readonly Point[] = [
  { x: 0, y: 0 },
  { x: 1, y: 0 },
  { x: 1, y: 1 },
  { x: 0, y: 1 },
];
export const SIDE_MIDDLES: readonly Point[] = [
  { x: 0.5, y: 0 },
  { x: 1, y: 0.5 },
  { x: 0.5, y: 1 },
  { x: 0, y: 0.5 },
];

/** The sides of a polygon on the canvas; none for another outline. */
function sidesOf(shape: Shape): Segment[] {
  if (shape.outline !== 'OUTLINE_POLYGON') return [];
  const corners = (shape.polygon ?? []).map((corner) => atAnchor(shape, pointOf(corner)));
  return segmentsOf([...corners, ...corners.slice(0, 1)]);
}

/** The upright box round the rotated one. */
export function boundsOf(shape: Shape): Box {
  return boxOf([...CORNERS.map((corner) => atAnchor(shape, corner)), ...sidesOf(shape).flat()]);
}

/** 0 at the centre, 1 on the outline, more outside. */
function depthOf(shape: Shape, point: Point): number {
  const anchor = anchorOf(shape, point);
  const [u, v] = [Math.abs(2 * anchor.x - 1), Math.abs(2 * anchor.y - 1)];
  if (shape.outline === 'OUTLINE_ELLIPSE') return Math.hypot(u, v);
  return shape.outline === 'OUTLINE_DIAMOND' ? u + v : Math.max(u, v);
}

export function holds(shape: Shape, point: Point): boolean {
  const sides = sidesOf(shape);
  if (sides.length === 0) return depthOf(shape, point) <= 1;
  const isCrossedToTheRight = ([a, b]: Segment) =>
    a.y > point.y !== b.y > point.y && between(a, b, (point.y - a.y) / (b.y - a.y)).x > point.x;
  return sides.filter(isCrossedToTheRight).length % 2 === 1;
}

/** Where the ray from the centre through `point` meets the outline, or near there on a polygon. */
export function outlineTowards(shape: Shape, point: Point): Point {
  const at = between(frameOf(shape).centre, point, 1 / (depthOf(shape, point) || 1));
  return shape.outline === 'OUTLINE_POLYGON' ? outlineNear(shape, at) : at;
}

/** A point of the outline close to `point`: the closest, on a rectangle or a polygon. */
export function outlineNear(shape: Shape, point: Point): Point {
  const [onPolygon] = sidesOf(shape)
    .map((side) => nearestOn(side, point))
    .sort((a, b) => distance(a, point) - distance(b, point));
  if (onPolygon) return onPolygon;
  if (shape.outline === 'OUTLINE_ELLIPSE' || shape.outline === 'OUTLINE_DIAMOND') {
    return depthOf(shape, point) > 0
      ? outlineTowards(shape, point)
      : atAnchor(shape, { x: 0.5, y: 0 });
  }
  const anchor = anchorOf(shape, point);
  const [x, y] = [clamp(anchor.x, 0, 1), clamp(anchor.y, 0, 1)];
  const a = atAnchor(shape, { x: Math.round(x), y });
  const b = atAnchor(shape, { x, y: Math.round(y) });
  return distance(a, point) < distance(b, point) ? a : b;
}

/** Nesting as the router reads it: the child's centre is inside, and most of its bounds. */
export function contains(parent: Shape, child: Shape): boolean {
  const [outer, inner] = [boundsOf(parent), boundsOf(child)];
  return (
    areaOf(outer) > areaOf(inner) &&
    holds(parent, frameOf(child).centre) &&
    areaOf(intersection(outer, inner)) >= 0.75 * areaOf(inner)
  );
}

// How shapes and routes look, as marks that the screen and the saved SVG both draw.
// Without `detailed`, for a view from far out, there are no texts, shadows or arrowheads.

import { svgPath } from '@elbow/client';
import type { Connector, Outcome, Point, Route, Shape } from '@elbow/client';
import * as g from '../model/geometry.js';
import { arrowhead } from './arrowhead.js';
import { wrap } from './text.js';

export interface PathMark {
  path: string;
  /** The path is turned by `degrees` about its origin, which is then put `at`. */
  place?: { at: Point; degrees: number };
  fill?: string;
  stroke?: string;
  dash?: number[];
}

export interface TextMark {
  text: string;
  at: Point;
  size: number;
  align: 'start' | 'center';
  fill: string;
}

export type Mark = PathMark | TextMark;

export const STROKE_WIDTH = 1.5;
/** How far marks may reach beyond the geometry: strokes, shadows, arrowheads and hops. */
export const OVERHANG = 10;

const CONTAINER = { fill: '#64748b12', stroke: '#b4bdcc', ink: '#566176' };
const RECTANGLE = { fill: '#ffffff', stroke: '#8f9bf0', ink: '#1f2450' };
const ELLIPSE = { fill: '#e4faf2', stroke: '#3dbf9a', ink: '#0b4a3a' };
const DIAMOND = { fill: '#f7edff', stroke: '#bd8af0', ink: '#45207a' };
const POLYGON = { fill: '#fff6e5', stroke: '#e5ad4f', ink: '#5c3d05' };
const SHADOW = '#1e245014';

type Line = Pick<PathMark, 'stroke' | 'dash'>;
const LINES: Partial<Record<Outcome, Line>> = {
  OUTCOME_CLEAR: { stroke: '#475069' },
  OUTCOME_TIGHT: { stroke: '#e08600' },
  OUTCOME_BLOCKED: { stroke: '#e5384f', dash: [7, 5] },
  OUTCOME_INVALID: { stroke: '#e5384f', dash: [1, 5] },
};
const AWAITED: Line = { stroke: '#aab2c2', dash: [1, 5] };

const [NAME_SIZE, TITLE_SIZE, LABEL_SIZE] = [14, 13, 11.5];
const LINE_HEIGHT = 1.25;

function roundedBox(width: number, height: number, radius: number): string {
  const r = Math.min(radius, width / 2, height / 2);
  const [w, h] = [width - 2 * r, height - 2 * r];
  const corner = (x: number, y: number) => `a${r} ${r} 0 0 1 ${x} ${y}`;
  return `M${-w / 2} ${-height / 2}h${w}${corner(r, r)}v${h}${corner(-r, r)}h${-w}${corner(-r, -r)}v${-h}${corner(r, -r)}Z`;
}

/** The outline about the origin, its colours, and the share of its box that text may fill. */
export function lookOf(shape: Shape) {
  const { width, height } = g.frameOf(shape);
  const [x, y] = [width / 2, height / 2];
  if (shape.outline === 'OUTLINE_ELLIPSE') {
    const path = `M${-x} 0A${x} ${y} 0 0 1 ${x} 0A${x} ${y} 0 0 1 ${-x} 0Z`;
    return { path, colours: ELLIPSE, room: 0.9 };
  }
  if (shape.outline === 'OUTLINE_DIAMOND') {
    return { path: `M0 ${-y}L${x} 0L0 ${y}L${-x} 0Z`, colours: DIAMOND, room: 0.75 };
  }
  if (shape.outline === 'OUTLINE_POLYGON' && shape.polygon?.length) {
    const points = shape.polygon
      .map(g.pointOf)
      .map((at) => ({ x: at.x * width - x, y: at.y * height - y }));
    return { path: `${svgPath({ points })}Z`, colours: POLYGON, room: 0.8 };
  }
  return { path: roundedBox(width, height, 6), colours: RECTANGLE, room: 1 };
}

function centredText(text: string, size: number, box: g.Box, fill: string): TextMark[] {
  const step = size * LINE_HEIGHT;
  const lines = wrap(text, size, g.widthOf(box), Math.floor(g.heightOf(box) / step));
  return lines.map((line, i) => {
    const at = g.plus(g.middleOf(box), { x: 0, y: (i - (lines.length - 1) / 2) * step });
    return { text: line, at, size, align: 'center', fill };
  });
}

function titleOf(shape: Shape): TextMark[] {
  const bounds = g.boundsOf(shape);
  const inCorner = lookOf(shape).colours === RECTANGLE && !shape.rotation;
  const at = { x: inCorner ? bounds.minX + 14 : g.middleOf(bounds).x, y: bounds.minY + 20 };
  const lines = wrap(shape.id, TITLE_SIZE, g.widthOf(bounds) - 28, g.heightOf(bounds) < 32 ? 0 : 1);
  const align = inCorner ? 'start' : 'center';
  return lines.map((text) => ({ text, at, size: TITLE_SIZE, align, fill: CONTAINER.ink }));
}

export function shapeMarks(shape: Shape, isContainer: boolean, detailed: boolean): Mark[] {
  const { centre, width, height, rotation: degrees } = g.frameOf(shape);
  const { path, colours, room } = lookOf(shape);
  const place = { at: centre, degrees };
  if (isContainer || shape.passable) {
    const dash = shape.passable ? [6, 5] : undefined;
    return [
      { path, place, fill: CONTAINER.fill, stroke: CONTAINER.stroke, dash },
      ...(detailed ? titleOf(shape) : []),
    ];
  }
  const body = { path, place, fill: colours.fill, stroke: colours.stroke };
  if (!detailed) return [{ ...body, fill: `${colours.stroke}70` }];
  const inner = g.boxAround(centre, (room * width) / 2 - 5, (room * height) / 2);
  return [
    { path, place: { at: g.plus(centre, { x: 0, y: 3 }), degrees }, fill: SHADOW },
    body,
    ...centredText(shape.id, NAME_SIZE, g.intersection(inner, g.boundsOf(shape)), colours.ink),
  ];
}

export function labelBoxes(connector: Connector, route: Route): g.Box[] {
  return route.labels.flatMap((centre, i) => {
    const label = connector.labels?.[i];
    return label ? g.boxAround(centre, (label.width ?? 0) / 2, (label.height ?? 0) / 2) : [];
  });
}

/** A scene holds the size of a label but no text, so a label shows its connector's id. */
export function routeMarks(connector: Connector, route: Route, detailed: boolean): Mark[] {
  const line = LINES[route.outcome] ?? AWAITED;
  const body = { path: svgPath(route), ...line };
  if (!detailed) return [body];
  const labels = labelBoxes(connector, route).flatMap((box): Mark[] => [
    {
      path: roundedBox(g.widthOf(box), g.heightOf(box), 10),
      place: { at: g.middleOf(box), degrees: 0 },
      fill: '#ffffff',
      stroke: '#dde1ea',
    },
    ...centredText(connector.id, LABEL_SIZE, g.inflated(box, -2), CONTAINER.ink),
  ]);
  const { source, target } = connector;
  // A source has a head only if it is given a size.
  const tail = source?.headSize ? arrowhead(route.points.toReversed(), source.headSize) : '';
  const heads = tail + arrowhead(route.points, target?.headSize);
  return [body, { path: heads, fill: line.stroke, stroke: line.stroke }, ...labels];
}

// What lies under the pointer, and what pressing there would do.

import type { Connector, Outline, Point, Route, Shape } from '@elbow/client';
import type { Editor, Tool } from '../editor.js';
import { END_NAMES } from '../model/diagram.js';
import * as edits from '../model/edits.js';
import * as g from '../model/geometry.js';
import * as gestures from './gestures.js';
import type { Gesture } from './gestures.js';

export interface Target {
  cursor: string;
  hint: string;
  press: (at: Point) => Gesture;
  doubleClick?: (at: Point) => void;
  /** The shape that shows its ports while this is under the pointer. */
  shape?: string;
}

export interface Handle extends Target {
  kind: 'corner' | 'port' | 'end' | 'via' | 'segment';
  at: Point;
  pinned?: boolean;
}

// In pixels.
const HANDLE_REACH = 8;
const LINE_REACH = 6;
const PORT_DISTANCE = 14;
/** On anything smaller, handles would leave nothing else to press. */
const LEAST_SIZE_FOR_HANDLES = 18;

const OUTLINES: Partial<Record<Tool, Outline>> = {
  ellipse: 'OUTLINE_ELLIPSE',
  diamond: 'OUTLINE_DIAMOND',
};

export const END_HINT =
  'Drop inside a shape to let Elbow choose the side, on its outline to pin the end, or on a route';

function cornersOf(editor: Editor, shape: Shape): Handle[] {
  return g.CORNERS.map((corner) => {
    const at = g.atAnchor(shape, corner);
    const outward = g.minus(at, g.frameOf(shape).centre);
    return {
      kind: 'corner',
      at,
      cursor: outward.x * outward.y > 0 ? 'nwse-resize' : 'nesw-resize',
      hint: 'Drag to resize',
      press: (from) => gestures.resize(editor, shape, corner, from),
    };
  });
}

function portsOf(editor: Editor, shape: Shape): Handle[] {
  const { centre } = g.frameOf(shape);
  return g.SIDE_MIDDLES.map((anchor) => {
    const side = g.atAnchor(shape, anchor);
    const beyond = PORT_DISTANCE / editor.camera.value.zoom / g.distance(centre, side);
    return {
      kind: 'port',
      at: g.between(centre, side, 1 + beyond),
      shape: shape.id,
      cursor: 'crosshair',
      hint: 'Drag to another shape to connect them',
      press: () => gestures.connectFrom(editor, { shape: shape.id }),
    };
  });
}

function lineTarget(editor: Editor, connector: Connector, route: Route, at: Point): Target {
  const grip = edits.gripAt(connector, route.points, at, editor.diagram.pinsSegments(connector));
  const { x, y } = grip.vias[grip.index] ?? {};
  const cursor = y === undefined ? 'ew-resize' : x === undefined ? 'ns-resize' : 'move';
  return {
    cursor,
    hint:
      route.problem || (cursor === 'move' ? 'Drag to add a waypoint' : 'Drag to pin this segment'),
    press: () => gestures.moveVia(editor, connector, grip),
  };
}

function connectorHandles(editor: Editor, connector: Connector): Handle[] {
  const route = editor.picture.routeOf(connector.id);
  if (!route) return [];
  const ends = END_NAMES.flatMap((name): Handle[] => {
    const at = route.points.at(name === 'source' ? 0 : -1);
    const pinned = !!(connector[name]?.anchor ?? connector[name]?.point);
    const press = () => gestures.moveEnd(editor, connector, name);
    return at ? [{ kind: 'end', at, pinned, cursor: 'move', hint: END_HINT, press }] : [];
  });

  const vias = connector.vias ?? [];
  const segments = g.segmentsOf(route.points);
  const visiting = edits.segmentsVisiting(vias, segments);
  const pins = vias.flatMap((via, index): Handle[] => {
    const segment = segments[visiting[index] ?? -1];
    const at = edits.isWaypoint(via) ? via : segment && g.between(...segment, 0.5);
    if (!at) return [];
    return [
      {
        kind: 'via',
        at,
        pinned: true,
        cursor: 'move',
        hint: 'Drag to move this pin · double-click to remove it',
        press: () => gestures.moveVia(editor, connector, { vias, index }),
        doubleClick: () =>
          editor.edit({ connectors: [{ ...connector, vias: vias.toSpliced(index, 1) }] }),
      },
    ];
  });

  const least = (2 * LEAST_SIZE_FOR_HANDLES) / editor.camera.value.zoom;
  const middles = segments
    .filter((segment, i) => !visiting.includes(i) && g.distance(...segment) >= least)
    .map((segment) => g.between(...segment, 0.5))
    .map((at): Handle => ({ ...lineTarget(editor, connector, route, at), kind: 'segment', at }));
  return [...ends, ...pins, ...middles];
}

/** The handles of the selection, and the ports of the hovered shape. */
export function handlesOf(editor: Editor, hoveredId: string | undefined): Handle[] {
  if (editor.tool.value !== 'select') return [];
  const isRoomy = (shape: Shape) => {
    const { width, height } = g.frameOf(shape);
    return Math.min(width, height) * editor.camera.value.zoom >= LEAST_SIZE_FOR_HANDLES;
  };
  const { selectedShapes, selectedConnector } = editor;
  const resizable = selectedShapes.length === 1 ? selectedShapes : [];
  const hovered = editor.diagram.shapes.get(hoveredId ?? '');
  // A touch screen has no hover, so a selected shape shows its ports too.
  const connectable = [...new Set([...resizable, hovered ?? []].flat())];
  return [
    ...(selectedConnector ? connectorHandles(editor, selectedConnector) : []),
    ...resizable
      .filter((shape) => isRoomy(shape) || editor.camera.value.zoom >= 1)
      .flatMap((shape) => cornersOf(editor, shape)),
    ...connectable.filter(isRoomy).flatMap((shape) => portsOf(editor, shape)),
  ];
}

function toolTarget(editor: Editor, tool: Tool): Target {
  if (tool === 'connector') {
    const press = (at: Point) => gestures.connectFrom(editor, gestures.endUnder(editor, at));
    return { cursor: 'crosshair', hint: 'Drag from one shape to another', press };
  }
  const hint = 'Drag to draw. Draw round other shapes to make a container';
  return { cursor: 'crosshair', hint, press: (at) => gestures.draw(editor, OUTLINES[tool], at) };
}

export function backgroundTarget(editor: Editor): Target {
  return {
    cursor: 'grab',
    hint: 'Drag a shape and watch the routes · scroll to zoom · double-click to add a shape',
    press: (at) => gestures.pan(editor, at),
    doubleClick(at) {
      const gesture = gestures.draw(editor, undefined, at);
      gesture.click?.();
      gesture.finish?.();
      editor.history.commit();
    },
  };
}

/** The hovered shape keeps its ports while the pointer crosses the gap to them. */
function stillHovered(
  editor: Editor,
  hoveredId: string | undefined,
  at: Point,
): string | undefined {
  const shape = editor.diagram.shapes.get(hoveredId ?? '');
  const reach = (PORT_DISTANCE + HANDLE_REACH) / editor.camera.value.zoom;
  return shape && !g.holds(shape, at) && g.distance(g.outlineNear(shape, at), at) <= reach
    ? shape.id
    : undefined;
}

export function targetAt(
  editor: Editor,
  at: Point,
  keys: { shiftKey: boolean; altKey: boolean },
  hoveredId: string | undefined,
): Target {
  const { diagram, picture, tool, camera } = editor;
  if (tool.value !== 'select') return toolTarget(editor, tool.value);
  if (keys.shiftKey) {
    return {
      cursor: 'default',
      hint: 'Click or drag to select several shapes',
      press: (from) => gestures.marquee(editor, from),
    };
  }
  const pixel = 1 / camera.value.zoom;
  const handle = handlesOf(editor, hoveredId).find(
    (h) => g.distance(h.at, at) <= HANDLE_REACH * pixel,
  );
  if (handle) return handle;

  const shape = diagram.shapeAt(at, 2 * pixel);
  const isContainer = !!shape && diagram.isContainer(shape);
  const nearby = stillHovered(editor, hoveredId, at);
  // From far out routes cover everything, and would leave nowhere to start a pan.
  const route =
    pixel < 4 && (!shape || isContainer || shape.passable)
      ? picture.routeAt(at, LINE_REACH * pixel)
      : undefined;
  const connector = diagram.connectors.get(route?.connector ?? '');
  if (route && connector) return { ...lineTarget(editor, connector, route, at), shape: nearby };
  if (!shape) return { ...backgroundTarget(editor), shape: nearby };
  return {
    cursor: 'move',
    hint: isContainer
      ? 'Drag to move it with its contents · hold Alt to leave them'
      : 'Drag to move · drag from a dot to connect',
    shape: (isContainer ? nearby : undefined) ?? shape.id,
    press: (from) => gestures.move(editor, shape, from, !keys.altKey),
    doubleClick: () => document.querySelector<HTMLInputElement>('input[name=id]')?.select(),
  };
}

// Drags. Each begins at a canvas point and says what the later points do.

import type { Connector, Endpoint, Outline, Point, Shape } from '@elbow/client';
import type { Editor } from '../editor.js';
import type { EndName } from '../model/diagram.js';
import * as edits from '../model/edits.js';
import * as g from '../model/geometry.js';

export interface Gesture {
  /** Called for each move, once the pointer has gone far enough for this not to be a click. */
  drag(to: Point): void;
  /** Called instead when it never does. */
  click?(): void;
  /** Called after either, unless the gesture is abandoned. */
  finish?(): void;
  /** What the overlay shows meanwhile. */
  feedback?: { marquee?: g.Box; end?: Endpoint };
}

/** How near to an outline, in pixels, a dropped end is pinned to it. */
const PIN_REACH = 9;
const NEW_SHAPE_HALF = { x: 60, y: 30 };
/** A route that came with the scene gives way to one that the user shapes. */
const UNDRAWN = { fixedRoute: undefined, currentRoute: undefined };

export function pan(editor: Editor, from: Point): Gesture {
  return {
    drag(to) {
      const { offset, zoom } = editor.camera.value;
      editor.camera.value = { offset: g.plus(offset, g.times(g.minus(to, from), zoom)), zoom };
    },
    click: () => (editor.selection.value = {}),
  };
}

export function marquee(editor: Editor, from: Point): Gesture {
  return {
    drag(to) {
      const box = g.boxOf([from, to]);
      const isInside = (shape: Shape) => g.areaOf(g.union(box, g.boundsOf(shape))) <= g.areaOf(box);
      const shapes = editor.diagram.shapesTouching(box).filter(isInside);
      this.feedback = { marquee: box };
      editor.selection.value = { shapes: shapes.map(({ id }) => id) };
    },
    click() {
      const shape = editor.diagram.shapeAt(from, 0);
      if (!shape) return;
      const ids = new Set(editor.selection.value.shapes);
      if (!ids.delete(shape.id)) ids.add(shape.id);
      editor.selection.value = { shapes: [...ids] };
    },
  };
}

export function move(editor: Editor, shape: Shape, from: Point, withContents: boolean): Gesture {
  const selectAlone = () => (editor.selection.value = { shapes: [shape.id] });
  if (!editor.selectedShapes.includes(shape)) selectAlone();
  const movedBy = edits.mover(editor.diagram, editor.selectedShapes, withContents);
  return {
    drag: (to) => editor.history.extend(movedBy(g.rounded(g.minus(to, from)))),
    click: selectAlone,
  };
}

export function resize(editor: Editor, shape: Shape, corner: Point, from: Point): Gesture {
  const slack = g.minus(g.atAnchor(shape, corner), from);
  return {
    drag: (to) =>
      editor.history.extend({ shapes: [edits.resized(shape, corner, g.plus(to, slack))] }),
  };
}

export function draw(editor: Editor, outline: Outline | undefined, from: Point): Gesture {
  const shape = { id: edits.freshId(editor.diagram.shapes, 'Shape'), outline };
  const span = (a: Point, b: Point) => {
    editor.history.extend({ shapes: [edits.spanning(shape, a, b)] });
    editor.selection.value = { shapes: [shape.id] };
    editor.tool.value = 'select';
  };
  return {
    drag: (to) => span(from, to),
    click: () => span(g.minus(from, NEW_SHAPE_HALF), g.plus(from, NEW_SHAPE_HALF)),
    finish: () => (editor.naming.value = shape.id),
  };
}

/** `moving` is the connector whose end this is, which cannot end on itself or on its own guests. */
export function endUnder(editor: Editor, point: Point, moving?: Connector): Endpoint {
  const { diagram, picture, camera } = editor;
  const reach = PIN_REACH / camera.value.zoom;
  const end = edits.endAt(diagram, point, reach);
  const shape = diagram.shapes.get(end.shape ?? '');
  if (shape && (end.anchor ?? !diagram.isContainer(shape))) return end;
  const except = new Set(diagram.withGuests(moving ? [moving] : []).map(({ id }) => id));
  const host = picture.routeAt(point, reach, except);
  return host ? edits.endOn(host, point) : end;
}

export function moveEnd(editor: Editor, connector: Connector, name: EndName): Gesture {
  const { bundle, gap, headSize } = connector[name] ?? {};
  return {
    drag(to) {
      const end = endUnder(editor, to, connector);
      this.feedback = { end };
      editor.history.extend({
        connectors: [{ ...connector, ...UNDRAWN, [name]: { ...end, bundle, gap, headSize } }],
      });
      editor.selection.value = { connector: connector.id };
      editor.tool.value = 'select';
    },
  };
}

export function connectFrom(editor: Editor, source: Endpoint): Gesture {
  return moveEnd(
    editor,
    { id: edits.freshId(editor.diagram.connectors, 'Arrow'), source },
    'target',
  );
}

export function moveVia(
  editor: Editor,
  connector: Connector,
  { vias, index }: edits.Grip,
): Gesture {
  editor.selection.value = { connector: connector.id };
  return {
    drag(to) {
      const moved = vias.map((via, i) =>
        i === index ? edits.viaMovedTo(via, g.rounded(to)) : via,
      );
      editor.history.extend({ connectors: [{ ...connector, ...UNDRAWN, vias: moved }] });
    },
  };
}

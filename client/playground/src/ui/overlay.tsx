// What is drawn with the picture and is no part of it: glows under it, selection and handles over it.

import { svgPath } from '@elbow/client';
import type { Route, Shape } from '@elbow/client';
import { follow } from '../editor.js';
import type { Editor } from '../editor.js';
import type { Pointer } from '../input/pointer.js';
import { handlesOf } from '../input/targets.js';
import type { Handle } from '../input/targets.js';
import * as g from '../model/geometry.js';
import { toScreen } from '../view/camera.js';
import { lookOf } from '../view/marks.js';
import { transformOf } from '../view/svg.js';

/** Marking more than this many things one by one would be slow, and would say nothing. */
const MOST_MARKED = 300;

const lineOf = (route: Route) => svgPath(route, { jumpRadius: 0 });

function Outline({ shape, role }: { shape: Shape; role: string }) {
  const { centre: at, rotation: degrees } = g.frameOf(shape);
  return <path class={role} d={lookOf(shape).path} transform={transformOf({ at, degrees })} />;
}

function Rectangle({ box, role }: { box: g.Box; role: string }) {
  return <rect class={role} {...g.cornerOf(box)} width={g.widthOf(box)} height={g.heightOf(box)} />;
}

function Rerouted({ editor: { routing } }: { editor: Editor }) {
  const changed = routing.last.value?.changed ?? [];
  if (routing.answers.value === 1 || changed.length > MOST_MARKED) return null;
  // A new key restarts the fade.
  return <path key={routing.answers.value} class="rerouted" d={changed.map(lineOf).join('')} />;
}

function Selected({ editor, pointer }: { editor: Editor; pointer: Pointer }) {
  const dragging = pointer.dragging.value;
  // A moving shape is painted when its routes come, a frame after an outline here would be.
  const shapes = dragging && !dragging.marquee ? [] : editor.selectedShapes;
  const dropTarget = editor.diagram.shapes.get(dragging?.end?.shape ?? '');
  return (
    <>
      {shapes.length > MOST_MARKED ? (
        <Rectangle role="selected" box={shapes.map(g.boundsOf).reduce(g.union)} />
      ) : (
        shapes.map((shape) => <Outline role="selected" shape={shape} />)
      )}
      {dropTarget && <Outline role="selected drop" shape={dropTarget} />}
      {dragging?.marquee && <Rectangle role="selected drop" box={dragging.marquee} />}
    </>
  );
}

const HANDLE_SIZES: Record<Handle['kind'], number> = {
  corner: 8,
  port: 9,
  end: 11,
  via: 10,
  segment: 7,
};

function Handles({ editor, pointer }: { editor: Editor; pointer: Pointer }) {
  follow(editor.routesRevision);
  const handles = handlesOf(editor, pointer.target.value.shape);
  const shown = pointer.dragging.value
    ? handles.filter(({ kind }) => kind === 'end' || kind === 'via')
    : handles;
  return (
    <>
      {shown.map(({ kind, at, pinned }) => {
        const size = HANDLE_SIZES[kind];
        const { x, y } = toScreen(editor.camera.value, at);
        const role = `handle ${kind}${pinned ? ' pinned' : ''}`;
        return (
          <rect
            class={role}
            x={x - size / 2}
            y={y - size / 2}
            width={size}
            height={size}
            rx={kind === 'corner' ? 2 : size}
          />
        );
      })}
    </>
  );
}

/** The ports that the ends of the selected connector choose among. */
function Ports({ editor }: { editor: Editor }) {
  const { source, target } = editor.selectedConnector ?? {};
  const places = [source, target].flatMap((end) => {
    const shape = editor.diagram.shapes.get(end?.shape ?? '');
    return (end?.ports ?? []).flatMap(({ anchor = {} }) =>
      shape ? g.atAnchor(shape, g.pointOf(anchor)) : [],
    );
  });
  return (
    <>
      {places.map((at) => {
        const { x, y } = toScreen(editor.camera.value, at);
        return <circle class="handle port" cx={x} cy={y} r={4} />;
      })}
    </>
  );
}

function cameraTransform(editor: Editor): string {
  const { offset, zoom } = editor.camera.value;
  return `translate(${offset.x} ${offset.y}) scale(${zoom})`;
}

export function Underlay({ editor }: { editor: Editor }) {
  follow(editor.routesRevision);
  const selected = editor.picture.routeOf(editor.selectedConnector?.id ?? '');
  return (
    <svg class="overlay" aria-hidden="true">
      <g transform={cameraTransform(editor)}>
        <Rerouted editor={editor} />
        {selected && <path class="selected-route" d={lineOf(selected)} />}
      </g>
    </svg>
  );
}

export function Overlay({ editor, pointer }: { editor: Editor; pointer: Pointer }) {
  return (
    <svg class="overlay" aria-hidden="true">
      <g class="canvas-units" transform={cameraTransform(editor)}>
        <Selected editor={editor} pointer={pointer} />
      </g>
      <Ports editor={editor} />
      <Handles editor={editor} pointer={pointer} />
    </svg>
  );
}

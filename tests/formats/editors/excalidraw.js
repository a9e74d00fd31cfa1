// In the browser: what Excalidraw makes of a file.
import {
  Excalidraw,
  exportToBlob,
  exportToSvg,
  loadFromBlob,
  restore,
} from '@excalidraw/excalidraw';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { DIAMOND, ELLIPSE, RECTANGLE, boxOf, centre, placed, toLine } from './geometry.js';

const appState = { exportEmbedScene: true, exportBackground: true, viewBackgroundColor: '#fff' };
const restored = (text) => restore(JSON.parse(text), null, null, { repairBindings: true });
const live = (elements) => elements.filter((element) => !element.isDeleted);

export async function load(bytes, type) {
  const { elements } = await loadFromBlob(new Blob([new Uint8Array(bytes)], { type }), null, null);
  return elements;
}

function pointsOf({ x, y, points, angle }) {
  const upright = points.map(([dx, dy]) => ({ x: x + dx, y: y + dy }));
  const middle = centre(boxOf(upright));
  return placed(
    { ...middle, x: middle.x - 0.5, y: middle.y - 0.5, width: 1, height: 1 },
    upright.map((p) => [p.x - middle.x + 0.5, p.y - middle.y + 0.5]),
    angle,
  );
}

// Sampled from the path that the editor draws, when told to draw it neatly.
async function curveOf(arrow, points) {
  const bare = {
    roughness: 0,
    startArrowhead: null,
    endArrowhead: null,
    boundElements: null,
    angle: 0,
    frameId: null,
  };
  const elements = [
    {
      ...arrow,
      ...bare,
      strokeStyle: 'dashed',
      points: points.map(({ x, y }) => [x - points[0].x, y - points[0].y]),
    },
  ];
  const path = (await exportToSvg({ elements, files: {}, skipInliningFonts: true })).querySelector(
    'path',
  );
  const total = path.getTotalLength();
  return Array.from({ length: 65 }, (_, i) => path.getPointAtLength((total * i) / 64)).map(
    ({ x, y }) => ({ x: x + points[0].x, y: y + points[0].y }),
  );
}

// The view, as damage.js describes it.
async function viewOf(elements) {
  const view = { shapes: {}, texts: {}, arrows: {}, labels: {} };
  const byId = new Map(elements.map((element) => [element.id, element]));
  const bound = new Set(
    elements.flatMap((e) => [e.startBinding?.elementId, e.endBinding?.elementId]),
  );
  const icons = new Map();
  for (const element of elements) {
    const { id, type, x, y, width, height, angle, groupIds } = element;
    const box = { x, y, width, height };
    if (element.points && type !== 'arrow' && groupIds.length) {
      icons.set(groupIds[0], [...(icons.get(groupIds[0]) ?? []), ...pointsOf(element)]);
    } else if (element.points) {
      const points = pointsOf(element);
      const bindings = [element.startBinding, element.endBinding];
      const curved = element.roundness && !element.elbowed;
      view.arrows[id] = {
        points,
        line: curved && points.length > 2 ? await curveOf(element, points) : points,
        ends: bindings.map((binding) => binding?.elementId),
        heads: [element.startArrowhead, element.endArrowhead].map((head) => (head ? 17 : 0)),
        inside: bindings.map((binding) => binding?.mode === 'inside'),
        kind: element.elbowed ? 'elbow' : curved ? 'curved' : 'sharp',
        frozen: element.locked || type !== 'arrow',
      };
    } else if (type !== 'text') {
      view.shapes[id] = {
        outline: placed(box, { ellipse: ELLIPSE, diamond: DIAMOND }[type] ?? RECTANGLE, angle),
      };
      if (element.name)
        view.texts[id] = { box: { x, y: y - 20, width: 6 * element.name.length, height: 17 } };
    } else if (byId.get(element.containerId)?.type !== 'arrow') {
      view.texts[element.containerId ?? id] = {
        box: boxOf(placed(box, RECTANGLE, angle)),
        free: !element.containerId && !bound.has(id),
      };
    }
  }
  for (const [id, points] of icons) view.shapes[id] = { outline: placed(boxOf(points), RECTANGLE) };
  // The editor ignores the place that the file gives a label.
  for (const { id, containerId, width, height } of elements) {
    const arrow = view.arrows[containerId];
    if (!arrow) continue;
    const { points, line } = arrow;
    const pair = [points[(points.length - 1) >> 1], points[points.length >> 1]];
    let middle = centre(boxOf(pair));
    if (line !== points)
      middle = line.reduce((a, b) =>
        toLine(a, [middle, middle]) < toLine(b, [middle, middle]) ? a : b,
      );
    view.labels[id] = {
      arrow: containerId,
      box: { x: middle.x - width / 2, y: middle.y - height / 2, width, height },
    };
  }
  return view;
}

export async function show(text) {
  const { elements, files } = restored(text);
  const view = await viewOf(live(elements));
  const svg = await exportToSvg({
    elements: live(elements),
    files,
    appState,
    skipInliningFonts: true,
  });
  document.querySelector('main').replaceChildren(svg);
  return view;
}

// As an SVG and a PNG, with the scene embedded.
export async function pictures(text) {
  const { elements, files } = restored(text);
  const svg = await exportToSvg({
    elements: live(elements),
    files,
    appState,
    skipInliningFonts: true,
  });
  const png = await exportToBlob({
    elements: live(elements),
    files,
    appState,
    maxWidthOrHeight: 200,
  });
  return [svg.outerHTML, [...new Uint8Array(await png.arrayBuffer())]];
}

// Opens the editor itself, moves some elements a unit to the right by its arrow key, and returns the view.
export async function nudge(text, ids) {
  const container = document.createElement('div');
  container.style.cssText = 'width: 800px; height: 600px';
  document.querySelector('main').replaceChildren(container);
  const root = createRoot(container);
  const until = async (holds) => {
    while (!holds()) await new Promise((resolve) => setTimeout(resolve, 10));
  };
  const initialData = {
    ...restored(text),
    appState: { selectedElementIds: Object.fromEntries(ids.map((id) => [id, true])) },
  };
  const api = await new Promise((excalidrawAPI) =>
    root.render(
      createElement(Excalidraw, { initialData, excalidrawAPI, handleKeyboardGlobally: true }),
    ),
  );
  await until(() => api.getSceneElements().length > 0 && !api.getAppState().isLoading);
  const x = () => api.getSceneElements().find(({ id }) => id === ids[0]).x;
  const start = x();
  for (const type of ['keydown', 'keyup'])
    document.body.dispatchEvent(new KeyboardEvent(type, { key: 'ArrowRight', bubbles: true }));
  await until(() => x() !== start);
  const view = await viewOf(api.getSceneElements());
  root.unmount();
  return view;
}

// In the browser: what mxGraph, the engine of draw.io, makes of a file.
import factory from 'mxgraph';
import { DIAMOND, ELLIPSE, RECTANGLE, boxOf, centre, depth, placed } from './geometry.js';

const mx = factory({ mxLoadResources: false, mxLoadStylesheets: false });
// Its decoder finds classes by their global names.
Object.assign(window, mx);

// The styles that draw.io adds to mxGraph, as far as they place things.
const UNPAINTED = { fillColor: 'none', strokeColor: 'none' };
const STYLES = {
  ellipse: { shape: 'ellipse', perimeter: 'ellipsePerimeter' },
  rhombus: { shape: 'rhombus', perimeter: 'rhombusPerimeter' },
  triangle: { shape: 'triangle', perimeter: 'trianglePerimeter' },
  swimlane: { shape: 'swimlane', startSize: 23 },
  image: { shape: 'rectangle', verticalLabelPosition: 'bottom', verticalAlign: 'top' },
  text: { ...UNPAINTED, align: 'left', verticalAlign: 'top' },
  edgeLabel: { ...UNPAINTED, align: 'left', verticalAlign: 'top', labelBackgroundColor: '#fff' },
  line: { shape: 'line', strokeWidth: 4 },
  group: UNPAINTED,
};

Object.assign(mx.mxText.prototype, { baseSpacingTop: 5, baseSpacingBottom: 1 });

// The outline of an upright shape, in shares of its box.
function cornersOf({ shape, size, fixedSize, direction }, { width }) {
  const slant = (share) => (fixedSize ? (size ?? 20) / width : (size ?? share));
  if (shape === 'ellipse') return ELLIPSE;
  if (shape === 'rhombus') return DIAMOND;
  if (direction) return RECTANGLE;
  if (shape === 'triangle')
    return [
      [0, 0],
      [1, 0.5],
      [0, 1],
    ];
  if (shape === 'line')
    return [
      [0, 0.5],
      [1, 0.5],
    ];
  const s = slant(shape === 'hexagon' ? 0.25 : 0.2);
  if (shape === 'parallelogram')
    return [
      [s, 0],
      [1, 0],
      [1 - s, 1],
      [0, 1],
    ];
  if (shape === 'hexagon')
    return [
      [s, 0],
      [1 - s, 0],
      [1, 0.5],
      [1 - s, 1],
      [s, 1],
      [0, 0.5],
    ];
  return RECTANGLE;
}

// Stand-ins for the perimeters that only draw.io has.
function slantedPerimeter(box, { style }, next, orthogonal) {
  const outline = placed(box, cornersOf(style, box));
  let [inner, outer] = [centre(box), next];
  if (orthogonal && next.x >= box.x && next.x <= box.x + box.width) inner.x = next.x;
  else if (orthogonal && next.y >= box.y && next.y <= box.y + box.height) inner.y = next.y;
  for (let i = 0; i < 30; i++) {
    const middle = { x: (inner.x + outer.x) / 2, y: (inner.y + outer.y) / 2 };
    [inner, outer] = depth(middle, outline) > 0 ? [middle, outer] : [inner, middle];
  }
  return new mx.mxPoint(outer.x, outer.y);
}
mx.mxStyleRegistry.putValue('parallelogramPerimeter', slantedPerimeter);
mx.mxStyleRegistry.putValue('hexagonPerimeter2', slantedPerimeter);
mx.mxStyleRegistry.putValue(
  'backbonePerimeter',
  (box, { style }, { x, y }) =>
    new mx.mxPoint(
      Math.min(Math.max(x, box.x), box.x + box.width),
      centre(box).y + (y < centre(box).y ? -style.strokeWidth / 2 : style.strokeWidth / 2 - 1),
    ),
);

const parse = (text) => new DOMParser().parseFromString(text, 'text/xml').documentElement;

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate-raw'));
  return parse(decodeURIComponent(await new Response(stream).text()));
}

async function models(text) {
  let root = parse(text);
  if (root.localName === 'svg') root = parse(root.getAttribute('content'));
  if (root.localName === 'mxGraphModel') return [root];
  const pages = [...root.querySelectorAll('diagram')];
  return Promise.all(pages.map((page) => page.firstElementChild ?? unpack(page.textContent)));
}

// For each page, its cells in order.
export async function cells(text) {
  return (await models(text)).map((model) =>
    [...model.querySelector('root').children].map((element) => {
      const cell = element.querySelector('mxCell') ?? element;
      const attributes = (node) => [...node.attributes].map(({ name, value }) => [name, value]);
      return {
        ...Object.fromEntries([cell, element].flatMap(attributes)),
        xml: new XMLSerializer().serializeToString(element),
      };
    }),
  );
}

// The box of the letters themselves, on the canvas.
function inkOf({ text }, container) {
  if (!text?.node?.textContent.trim()) return undefined;
  const walker = document.createTreeWalker(text.node, NodeFilter.SHOW_TEXT);
  const origin = container.querySelector('svg').getBoundingClientRect();
  const points = [];
  while (walker.nextNode()) {
    const range = document.createRange();
    range.selectNodeContents(walker.currentNode);
    for (const { left, top, right, bottom } of range.getClientRects()) {
      points.push(
        { x: left - origin.x, y: top - origin.y },
        { x: right - origin.x, y: bottom - origin.y },
      );
    }
  }
  return points.length ? boxOf(points) : undefined;
}

function curveOf({ shape }) {
  const path = shape.node.querySelector('path');
  const total = path.getTotalLength();
  return Array.from({ length: 65 }, (_, i) => path.getPointAtLength((total * i) / 64)).map(
    ({ x, y }) => ({ x, y }),
  );
}

const isLocked = (cell) =>
  Boolean(cell) && (/(^|;)locked=1/.test(cell.style) || isLocked(cell.parent));

function viewOf(graph, container) {
  const view = { shapes: {}, texts: {}, arrows: {}, labels: {} };
  graph.view.states.visit((_, state) => {
    const { cell, style, x, y, width, height } = state;
    const box = inkOf(state, container);
    const host = cell.edge ? cell : cell.parent?.edge && cell.parent;
    if (box && host)
      view.labels[cell.id] = { box, arrow: host.id, sideways: cell.geometry.y, align: style.align };
    if (cell.edge) {
      const points = state.absolutePoints.map((p) => ({ x: p.x, y: p.y }));
      const marked = (key) =>
        style[key] && style[key] !== 'none' ? (style[key.replace('Arrow', 'Size')] ?? 6) : 0;
      view.arrows[cell.id] = {
        points,
        line:
          style.curved && points.length > 2
            ? [points[0], ...curveOf(state), points.at(-1)]
            : points,
        ends: [cell.source?.id, cell.target?.id],
        heads: [marked('startArrow'), marked('endArrow')],
        kind: `${style.curved ? 'curved' : 'sharp'} ${style.edgeStyle ? 'elbow' : 'line'}`,
        frozen: isLocked(cell) || String(style.shape).startsWith('mxgraph.'),
      };
    } else if (cell.vertex && !host) {
      // mxGraph drops a colour that a cell sets to "none".
      const painted = [style.strokeColor, style.fillColor].some((c) => c && c !== 'none');
      const unseen = !painted && !style.image && style.shape === 'rectangle';
      const bounds = { x, y, width, height };
      const outline = placed(
        bounds,
        cornersOf(style, bounds),
        ((style.rotation ?? 0) * Math.PI) / 180,
      );
      if (!unseen) view.shapes[cell.id] = { outline };
      if (box) view.texts[cell.id] = { box, free: unseen && !cell.edges?.length };
    }
  });
  return view;
}

// Draws a page, and returns its view, as damage.js describes it.
export async function show(text, page) {
  const container = document.createElement('div');
  document.querySelector('main').replaceChildren(container);
  const graph = new mx.mxGraph(container);
  const sheet = graph.getStylesheet();
  for (const [name, style] of Object.entries(STYLES)) sheet.putCellStyle(name, style);
  Object.assign(sheet.getDefaultVertexStyle(), {
    fillColor: '#fff',
    fontColor: '#000',
    fontSize: 12,
  });
  Object.assign(sheet.getDefaultEdgeStyle(), { strokeColor: '#000', labelBackgroundColor: '#fff' });
  graph.setHtmlLabels(true);
  graph.foldingEnabled = false;
  graph.convertValueToString = ({ value }) => value?.getAttribute?.('label') ?? value ?? '';
  // To draw.io, the colour "default" follows the theme.
  const styleOf = graph.getModel().getStyle;
  graph.getModel().getStyle = (cell) => styleOf(cell)?.replaceAll(/\w+=default\b/g, '');
  // Shapes that only draw.io has are drawn as boxes.
  graph.view.getPerimeterFunction = (state) =>
    mx.mxGraphView.prototype.getPerimeterFunction.call(graph.view, state) ??
    mx.mxPerimeter.RectanglePerimeter;

  // In a document of its own, since the pages of a file repeat ids.
  const model = parse(new XMLSerializer().serializeToString((await models(text))[page]));
  new mx.mxCodec(model.ownerDocument).decode(model, graph.getModel());
  const view = viewOf(graph, container);
  const { x, y, width, height } = graph.getGraphBounds();
  graph.view.setTranslate(20 - x, 20 - y);
  container.style.cssText = `width: ${width + 40}px; height: ${height + 40}px`;
  return view;
}

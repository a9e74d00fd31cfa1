// In the browser: what mxGraph, the engine of draw.io, makes of a file.
import factory from 'mxgraph';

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
  edgeLabel: { ...UNPAINTED, labelBackgroundColor: '#fff' },
  group: UNPAINTED,
};

const parse = (text) => new DOMParser().parseFromString(text, 'text/xml').documentElement;

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate-raw'));
  return parse(decodeURIComponent(await new Response(stream).text()));
}

async function models(text) {
  let root = parse(text);
  if (root.localName === 'svg') root = parse(root.getAttribute('content'));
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

// Draws a page, and returns the points of each edge.
export async function show(text, page) {
  const container = document.createElement('div');
  document.querySelector('main').replaceChildren(container);
  const graph = new mx.mxGraph(container);
  const sheet = graph.getStylesheet();
  for (const [name, style] of Object.entries(STYLES)) sheet.putCellStyle(name, style);
  Object.assign(sheet.getDefaultVertexStyle(), { fillColor: '#fff', fontColor: '#000' });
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

  const model = (await models(text))[page];
  new mx.mxCodec(model.ownerDocument).decode(model, graph.getModel());
  const edges = {};
  graph.view.states.visit((_, { cell, absolutePoints }) => {
    if (cell.edge) edges[cell.id] = absolutePoints.map(({ x, y }) => ({ x, y }));
  });
  const { x, y, width, height } = graph.getGraphBounds();
  graph.view.setTranslate(20 - x, 20 - y);
  container.style.cssText = `width: ${width + 40}px; height: ${height + 40}px`;
  return edges;
}

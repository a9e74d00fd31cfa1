// A picture as an SVG file. It is built as a DOM, so that names stay text.

import * as g from '../model/geometry.js';
import { STROKE_WIDTH } from './marks.js';
import type { Mark } from './marks.js';
import type { Picture } from './picture.js';
import { FONT_FAMILY, FONT_WEIGHT } from './text.js';

const PADDING = 16;

/** XML has no way at all to write most control characters. */
const legal = (text: string) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');

function element(
  name: string,
  attributes: Record<string, string | number | undefined>,
): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(key, legal(String(value)));
  }
  return node;
}

export function transformOf({
  at,
  degrees,
}: {
  at: { x: number; y: number };
  degrees: number;
}): string {
  return `translate(${at.x} ${at.y})${degrees ? ` rotate(${degrees})` : ''}`;
}

function markElement(mark: Mark): SVGElement {
  if ('text' in mark) {
    const { at, size, align, fill } = mark;
    const anchor = align === 'center' ? 'middle' : 'start';
    const node = element('text', {
      ...at,
      dy: '0.35em',
      fill,
      'font-size': size,
      'text-anchor': anchor,
    });
    node.textContent = legal(mark.text);
    return node;
  }
  const { path, place, fill = 'none', stroke, dash } = mark;
  return element('path', {
    d: path,
    transform: place && transformOf(place),
    fill,
    stroke,
    'stroke-dasharray': dash?.join(' '),
  });
}

export function toSvg(picture: Picture): string {
  const bounds = picture.bounds();
  const box = g.inflated(g.isEmpty(bounds) ? g.boxAround({ x: 0, y: 0 }) : bounds, PADDING);
  const size = { width: g.widthOf(box), height: g.heightOf(box) };
  const svg = element('svg', {
    ...size,
    viewBox: `${box.minX} ${box.minY} ${size.width} ${size.height}`,
    'font-family': FONT_FAMILY,
    'font-weight': FONT_WEIGHT,
    'stroke-width': STROKE_WIDTH,
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round',
  });
  svg.append(element('rect', { ...g.cornerOf(box), ...size, fill: '#ffffff' }));
  for (const figure of picture.figuresIn(box)) {
    const group = element('g', { class: figure.kind, 'data-id': figure.id });
    group.append(...figure.marks(true).map(markElement));
    svg.append('\n', group);
  }
  return `${new XMLSerializer().serializeToString(svg)}\n`;
}

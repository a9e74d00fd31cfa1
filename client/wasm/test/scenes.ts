// Seeded scenes that use every field of the API, at numbers that are not round.

import type {
  Change,
  Connector,
  Endpoint,
  Heading,
  Options,
  Scene,
  Shape,
  Style,
} from '@elbow/client';

export const STYLES = [
  'STYLE_ORTHOGONAL',
  'STYLE_OCTILINEAR',
  'STYLE_POLYLINE',
  'STYLE_CURVED',
  'STYLE_STRAIGHT',
] as const satisfies Style[];
const HEADINGS: Heading[] = ['HEADING_UP', 'HEADING_RIGHT', 'HEADING_DOWN', 'HEADING_LEFT'];
const SIDES = ['LEFT', 'RIGHT', 'EITHER', 'ANY'] as const;
const CHEVRON = [0, 0, 0.8, 0, 1, 0.5, 0.8, 1, 0, 1, 0.2, 0.5];
const [COLUMNS, CELL] = [6, 190];

export class Scenes {
  #state: number;

  constructor(
    seed: number,
    readonly size = 30,
  ) {
    this.#state = 7919 * seed + 1;
  }

  scene(style: Style): Required<Scene> {
    const container = { id: 'container', x: -40, y: -40, width: 2 * CELL + 30, height: 2 * CELL };
    return {
      shapes: [container, ...Array.from({ length: this.size }, (_, i) => this.#shape(i))],
      connectors: Array.from({ length: this.size }, (_, i) => this.#connector(i)),
      options: this.#options(style),
    };
  }

  change(style: Style): Change {
    const i = this.#below(this.size);
    const kind = this.#below(10);
    if (kind < 5) return { shapes: [this.#shape(i)] };
    if (kind < 7) return { connectors: [this.#connector(i)] };
    if (kind < 8) return { removeShapes: [`s${i}`] };
    return kind < 9 ? { removeConnectors: [`c${i}`] } : { options: this.#options(style) };
  }

  #real(low: number, high: number): number {
    this.#state = (this.#state * 48271) % 2147483647;
    return low + ((high - low) * this.#state) / 2147483647;
  }

  #below(count: number): number {
    return Math.floor(this.#real(0, count));
  }

  /** The value one time in `odds`. */
  #maybe<T>(odds: number, value: T): T | undefined {
    return this.#below(odds) === 0 ? value : undefined;
  }

  #among<T>(values: readonly T[]): T {
    return values[this.#below(values.length)] as T;
  }

  /** Half are round, since only round numbers tie, and ties are where two builds could part. */
  #length(low: number, high: number): number {
    const length = this.#real(low, high);
    return this.#maybe(2, 10 * Math.round(length / 10)) ?? length;
  }

  #point() {
    return { x: this.#length(0, COLUMNS * CELL), y: this.#length(0, (this.size / COLUMNS) * CELL) };
  }

  #shape(i: number): Shape {
    const outline = this.#maybe(2, this.#among(['ELLIPSE', 'DIAMOND', 'POLYGON'] as const));
    const corners = CHEVRON.flatMap((x, k) => (k % 2 ? [] : { x, y: CHEVRON[k + 1] }));
    return {
      id: `s${i}`,
      x: (i % COLUMNS) * CELL + this.#length(0, 50),
      y: Math.floor(i / COLUMNS) * CELL + this.#length(0, 50),
      width: this.#length(50, 120) * (this.#maybe(12, -1) ?? 1),
      height: this.#length(30, 90),
      outline: outline && `OUTLINE_${outline}`,
      polygon: outline === 'POLYGON' ? corners : undefined,
      rotation: this.#maybe(3, this.#length(-720, 720)),
      margin: this.#maybe(8, this.#length(0, 30)),
      passable: this.#maybe(15, true),
    };
  }

  #end(near: number): Endpoint {
    const shape = `s${(near + this.#among([0, 1, 2, COLUMNS, COLUMNS + 1, 13])) % this.size}`;
    const heading = () => [this.#among(HEADINGS)];
    const headSize = this.#maybe(5, this.#length(4, 20));
    const kind = this.#below(14);
    if (kind === 0) return { point: this.#point(), headings: this.#maybe(2, heading()) };
    if (kind === 1) {
      return {
        connector: `c${this.#below(this.size)}`,
        position: this.#maybe(2, this.#real(0, 1)),
      };
    }
    if (kind === 2) return { shape, anchor: { x: this.#below(2), y: this.#real(0, 1) }, headSize };
    if (kind === 3) {
      const port = (x: number) => ({ anchor: { x, y: 0.3 }, headings: this.#maybe(3, heading()) });
      return { shape, ports: [port(0), port(1)] };
    }
    const [bundle, gap] = [this.#maybe(6, 'b'), this.#maybe(6, this.#real(0, 8))];
    return { shape, headings: this.#maybe(6, heading()), bundle, gap, headSize };
  }

  #connector(i: number): Connector {
    const near = this.#below(this.size);
    const { x, y } = this.#point();
    const label = {
      width: this.#length(20, 70),
      height: 16,
      position: this.#maybe(2, this.#real(0, 1)),
      side: this.#maybe(2, `LABEL_SIDE_${this.#among(SIDES)}` as const),
    };
    return {
      id: `c${i}`,
      source: this.#end(near),
      target: this.#end(near),
      style: this.#maybe(10, this.#among(STYLES)),
      vias: this.#maybe(8, [this.#among([{ x, y }, { x, y }, { x }, { y }])]),
      labels: this.#maybe(3, [label]),
      fixedRoute: this.#maybe(25, [{ x, y }, this.#point()]),
      currentRoute: this.#maybe(10, [this.#point(), { x, y }, this.#point()]),
    };
  }

  #options(style: Style): Options {
    const maybe = (low: number, high: number) => this.#maybe(3, this.#real(low, high));
    return {
      style,
      margin: maybe(4, 24),
      spacing: maybe(4, 16),
      stub: maybe(4, 30),
      grid: maybe(2, 12),
      cornerRadius: maybe(2, 20),
      smoothness: maybe(0, 1),
      independent: this.#maybe(6, true),
      lineJumps: this.#maybe(2, true),
      shareTrunks: this.#maybe(2, true),
      costs: {
        bend: maybe(0, 100),
        crossing: maybe(0, 300),
        overlap: maybe(0, 5),
        shape: maybe(1, 8),
        proximity: maybe(0, 2),
        proximityRange: maybe(10, 60),
        diagonal: maybe(1, 2),
        tight: maybe(0, 6),
      },
    };
  }
}

/** A square of boxes, each joined to the next. */
export function board(side: number): Required<Scene> {
  const shapes = Array.from({ length: side * side }, (_, i) => ({
    id: `s${i}`,
    x: (i % side) * 200,
    y: Math.floor(i / side) * 150 + (i % 3) * 20,
    width: 100,
    height: 50,
  }));
  const connectors = shapes.flatMap(({ id }, i) =>
    i % side ? { id: `c${i}`, source: { shape: `s${i - 1}` }, target: { shape: id } } : [],
  );
  return { shapes, connectors, options: {} };
}

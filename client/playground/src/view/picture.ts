import type { Change, Connector, Point, Route, Shape } from '@elbow/client';
import { BoxIndex } from '../model/box_index.js';
import type { Diagram } from '../model/diagram.js';
import { placeOf } from '../model/edits.js';
import * as g from '../model/geometry.js';
import { labelBoxes, OVERHANG, routeMarks, shapeMarks } from './marks.js';
import type { Mark } from './marks.js';

/** A shape or a route as drawn. Its marks lie within its box, and are made when first asked for. */
export interface Figure extends g.Box {
  id: string;
  kind: 'shape' | 'route';
  marks: (detailed: boolean) => Mark[];
}

interface ShapeFigure extends Figure {
  shape: Shape;
  /** Unknown until it is first drawn. */
  isContainer?: boolean;
}

function lazily(make: Figure['marks']): Figure['marks'] {
  const made: Mark[][] = [];
  return (detailed) => (made[Number(detailed)] ??= make(detailed));
}

const byId = (a: Figure, b: Figure) => (a.id < b.id ? -1 : 1);

/** What a diagram and its routes look like, indexed so that a change costs only what it touches. */
export class Picture {
  readonly #diagram: Diagram;
  readonly #shapes = new BoxIndex<ShapeFigure>();
  readonly #lines = new BoxIndex<Figure & { route: Route }>();
  /** The newest route for each connector: provisional, final or stretched. */
  readonly #routes = new Map<string, Route>();
  #damage = g.NOWHERE;

  constructor(diagram: Diagram) {
    this.#diagram = diagram;
  }

  /** Takes in a change that the diagram has had. */
  diagramChanged({
    shapes = [],
    connectors = [],
    removeShapes = [],
    removeConnectors = [],
  }: Change): void {
    const figures = shapes.map((shape) => this.#shapeFigure(shape));
    const touched = [...this.#replace(this.#shapes, removeShapes, figures), ...figures];
    const ids = new Set([...removeShapes, ...shapes.map(({ id }) => id)]);
    if (shapes.length < this.#diagram.shapes.size) this.#refreshContainers(touched);
    const attached = this.#diagram.connectorsOf(ids);
    this.#refreshLines([...removeConnectors, ...[...connectors, ...attached].map(({ id }) => id)]);
  }

  routesChanged(changed: Route[], removed: string[]): void {
    for (const id of removed) this.#routes.delete(id);
    for (const route of changed) this.#routes.set(route.connector, route);
    this.#refreshLines([...removed, ...changed.map((route) => route.connector)]);
  }

  /** The area whose look has changed since this was last called. */
  takeDamage(): g.Box {
    const damage = this.#damage;
    this.#damage = g.NOWHERE;
    return damage;
  }

  bounds(): g.Box {
    return [...this.#shapes.all(), ...this.#lines.all()].reduce(g.union, g.NOWHERE);
  }

  countIn(box: g.Box): number {
    return this.#shapes.touching(box).length + this.#lines.touching(box).length;
  }

  /** In painting order: large shapes, small shapes, routes. */
  figuresIn(box: g.Box): Figure[] {
    const shapes = this.#shapes
      .touching(box)
      .sort((a, b) => g.areaOf(b) - g.areaOf(a) || byId(a, b));
    return [...shapes, ...this.#lines.touching(box).sort(byId)];
  }

  /** A connector's route as drawn: a plain line while the server has given it no points. */
  routeOf(id: string): Route | undefined {
    return this.#lines.get(id)?.route;
  }

  routeAt(point: Point, reach: number, except?: ReadonlySet<string>): Route | undefined {
    const gapTo = (route: Route) =>
      Math.min(...g.segmentsOf(route.points).map((s) => g.distanceToSegment(point, s)));
    return this.#lines
      .touching(g.boxAround(point, reach))
      .filter(({ id }) => !except?.has(id))
      .map(({ route }) => ({ route, gap: gapTo(route) }))
      .filter(({ gap }) => gap <= reach)
      .sort((a, b) => a.gap - b.gap)[0]?.route;
  }

  #replace<T extends Figure>(index: BoxIndex<T>, remove: readonly string[], put: T[]): T[] {
    const left = index.update(remove, put);
    this.#damage = [...left, ...put].reduce<g.Box>(g.union, this.#damage);
    return left;
  }

  #shapeFigure(shape: Shape): ShapeFigure {
    const figure: ShapeFigure = {
      ...g.inflated(g.boundsOf(shape), OVERHANG),
      id: shape.id,
      kind: 'shape',
      shape,
      marks: lazily((detailed) =>
        shapeMarks(shape, (figure.isContainer ??= this.#diagram.isContainer(shape)), detailed),
      ),
    };
    return figure;
  }

  /** A shape looks different when it gains its first child or loses its last. */
  #refreshContainers(touched: Figure[]): void {
    const around = new Set(
      touched.flatMap((box) => this.#shapes.touching(g.boxAround(g.middleOf(box)))),
    );
    const stale = [...around].filter(
      ({ shape, isContainer }) =>
        isContainer !== undefined && isContainer !== this.#diagram.isContainer(shape),
    );
    this.#replace(
      this.#shapes,
      [],
      stale.map(({ shape }) => this.#shapeFigure(shape)),
    );
  }

  #refreshLines(ids: string[]): void {
    const figures = [...new Set(ids)].flatMap((id) => {
      const connector = this.#diagram.connectors.get(id);
      const route = connector && this.#drawnRoute(connector);
      if (!route) return [];
      const box = labelBoxes(connector, route).reduce(g.union, g.boxOf(route.points));
      const marks = lazily((detailed) => routeMarks(connector, route, detailed));
      const head = Math.max(connector.source?.headSize ?? 0, connector.target?.headSize ?? 0);
      return { ...g.inflated(box, OVERHANG + head), id, kind: 'route' as const, marks, route };
    });
    this.#replace(this.#lines, ids, figures);
  }

  #drawnRoute({ id, source, target }: Connector): Route | undefined {
    const route = this.#routes.get(id);
    if (route?.points.length) return route;
    const from = placeOf(this.#diagram, source, placeOf(this.#diagram, target));
    const to = placeOf(this.#diagram, target, placeOf(this.#diagram, source));
    const known = from ?? to;
    if (!known) return undefined;
    // An end whose shape is missing dangles near the other.
    const dangling = g.plus(known, { x: 80, y: -60 });
    return { ...UNROUTED, ...route, connector: id, points: [from ?? dangling, to ?? dangling] };
  }
}

const UNROUTED: Omit<Route, 'connector' | 'points'> = {
  path: '',
  sourceHeading: 'HEADING_UNSPECIFIED',
  targetHeading: 'HEADING_UNSPECIFIED',
  labels: [],
  jumps: [],
  outcome: 'OUTCOME_UNSPECIFIED',
  problem: '',
};

import type { Change, Connector, Options, Point, Scene, Shape, Style } from '@elbow/client';
import { BoxIndex } from './box_index.js';
import { areaOf, boundsOf, boxAround, contains, distance, holds, outlineNear } from './geometry.js';
import type { Box } from './geometry.js';

export const END_NAMES = ['source', 'target'] as const;
export type EndName = (typeof END_NAMES)[number];

/** Returns what would undo it: the elements to put back, and the ids to remove. */
function applyTo<T extends { id: string }>(
  map: Map<string, T>,
  remove: readonly string[],
  put: readonly T[],
) {
  const touched = [...new Set([...remove, ...put.map(({ id }) => id)])];
  const old = touched.flatMap((id) => map.get(id) ?? []);
  const added = put.map(({ id }) => id).filter((id) => !map.has(id));
  for (const id of remove) map.delete(id);
  for (const element of put) map.set(element.id, element);
  return { old, added };
}

/** The scene being edited. Its elements are never altered, only replaced. */
export class Diagram {
  readonly shapes = new Map<string, Shape>();
  readonly connectors = new Map<string, Connector>();
  options: Options = {};
  readonly #places = new BoxIndex<Box & { id: string; shape: Shape }>();
  /** The ids of the connectors that name each shape id. */
  readonly #attached = new Map<string, Set<string>>();
  /** The same for each connector id. */
  readonly #guests = new Map<string, Set<string>>();
  /** The connectors that have a style of their own. */
  readonly #styled = new Map<string, Connector>();

  /** Returns the change that undoes this one. */
  apply(change: Change): Change {
    const { shapes = [], connectors = [], removeShapes = [], removeConnectors = [] } = change;
    const ofShapes = applyTo(this.shapes, removeShapes, shapes);
    const ofConnectors = applyTo(this.connectors, removeConnectors, connectors);
    this.#places.update(
      removeShapes,
      shapes.map((shape) => ({ ...boundsOf(shape), id: shape.id, shape })),
    );
    for (const old of ofConnectors.old) for (const ids of this.#listsOf(old)) ids.delete(old.id);
    for (const put of connectors) for (const ids of this.#listsOf(put)) ids.add(put.id);
    for (const old of ofConnectors.old) this.#styled.delete(old.id);
    for (const put of connectors) if (put.style) this.#styled.set(put.id, put);
    const undo = {
      shapes: ofShapes.old,
      removeShapes: ofShapes.added,
      connectors: ofConnectors.old,
      removeConnectors: ofConnectors.added,
      options: change.options && this.options,
    };
    this.options = change.options ?? this.options;
    return undo;
  }

  toScene(): Scene {
    return {
      shapes: [...this.shapes.values()],
      connectors: [...this.connectors.values()],
      options: this.options,
    };
  }

  styleOf(connector?: Connector): Style {
    const styles = [connector?.style, this.options.style];
    return styles.find((style) => style && style !== 'STYLE_UNSPECIFIED') ?? 'STYLE_ORTHOGONAL';
  }

  /** Whether the connector's style has level and upright segments to pin. */
  pinsSegments(connector: Connector): boolean {
    return ['STYLE_ORTHOGONAL', 'STYLE_OCTILINEAR'].includes(this.styleOf(connector));
  }

  stylesInUse(): Set<Style> {
    return new Set([undefined, ...this.#styled.values()].map((its) => this.styleOf(its)));
  }

  /** The connectors that end on this one. */
  guestsOf(id: string): Connector[] {
    return [...(this.#guests.get(id) ?? [])].flatMap((guest) => this.connectors.get(guest) ?? []);
  }

  /** These connectors, those that end on them, and so on. */
  withGuests(connectors: Connector[]): Connector[] {
    const all = new Map(connectors.map((connector) => [connector.id, connector]));
    for (const id of all.keys()) for (const guest of this.guestsOf(id)) all.set(guest.id, guest);
    return [...all.values()];
  }

  shapesTouching(box: Box): Shape[] {
    return this.#places.touching(box).map(({ shape }) => shape);
  }

  /** The smallest shape under a point, or whose outline is within `reach` of it. */
  shapeAt(point: Point, reach: number): Shape | undefined {
    return this.#places
      .touching(boxAround(point, reach))
      .filter(
        ({ shape }) => holds(shape, point) || distance(outlineNear(shape, point), point) <= reach,
      )
      .sort((a, b) => areaOf(a) - areaOf(b))[0]?.shape;
  }

  /** The shapes nested in this one, at any depth. */
  contentsOf(parent: Shape): Shape[] {
    return this.shapesTouching(boundsOf(parent)).filter((shape) => contains(parent, shape));
  }

  isContainer(parent: Shape): boolean {
    return this.shapesTouching(boundsOf(parent)).some((shape) => contains(parent, shape));
  }

  connectorsOf(shapeIds: Iterable<string>): Connector[] {
    const ids = new Set([...shapeIds].flatMap((id) => [...(this.#attached.get(id) ?? [])]));
    return [...ids].flatMap((id) => this.connectors.get(id) ?? []);
  }

  #listsOf(connector: Connector): Set<string>[] {
    return END_NAMES.flatMap((name) => {
      const { shape, connector: host } = connector[name] ?? {};
      const [lists, id] = shape === undefined ? [this.#guests, host] : [this.#attached, shape];
      if (id === undefined) return [];
      const ids = lists.get(id) ?? new Set<string>();
      lists.set(id, ids);
      return [ids];
    });
  }
}

import type { Change, Connector, Point, Scene, Shape } from '@elbow/client';
import { batch, signal } from '@preact/signals';
import { Diagram } from './model/diagram.js';
import { withoutStrandedPins } from './model/edits.js';
import * as g from './model/geometry.js';
import { History } from './model/history.js';
import { Routing } from './routing.js';
import { fitting, showing, zoomed } from './view/camera.js';
import type { Camera } from './view/camera.js';
import { Picture } from './view/picture.js';

export type Tool = 'select' | 'rectangle' | 'ellipse' | 'diamond' | 'connector';

export interface Selection {
  shapes?: string[];
  connector?: string;
}

/** One open diagram: its scene, routes, history and view. Every change goes through here. */
export class Editor {
  readonly diagram = new Diagram();
  readonly picture = new Picture(this.diagram);
  readonly history = new History((change) => this.#apply(change));
  readonly routing = new Routing(this.diagram, (changed, removed) => {
    this.picture.routesChanged(changed, removed);
    this.routesRevision.value = this.routesRevision.peek() + 1;
  });

  /** These count up when the scene and the routes change, neither of which is itself a signal. */
  readonly sceneRevision = signal(0);
  readonly routesRevision = signal(0);
  readonly options = signal(this.diagram.options);
  /** The styles in use, with spaces between: as text, it is the same value until they change. */
  readonly styles = signal('');

  readonly tool = signal<Tool>('select');
  readonly selection = signal<Selection>({});
  /** A shape that was just drawn, whose name field is to take the keyboard. */
  readonly naming = signal<string | undefined>(undefined);
  readonly camera = signal<Camera>({ offset: { x: 0, y: 0 }, zoom: 1 });
  /** In CSS pixels; zero until the editor is first shown. */
  readonly stageSize = signal<Point>({ x: 0, y: 0 });

  constructor(scene: Scene) {
    this.#apply(scene);
  }

  /** Makes a change that is one step of the history. A drag uses `history.extend` instead. */
  edit(change: Change): void {
    batch(() => {
      this.history.extend(change);
      this.history.commit();
    });
  }

  /** Like all that reads `.value`, these two make the calling component follow them. */
  get selectedShapes(): Shape[] {
    follow(this.sceneRevision);
    return (this.selection.value.shapes ?? []).flatMap((id) => this.diagram.shapes.get(id) ?? []);
  }

  get selectedConnector(): Connector | undefined {
    follow(this.sceneRevision);
    return this.diagram.connectors.get(this.selection.value.connector ?? '');
  }

  /** Makes a change of styles, and turns the pinned segments that it strands into waypoints. */
  restyle(change: Change): void {
    batch(() => {
      this.history.extend(change);
      const connectors = withoutStrandedPins(this.diagram, (id) => this.routing.routeOf(id));
      this.edit({ connectors });
    });
  }

  /** Deletes the selection, and the connectors that it would leave dangling. */
  deleteSelection(): void {
    const removeShapes = this.selectedShapes.map(({ id }) => id);
    const connectors = this.diagram.withGuests(
      [this.selectedConnector ?? [], this.diagram.connectorsOf(removeShapes)].flat(),
    );
    if (removeShapes.length + connectors.length === 0) return;
    this.edit({ removeShapes, removeConnectors: connectors.map(({ id }) => id) });
    this.selection.value = {};
  }

  resizeStage(size: Point): void {
    const first = this.stageSize.value.x === 0;
    batch(() => {
      this.stageSize.value = size;
      // A huge scene opens on its middle, where shapes are large enough to take hold of.
      if (first) this.fit(this.diagram.shapes.size > 1000 ? 0.6 : 0);
    });
  }

  fit(leastZoom = 0): void {
    this.camera.value = fitting(this.picture.bounds(), this.stageSize.value, leastZoom);
  }

  zoomBy(factor: number, about = g.times(this.stageSize.value, 0.5)): void {
    this.camera.value = zoomed(this.camera.value, about, factor);
  }

  /** Selects a connector and brings it to the middle of the stage. */
  reveal(connector: string): void {
    this.selection.value = { connector };
    const route = this.picture.routeOf(connector);
    if (!route) return;
    const zoom = Math.max(this.camera.value.zoom, 0.6);
    this.camera.value = showing(
      g.middleOf(g.boxOf(route.points)),
      g.times(this.stageSize.value, 0.5),
      zoom,
    );
  }

  #apply(change: Change): Change {
    return batch(() => {
      const undo = this.diagram.apply(change);
      this.picture.diagramChanged(change);
      this.routing.send(change);
      this.options.value = this.diagram.options;
      this.styles.value = [...this.diagram.stylesInUse()].sort().join(' ');
      this.sceneRevision.value = this.sceneRevision.peek() + 1;
      return undo;
    });
  }
}

/** Makes the calling component or effect run again when these signals change. */
export function follow(...signals: { value: unknown }[]): unknown[] {
  return signals.map(({ value }) => value);
}

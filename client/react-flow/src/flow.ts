// Keeps one flow routed, and tells each edge when its route changes.

import { Canvas, Code, ConnectError } from '@elbow/client';
import type { Connection, Options, Route } from '@elbow/client';
import { sceneOf } from './scene.js';
import type { Size } from './scene.js';
import { stateOf, subscribe } from './store.js';
import type { Store, Stores } from './store.js';

export interface ElbowOptions {
  /** The scene's options, such as `style`, `margin` and `cornerRadius`. */
  options?: Options;
  /** Edges meet their nodes on whichever side is best, and not at their handles. */
  floating?: boolean;
  /** As for `Canvas`. */
  keepRoutes?: boolean;
  /** As `id` is for `Canvas`. */
  canvasId?: string;
  /** Default: `console.error`. Edges stay on their handles meanwhile. */
  onError?: (error: ConnectError) => void;
}

export class Flow {
  /** Each component gets a store object of its own, but they share its functions. */
  static readonly #all = new WeakMap<Store['getState'], Flow>();

  static of(stores: Stores): Flow {
    const flow = Flow.#all.get(stores[0].getState) ?? new Flow(stores);
    Flow.#all.set(stores[0].getState, flow);
    return flow;
  }

  readonly routes = new Map<string, Route>();
  readonly #stores: Stores;
  readonly #listeners = new Map<string, Set<() => void>>();
  // These outlive an edge's component, so that routes stay as they are when it scrolls out of view.
  readonly #types = new Set<string | undefined>();
  readonly #labels = new Map<string, Size>();
  #settings: ElbowOptions = {};
  #canvas: Canvas | undefined;
  /** The scene that the canvas has, as JSON. Most changes to the store leave it as it is. */
  #sent = '';
  #scheduled = false;
  #failed = false;

  private constructor(stores: Stores) {
    this.#stores = stores;
  }

  configure(settings: ElbowOptions): void {
    const geometry = ({ options, floating }: ElbowOptions) => JSON.stringify([options, floating]);
    if (geometry(settings) !== geometry(this.#settings)) this.#routeSoon();
    this.#settings = settings;
  }

  /** Returns the function that stops it. */
  start(connection: Connection | Promise<Connection>): () => void {
    let stopped = false;
    const open = (ready: Connection) => {
      if (stopped) return;
      const { canvasId: id, keepRoutes } = this.#settings;
      const onUpdate = () => {
        if (this.#failed) this.#draw([...canvas.routes.values()], []);
        this.#failed = false;
      };
      const canvas: Canvas = new Canvas(ready, { id, keepRoutes, onDraw: this.#draw, onUpdate });
      this.#canvas = canvas;
      this.#sent = '';
      this.#route();
    };
    Promise.resolve(connection).then(open, this.#report);
    // Within the store's own update, so that React draws a node and its edges together.
    const unsubscribe = subscribe(this.#stores, () => this.#route());
    return () => {
      stopped = true;
      unsubscribe();
      this.#canvas?.close();
      this.#canvas = undefined;
      this.#draw([], [...this.routes.keys()]);
    };
  }

  /** Returns the function that stops it. */
  watch(id: string, type: string | undefined, listener: () => void): () => void {
    const listeners = this.#listeners.get(id) ?? new Set();
    this.#listeners.set(id, listeners.add(listener));
    if (!this.#types.has(type)) this.#routeSoon();
    this.#types.add(type);
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(id);
    };
  }

  setLabel(id: string, size: Size | undefined): void {
    if (size) this.#labels.set(id, size);
    else if (!this.#labels.delete(id)) return;
    this.#routeSoon();
  }

  /** Once for all the edges of a render, and still before it is painted. */
  #routeSoon(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      this.#route();
    });
  }

  #route(): void {
    const canvas = this.#canvas;
    if (!canvas) return;
    const state = stateOf(this.#stores);
    for (const id of this.#labels.keys()) if (!state.edgeLookup.has(id)) this.#labels.delete(id);
    const { options, floating = false } = this.#settings;
    const extras = { floating, types: this.#types, labels: this.#labels };
    const scene = { ...sceneOf(state, extras), options };
    const text = JSON.stringify(scene);
    if (text === this.#sent) return;
    this.#sent = text;
    try {
      if (canvas.canSync) canvas.setSync(scene);
      else canvas.set(scene).catch(this.#report);
    } catch (error) {
      this.#report(error);
    }
  }

  readonly #draw = (routes: Route[], removed: string[]): void => {
    for (const id of removed) this.routes.delete(id);
    for (const route of routes) this.routes.set(route.connector, route);
    for (const id of [...removed, ...routes.map(({ connector }) => connector)]) {
      for (const listener of this.#listeners.get(id) ?? []) listener();
    }
  };

  readonly #report = (reason: unknown): void => {
    const error = ConnectError.from(reason);
    if (error.code === Code.Canceled) return;
    // Edges fall back on plain steps until a scene is routed again.
    this.#failed = true;
    this.#draw([], [...this.routes.keys()]);
    (this.#settings.onError ?? console.error)(error);
  };
}

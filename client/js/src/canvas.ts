import { Code, ConnectError } from '@connectrpc/connect';
import { call, hasCode, retrying } from './call.js';
import type { Answer, Connection } from './call.js';
import { checkChange } from './convert.js';
import { TrackedScene } from './tracked_scene.js';
import type { Outgoing } from './tracked_scene.js';
import type { Change, Route } from './types.js';

/** What one answer from the server did to a canvas's routes. */
export interface Update {
  /** The routes that are new or differ from before. */
  changed: Route[];
  /** The ids of the connectors whose routes are gone. */
  removed: string[];
  /** Whether the whole scene was sent: the first time, and when the server had lost it. */
  wholeScene: boolean;
  cacheHit: boolean;
  /** Time spent in the server. */
  computeMs: number;
  roundTripMs: number;
}

export interface CanvasOptions {
  /**
   * Sent as `x-canvas-id`, by which a load balancer keeps a canvas on the replica that has it
   * cached. Give collaborators the same one. Default: random.
   */
  id?: string;
  /** Called once for each answer, after `routes` has taken it in. */
  onUpdate?: (update: Update) => void;
  /** When set, a whole scene first streams quick provisional routes, which go here alone. */
  onPreview?: (routes: Route[]) => void;
  /** Called each time that the server is busy or out of reach, before the next try. */
  onRetry?: (error: ConnectError) => void;
}

interface Waiter {
  resolve(update: Update): void;
  reject(reason: unknown): void;
}

/**
 * A scene and its routes, kept in step with a server at the cost of what changes.
 *
 * At most one call is in flight. Changes made meanwhile are folded into the next, so `update` may be
 * called on every pointer event without a queue building up.
 */
export class Canvas {
  readonly #connection: Connection;
  readonly #options: CanvasOptions;
  readonly #id: string;
  readonly #scene = new TrackedScene();
  readonly #routes = new Map<string, Route>();
  readonly #closed = new AbortController();
  /** The callers whose changes are in no request yet. */
  readonly #unsent: Waiter[] = [];
  #sending = false;

  constructor(connection: Connection, options: CanvasOptions = {}) {
    this.#connection = connection;
    this.#options = options;
    this.#id = options.id ?? Math.random().toString(36).slice(2);
  }

  /** The routes of the last scene that the server answered, by connector id. */
  get routes(): ReadonlyMap<string, Route> {
    return this.#routes;
  }

  /**
   * Applies a change, and resolves when `routes` reflects it. Folded changes share one `Update`.
   *
   * A malformed change is rejected and has no effect. When the call fails the change stays in the
   * scene and goes with the next one; `update({})` tries again.
   */
  update(change: Change): Promise<Update> {
    return new Promise((resolve, reject) => {
      this.#closed.signal.throwIfAborted();
      this.#scene.apply(checkChange(change));
      this.#unsent.push({ resolve, reject });
      if (this.#sending) return;
      this.#sending = true;
      // Deferred, so that changes made in one go travel together.
      queueMicrotask(() => void this.#sendAll());
    });
  }

  /** Cancels the call in flight. Waiting and later updates reject with `Code.Canceled`. */
  close(): void {
    this.#closed.abort(new ConnectError('the canvas is closed', Code.Canceled));
  }

  async #sendAll(): Promise<void> {
    const retry = { signal: this.#closed.signal, onRetry: this.#options.onRetry };
    while (this.#unsent.length > 0) {
      const waiters = this.#unsent.splice(0);
      try {
        const update = await retrying(this.#connection, retry, () => this.#send(waiters));
        this.#options.onUpdate?.(update);
        for (const waiter of waiters) waiter.resolve(update);
      } catch (error) {
        for (const waiter of waiters) waiter.reject(error);
      }
    }
    this.#sending = false;
  }

  /** Sends the scene as it is now, and so adds to `waiters` all who came since the last try. */
  async #send(waiters: Waiter[]): Promise<Update> {
    for (const waiter of this.#unsent.splice(0)) waiters.push(waiter);
    const outgoing = this.#scene.outgoing();
    const { input } = outgoing;
    const { onPreview } = this.#options;
    const request = { input, preview: input.case === 'scene' && onPreview !== undefined };
    const options = { canvasId: this.#id, signal: this.#closed.signal, onPreview };
    try {
      return this.#accept(outgoing, await call(this.#connection, request, options));
    } catch (error) {
      if (input.case !== 'edit' || !hasCode(error, Code.NotFound)) throw error;
      this.#scene.forgetBase();
      return this.#send(waiters);
    }
  }

  #accept({ version, input }: Outgoing, { routes, sceneHash, ...cost }: Answer): Update {
    this.#closed.signal.throwIfAborted();
    this.#scene.acknowledge(version, sceneHash);
    const wholeScene = input.case !== 'edit';
    const gone = wholeScene ? this.#absentFrom(routes) : (input.value.removeConnectors ?? []);
    const removed = gone.filter((id) => this.#routes.delete(id));
    const changed = wholeScene ? routes.filter((route) => this.#differs(route)) : routes;
    for (const route of changed) this.#routes.set(route.connector, route);
    return { changed, removed, wholeScene, ...cost };
  }

  #absentFrom(routes: Route[]): string[] {
    const present = new Set(routes.map((route) => route.connector));
    return [...this.#routes.keys()].filter((id) => !present.has(id));
  }

  #differs(route: Route): boolean {
    const old = this.#routes.get(route.connector);
    return !old || JSON.stringify(old) !== JSON.stringify(route);
  }
}

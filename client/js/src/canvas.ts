import { Code, ConnectError } from '@connectrpc/connect';
import { call, hasCode, retrying } from './call.js';
import type { Answer, Connection } from './call.js';
import { checkChange, checkDifference } from './convert.js';
import type { CheckedChange } from './convert.js';
import { isEmbedded } from './embedded.js';
import type { EmbeddedConnection } from './embedded.js';
import { sameOptions, withCurrentRoute, withCurveOf } from './keep.js';
import { shiftsOf, stretched } from './stretch.js';
import { TrackedScene } from './tracked_scene.js';
import type { Outgoing } from './tracked_scene.js';
import type { Change, Route, Scene } from './types.js';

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
  /**
   * Called with the routes to redraw and the connector ids to erase: for each answer, and during
   * `update` itself, with routes stretched so that their ends stay on shapes that have moved.
   */
  onDraw?: (routes: Route[], removed: string[]) => void;
  /**
   * Sends each route back as its connector's `currentRoute`, so that it stays as it is for as long
   * as it is sound. Routes then depend on the edits that led to the scene.
   */
  keepRoutes?: boolean;
}

interface Waiter {
  resolve(update: Update): void;
  reject(reason: unknown): void;
}

function looksSame(a: Route, b: Route): boolean {
  return JSON.stringify({ ...a, kept: undefined }) === JSON.stringify({ ...b, kept: undefined });
}

function releaseBase(connection: Connection, { baseHash }: TrackedScene): void {
  if (baseHash !== undefined && isEmbedded(connection)) connection.release(baseHash);
}

/** Frees what a router in this process holds for a canvas that was dropped without `close`. */
const dropped = new FinalizationRegistry<[Connection, TrackedScene]>((held) =>
  releaseBase(...held),
);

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
  /** The connectors that `onDraw` last had stretched routes for. */
  readonly #stretched = new Set<string>();
  #sending = false;

  constructor(connection: Connection, options: CanvasOptions = {}) {
    this.#connection = connection;
    this.#options = options;
    this.#id = options.id ?? Math.random().toString(36).slice(2);
    if (isEmbedded(connection)) dropped.register(this, [connection, this.#scene]);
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
    return this.#enqueue(() => checkChange(change));
  }

  /** Like `update`, but takes the whole scene, and finds what has changed in it. */
  set(scene: Scene): Promise<Update> {
    return this.#enqueue(() => checkDifference(this.#scene.now, scene));
  }

  /** Whether `updateSync` and `setSync` work: the router runs on this thread. */
  get canSync(): boolean {
    return isEmbedded(this.#connection) && this.#connection.callSync !== undefined;
  }

  /** Like `update`, but `routes` reflects the change when this returns. It throws what that rejects. */
  updateSync(change: Change): Update {
    return this.#applySync(checkChange(change));
  }

  setSync(scene: Scene): Update {
    return this.#applySync(checkDifference(this.#scene.now, scene));
  }

  /** Cancels the call in flight. Waiting and later updates reject with `Code.Canceled`. */
  close(): void {
    this.#closed.abort(new ConnectError('the canvas is closed', Code.Canceled));
    releaseBase(this.#connection, this.#scene);
    this.#scene.forgetBase();
  }

  #enqueue(check: () => CheckedChange): Promise<Update> {
    return new Promise((resolve, reject) => {
      this.#closed.signal.throwIfAborted();
      this.#scene.apply(check());
      this.#unsent.push({ resolve, reject });
      // Deferred, so that changes made in one go travel together.
      if (!this.#sending) queueMicrotask(() => void this.#sendAll());
      this.#sending = true;
      this.#draw([], []);
    });
  }

  #applySync(change: CheckedChange): Update {
    if (!this.canSync) {
      const message = 'a synchronous update needs local() from @elbow/wasm, without a worker';
      throw new ConnectError(message, Code.FailedPrecondition);
    }
    this.#closed.signal.throwIfAborted();
    this.#scene.apply(change);
    return this.#sendSync();
  }

  async #sendAll(): Promise<void> {
    const retry = { signal: this.#closed.signal, onRetry: this.#options.onRetry };
    while (this.#unsent.length > 0) {
      const waiters = this.#unsent.splice(0);
      try {
        // On this thread a call is never left in flight, where a synchronous one could overtake it.
        const update = this.canSync
          ? this.#sendSync()
          : this.#announce(await retrying(this.#connection, retry, () => this.#send(waiters)));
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
    const outgoing = this.#outgoing();
    const { input } = outgoing;
    const { onPreview } = this.#options;
    const request = { input, preview: input.case === 'scene' && onPreview !== undefined };
    const options = { canvasId: this.#id, signal: this.#closed.signal, onPreview };
    try {
      return this.#accept(outgoing, await call(this.#connection, request, options));
    } catch (error) {
      this.#recover(outgoing, error);
      return this.#send(waiters);
    }
  }

  #sendSync(): Update {
    this.#closed.signal.throwIfAborted();
    const { callSync } = this.#connection as Required<EmbeddedConnection>;
    const outgoing = this.#outgoing();
    let answer;
    try {
      answer = callSync({ input: outgoing.input });
    } catch (error) {
      this.#recover(outgoing, error);
      return this.#sendSync();
    }
    return this.#announce(this.#accept(outgoing, answer));
  }

  /** Readies the whole scene if the router has lost the base, and rethrows any other error. */
  #recover({ input }: Outgoing, error: unknown): void {
    if (input.case !== 'edit' || !hasCode(error, Code.NotFound)) throw error;
    this.#scene.forgetBase();
  }

  #outgoing(): Outgoing {
    const scene = this.#scene;
    if (!this.#options.keepRoutes) return scene.outgoing();
    const { routed, now } = scene;
    scene.resend(sameOptions(routed, now) ? scene.disturbed() : now.connectors.keys());
    return scene.outgoing((its) => withCurrentRoute(its, this.#routes.get(its.id), routed, now));
  }

  #accept(outgoing: Outgoing, { routes, sceneHash, ...cost }: Answer): Update {
    releaseBase(this.#connection, this.#scene);
    this.#scene.acknowledge(outgoing, sceneHash);
    if (this.#closed.signal.aborted) this.close();
    this.#closed.signal.throwIfAborted();
    const { input } = outgoing;
    const wholeScene = input.case !== 'edit';
    const gone = wholeScene ? this.#absentFrom(routes) : (input.value.removeConnectors ?? []);
    const removed = gone.filter((id) => this.#routes.delete(id));
    const { keepRoutes } = this.#options;
    const changed = routes.flatMap((given) => {
      const old = this.#routes.get(given.connector);
      const route = keepRoutes && old ? withCurveOf(old, given) : given;
      const isSame = old && (wholeScene || keepRoutes) && looksSame(old, route);
      if (!isSame || old.kept !== route.kept) this.#routes.set(route.connector, route);
      return isSame ? [] : route;
    });
    if (keepRoutes) {
      // A connector that was sent afresh may have come back with the route that it had.
      const ids = [
        ...routes.map(({ connector }) => connector),
        ...outgoing.connectors.put.map(({ id }) => id),
      ];
      this.#scene.resend(ids.filter((id) => !this.#routes.get(id)?.kept));
    }
    return { changed, removed, wholeScene, ...cost };
  }

  #announce(update: Update): Update {
    this.#draw(update.changed, update.removed);
    this.#options.onUpdate?.(update);
    return update;
  }

  /** Gives `onDraw` new routes, and those whose ends have moved since they were routed. */
  #draw(changed: Route[], removed: string[]): void {
    const { onDraw } = this.#options;
    if (!onDraw) return;
    const { routed, now } = this.#scene;
    const drawn = new Map(changed.map((route) => [route.connector, route]));
    for (const id of new Set([...this.#stretched, ...this.#scene.disturbed()])) {
      const route = this.#routes.get(id);
      const shifts = route && shiftsOf(route, routed, now);
      if (shifts) {
        drawn.set(id, stretched(route, shifts, now));
        this.#stretched.add(id);
      } else if (this.#stretched.delete(id) && route) {
        drawn.set(id, route);
      }
    }
    if (drawn.size + removed.length > 0) onDraw([...drawn.values()], removed);
  }

  #absentFrom(routes: Route[]): string[] {
    const present = new Set(routes.map((route) => route.connector));
    return [...this.#routes.keys()].filter((id) => !present.has(id));
  }
}

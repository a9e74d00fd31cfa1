import { Canvas, ConnectError } from '@elbow/client';
import type { Change, Outcome, Route, Update } from '@elbow/client';
import { batch, signal } from '@preact/signals';
import type { Diagram } from './model/diagram.js';
import { online, router } from './router.js';
import type { Router } from './router.js';

const ROUND_TRIPS_KEPT = 48;
/** In shapes and connectors. */
const LARGE_BOARD = 1000;

type OnRoutes = (changed: Route[], removed: string[]) => void;

/** One diagram's dealings with the router, in the form that the page shows them. */
export class Routing {
  readonly last = signal<Update | undefined>(undefined);
  /** How many answers have come. */
  readonly answers = signal(0);
  readonly roundTrips = signal<number[]>([]);
  /** Whether some change has no answer yet. */
  readonly busy = signal(false);
  /** Why the scene as it is now has no routes: it is being retried, or was refused. */
  readonly retrying = signal<ConnectError | undefined>(undefined);
  readonly refusal = signal<ConnectError | undefined>(undefined);
  /** Whether each route is sent back as the current one. */
  readonly keepRoutes = signal(false);
  /** The connectors whose routes are not clear. */
  readonly #flagged = new Map<string, Outcome>();
  readonly #diagram: Diagram;
  readonly #onRoutes: OnRoutes;
  #open: { canvas: Canvas; router: Router; keepRoutes: boolean } | undefined;
  #newest: Promise<unknown> | undefined;

  constructor(diagram: Diagram, onRoutes: OnRoutes) {
    this.#diagram = diagram;
    this.#onRoutes = onRoutes;
  }

  /** Sends a change that the diagram has had. */
  send(change: Change): void {
    if (this.#open) this.#update(this.#open.canvas, change);
    else this.use(router.peek(), this.keepRoutes.peek());
  }

  /** Starts again with the whole scene, unless these are in use already. */
  use(router: Router, keepRoutes: boolean): void {
    if (this.#open?.router === router && this.#open.keepRoutes === keepRoutes) return;
    this.#open?.canvas.close();
    this.#flagged.clear();
    this.retrying.value = this.refusal.value = undefined;
    const { shapes, connectors } = this.#diagram;
    const isLarge = shapes.size + connectors.size > LARGE_BOARD;
    const canvas = new Canvas(isLarge ? router.forLargeBoards : router.connection, {
      keepRoutes,
      onPreview: (routes) => this.#onRoutes(routes, []),
      onRetry: (error) => (this.retrying.value = error),
      onDraw: this.#onRoutes,
      onUpdate: (update) => {
        batch(() => {
          this.#record(update);
          // Provisional routes were drawn meanwhile, even over routes that turn out unchanged.
          if (update.wholeScene) {
            const drawn = new Set(update.changed);
            this.#onRoutes(
              [...canvas.routes.values()].filter((route) => !drawn.has(route)),
              [],
            );
          }
        });
      },
    });
    this.#open = { canvas, router, keepRoutes };
    this.#update(canvas, this.#diagram.toScene());
  }

  #update(canvas: Canvas, change: Change): void {
    this.busy.value = true;
    const sent: Promise<unknown> = canvas
      .update(change)
      .catch((error: unknown) => {
        if (canvas !== this.#open?.canvas) return;
        this.retrying.value = undefined;
        this.refusal.value = ConnectError.from(error);
      })
      .finally(() => {
        if (this.#newest === sent) this.busy.value = false;
      });
    this.#newest = sent;
  }

  routeOf(connector: string): Route | undefined {
    return this.#open?.canvas.routes.get(connector);
  }

  withOutcome(outcome: Outcome): string[] {
    return [...this.#flagged].filter(([, its]) => its === outcome).map(([id]) => id);
  }

  #record(update: Update): void {
    for (const id of update.removed) this.#flagged.delete(id);
    for (const { connector, outcome } of update.changed) {
      if (outcome === 'OUTCOME_CLEAR') this.#flagged.delete(connector);
      else this.#flagged.set(connector, outcome);
    }
    online.value = true;
    this.retrying.value = this.refusal.value = undefined;
    this.last.value = update;
    this.answers.value++;
    this.roundTrips.value = [...this.roundTrips.value, update.roundTripMs].slice(-ROUND_TRIPS_KEPT);
  }
}

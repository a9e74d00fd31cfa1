import { Canvas, ConnectError } from '@elbow/client';
import type { Change, Outcome, Route, Update } from '@elbow/client';
import { batch, signal } from '@preact/signals';
import { connection, online } from './server.js';

const ROUND_TRIPS_KEPT = 48;

/** One diagram's dealings with the server, in the form that the page shows them. */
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
  /** The connectors whose routes are not clear. */
  readonly #flagged = new Map<string, Outcome>();
  readonly #canvas: Canvas;
  #newest: Promise<unknown> | undefined;

  constructor(onRoutes: (changed: Route[], removed: string[]) => void) {
    this.#canvas = new Canvas(connection, {
      onPreview: (routes) => onRoutes(routes, []),
      onRetry: (error) => (this.retrying.value = error),
      onUpdate: (update) => {
        batch(() => {
          this.#record(update);
          // Provisional routes were drawn meanwhile, even over routes that turn out unchanged.
          onRoutes(
            update.wholeScene ? [...this.#canvas.routes.values()] : update.changed,
            update.removed,
          );
        });
      },
    });
  }

  send(change: Change): void {
    this.busy.value = true;
    const sent: Promise<unknown> = this.#canvas
      .update(change)
      .catch((error: unknown) => {
        this.retrying.value = undefined;
        this.refusal.value = ConnectError.from(error);
      })
      .finally(() => {
        if (this.#newest === sent) this.busy.value = false;
      });
    this.#newest = sent;
  }

  routeOf(connector: string): Route | undefined {
    return this.#canvas.routes.get(connector);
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

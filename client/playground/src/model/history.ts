import type { Change } from '@elbow/client';
import { signal } from '@preact/signals';

/** The changes that undo one step, such as all the frames of a drag, oldest first. */
type Step = Change[];

const STEPS_KEPT = 200;

export class History {
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);
  readonly #past: Step[] = [];
  #future: Step[] = [];
  #open: Step = [];

  /** `apply` makes a change and returns the one that undoes it. */
  constructor(private readonly apply: (change: Change) => Change) {}

  /** Makes a change as part of the open step. */
  extend(change: Change): void {
    this.#open.push(this.apply(change));
  }

  commit(): void {
    if (this.#open.length === 0) return;
    if (this.#past.push(this.#open) > STEPS_KEPT) this.#past.shift();
    this.#open = [];
    this.#future = [];
    this.#publish();
  }

  /** Undoes the open step and forgets it. */
  cancel(): void {
    this.#revert(this.#open.splice(0));
  }

  undo(): void {
    this.commit();
    const step = this.#past.pop();
    if (step) this.#future.push(this.#revert(step));
    this.#publish();
  }

  redo(): void {
    this.commit();
    const step = this.#future.pop();
    if (step) this.#past.push(this.#revert(step));
    this.#publish();
  }

  #publish(): void {
    this.canUndo.value = this.#past.length > 0;
    this.canRedo.value = this.#future.length > 0;
  }

  #revert(step: Step): Step {
    return step.toReversed().map((change) => this.apply(change));
  }
}

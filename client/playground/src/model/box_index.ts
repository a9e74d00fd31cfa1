import RBush from 'rbush';
import type { Box } from './geometry.js';

/** Past this many changes, building the tree anew beats removing its entries one by one. */
const REBUILD_FROM = 1000;

/** Boxed items, found by id or by place. */
export class BoxIndex<T extends Box & { id: string }> {
  readonly #byId = new Map<string, T>();
  readonly #tree = new RBush<T>();

  get(id: string): T | undefined {
    return this.#byId.get(id);
  }

  all(): T[] {
    return [...this.#byId.values()];
  }

  touching(box: Box): T[] {
    return this.#tree.search(box);
  }

  /** Removes, then adds or replaces. Returns the items that left. */
  update(remove: readonly string[], put: T[]): T[] {
    const left = [...new Set([...remove, ...put.map((item) => item.id)])].flatMap(
      (id) => this.#byId.get(id) ?? [],
    );
    for (const item of left) this.#byId.delete(item.id);
    for (const item of put) this.#byId.set(item.id, item);
    if (left.length >= REBUILD_FROM) {
      this.#tree.clear().load(this.all());
    } else {
      for (const item of left) this.#tree.remove(item);
      this.#tree.load(put);
    }
    return left;
  }
}

// A scene that knows how it differs from the last version that the server routed.

import type { Request } from './call.js';
import type { CheckedChange } from './convert.js';
import type * as v1 from './gen/elbow/v1/router_pb.js';

class Elements<T extends { id: string }> {
  readonly byId = new Map<string, T>();
  /** The version in which each id was last put or removed, until the server has that version. */
  readonly #changedIn = new Map<string, number>();

  apply(remove: string[], put: T[], version: number): void {
    for (const id of remove) {
      if (this.byId.delete(id)) this.#changedIn.set(id, version);
    }
    for (const element of put) {
      this.byId.set(element.id, element);
      this.#changedIn.set(element.id, version);
    }
  }

  difference(): { put: T[]; remove: string[] } {
    const ids = [...this.#changedIn.keys()];
    return {
      put: ids.flatMap((id) => this.byId.get(id) ?? []),
      remove: ids.filter((id) => !this.byId.has(id)),
    };
  }

  acknowledge(version: number): void {
    for (const [id, changedIn] of this.#changedIn) {
      if (changedIn <= version) this.#changedIn.delete(id);
    }
  }
}

/** A request that brings the server up to `version`. */
export interface Outgoing {
  version: number;
  input: NonNullable<Request['input']>;
}

export class TrackedScene {
  readonly #shapes = new Elements<v1.Shape>();
  readonly #connectors = new Elements<v1.Connector>();
  #options: v1.Options | undefined;
  #optionsVersion = 0;
  #version = 0;
  #base: { version: number; hash: string } | undefined;

  apply(change: CheckedChange): void {
    const version = ++this.#version;
    this.#shapes.apply(change.removeShapes, change.shapes, version);
    this.#connectors.apply(change.removeConnectors, change.connectors, version);
    if (change.options) [this.#options, this.#optionsVersion] = [change.options, version];
  }

  /** An edit of the base, or the whole scene when there is none. */
  outgoing(): Outgoing {
    const version = this.#version;
    if (!this.#base) {
      const value = {
        shapes: [...this.#shapes.byId.values()],
        connectors: [...this.#connectors.byId.values()],
        options: this.#options,
      };
      return { version, input: { case: 'scene', value } };
    }
    const [shapes, connectors] = [this.#shapes.difference(), this.#connectors.difference()];
    const value = {
      baseHash: this.#base.hash,
      putShapes: shapes.put,
      removeShapes: shapes.remove,
      putConnectors: connectors.put,
      removeConnectors: connectors.remove,
      options: this.#optionsVersion > this.#base.version ? this.#options : undefined,
    };
    return { version, input: { case: 'edit', value } };
  }

  /** Makes `version` the base. Changes made since it was sent remain to be sent. */
  acknowledge(version: number, hash: string): void {
    this.#base = { version, hash };
    this.#shapes.acknowledge(version);
    this.#connectors.acknowledge(version);
  }

  forgetBase(): void {
    this.#base = undefined;
  }
}

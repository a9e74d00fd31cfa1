// A scene that knows how it differs from the last version that the server routed.

import type { Request } from './call.js';
import type { CheckedChange, HeldScene } from './convert.js';
import type * as v1 from './gen/elbow/v1/router_pb.js';

interface Difference<T> {
  put: T[];
  remove: string[];
}

class Elements<T extends { id: string }> {
  readonly byId = new Map<string, T>();
  /** As they were in the version that was last routed. */
  readonly routed = new Map<string, T>();
  /** The version in which each id was last put or removed, until the server has that version. */
  readonly changedIn = new Map<string, number>();

  apply(remove: string[], put: T[], version: number): void {
    for (const id of remove) {
      if (this.byId.delete(id)) this.changedIn.set(id, version);
    }
    for (const element of put) {
      this.byId.set(element.id, element);
      this.changedIn.set(element.id, version);
    }
  }

  difference(): Difference<T> {
    const ids = [...this.changedIn.keys()];
    return {
      put: ids.flatMap((id) => this.byId.get(id) ?? []),
      remove: ids.filter((id) => !this.byId.has(id)),
    };
  }

  acknowledge(version: number, { put, remove }: Difference<T>): void {
    for (const id of remove) this.routed.delete(id);
    for (const element of put) this.routed.set(element.id, element);
    for (const [id, changedIn] of this.changedIn) {
      if (changedIn <= version) this.changedIn.delete(id);
    }
  }
}

/** A request that brings the server up to `version`. */
export interface Outgoing {
  version: number;
  input: NonNullable<Request['input']>;
  shapes: Difference<v1.Shape>;
  connectors: Difference<v1.Connector>;
  options: v1.Options | undefined;
}

function shapesNamedBy(connector?: v1.Connector): string[] {
  const places = [connector?.source?.place, connector?.target?.place];
  return places.flatMap((place) => (place?.case === 'shape' ? place.value : []));
}

export class TrackedScene {
  readonly #shapes = new Elements<v1.Shape>();
  readonly #connectors = new Elements<v1.Connector>();
  /** The ids of the connectors that name each shape id. */
  readonly #attached = new Map<string, Set<string>>();
  #optionsVersion = 0;
  #version = 0;
  #base: { version: number; hash: string } | undefined;

  /** The scene as it is now. */
  readonly now: HeldScene = {
    shapes: this.#shapes.byId,
    connectors: this.#connectors.byId,
    options: undefined,
  };
  /** The scene that the last answer was for. */
  readonly routed: HeldScene = {
    shapes: this.#shapes.routed,
    connectors: this.#connectors.routed,
    options: undefined,
  };

  get baseHash(): string | undefined {
    return this.#base?.hash;
  }

  apply(change: CheckedChange): void {
    const version = ++this.#version;
    for (const id of [...change.removeConnectors, ...change.connectors.map(({ id }) => id)]) {
      for (const shape of shapesNamedBy(this.now.connectors.get(id))) {
        const ids = this.#attached.get(shape);
        if (ids?.delete(id) && ids.size === 0) this.#attached.delete(shape);
      }
    }
    for (const connector of change.connectors) {
      for (const shape of shapesNamedBy(connector)) {
        this.#attached.set(
          shape,
          (this.#attached.get(shape) ?? new Set<string>()).add(connector.id),
        );
      }
    }
    this.#shapes.apply(change.removeShapes, change.shapes, version);
    this.#connectors.apply(change.removeConnectors, change.connectors, version);
    if (change.options) [this.now.options, this.#optionsVersion] = [change.options, version];
  }

  /** The connectors that have changed since the last answer, or whose shapes have. */
  disturbed(): Set<string> {
    const ids = new Set(this.#connectors.changedIn.keys());
    for (const shape of this.#shapes.changedIn.keys()) {
      for (const id of this.#attached.get(shape) ?? []) ids.add(id);
    }
    return ids;
  }

  /** Has these connectors sent again, though they have not changed. */
  resend(ids: Iterable<string>): void {
    const connectors = [...ids].flatMap((id) => this.now.connectors.get(id) ?? []);
    this.#connectors.apply([], connectors, ++this.#version);
  }

  /** An edit of the base, or the whole scene when there is none. `dress` may add to a connector. */
  outgoing(dress = (connector: v1.Connector) => connector): Outgoing {
    const [shapes, connectors] = [this.#shapes.difference(), this.#connectors.difference()];
    const { options } = this.now;
    const sent = { version: this.#version, shapes, connectors, options };
    if (!this.#base) {
      const value = {
        shapes: [...this.now.shapes.values()],
        connectors: [...this.now.connectors.values()].map((connector) => dress(connector)),
        options,
      };
      return { ...sent, input: { case: 'scene', value } };
    }
    const value = {
      baseHash: this.#base.hash,
      putShapes: shapes.put,
      removeShapes: shapes.remove,
      putConnectors: connectors.put.map((connector) => dress(connector)),
      removeConnectors: connectors.remove,
      options: this.#optionsVersion > this.#base.version ? options : undefined,
    };
    return { ...sent, input: { case: 'edit', value } };
  }

  /** Makes what was sent the base. Changes made since then remain to be sent. */
  acknowledge({ version, shapes, connectors, options }: Outgoing, hash: string): void {
    this.#base = { version, hash };
    this.#shapes.acknowledge(version, shapes);
    this.#connectors.acknowledge(version, connectors);
    this.routed.options = options;
  }

  forgetBase(): void {
    this.#base = undefined;
  }
}

// The API's messages as plain objects. They are spelt as in proto3 JSON, so a scene file is a Scene.

import type * as v1 from './gen/elbow/v1/router_pb.js';

/** Proto3 JSON also lets a number be one of three strings, none of which Elbow accepts. */
type Finite<T> = T extends object
  ? { [K in keyof T]: Finite<T[K]> }
  : Exclude<T, 'NaN' | 'Infinity' | '-Infinity'>;

export type Shape = Finite<v1.ShapeJson> & { id: string };
export type Connector = Finite<v1.ConnectorJson> & { id: string };
export type Endpoint = Finite<v1.EndpointJson>;
export type Port = Finite<v1.PortJson>;
export type Label = Finite<v1.LabelJson>;
export type Via = Finite<v1.ViaJson>;
export type Options = Finite<v1.OptionsJson>;
export type Costs = Finite<v1.CostsJson>;
export type Style = v1.StyleJson;
export type Outline = v1.OutlineJson;
export type Heading = v1.HeadingJson;
export type LabelSide = v1.LabelSideJson;
export type Outcome = v1.OutcomeJson;

export interface Point {
  x: number;
  y: number;
}

export interface Scene {
  shapes?: readonly Shape[];
  connectors?: readonly Connector[];
  options?: Options;
}

/** Removals apply first. Then shapes and connectors add or replace by id, and options replace. */
export interface Change extends Scene {
  removeShapes?: readonly string[];
  removeConnectors?: readonly string[];
}

export interface Route {
  /** The connector's id. */
  connector: string;
  /** From source to target. Empty when the outcome is invalid. */
  points: Point[];
  /** SVG path data, for curves and rounded corners; otherwise empty. */
  path: string;
  sourceHeading: Heading;
  targetHeading: Heading;
  /** The centre of each of the connector's labels. */
  labels: Point[];
  /** Where this route hops over another. */
  jumps: Point[];
  outcome: Outcome;
  /** Why the outcome is blocked or invalid. */
  problem: string;
  /** The index of the port taken, at an end that lists ports. */
  sourcePort?: number;
  targetPort?: number;
  /** Set when this is the connector's `currentRoute`, unchanged. */
  kept?: boolean;
}

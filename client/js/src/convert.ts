// Plain objects to and from Protobuf messages. Nothing unknown is dropped: it is an error.

import { enumToJson, fromJson, toJson } from '@bufbuild/protobuf';
import type { DescMessage, JsonValue, MessageShape } from '@bufbuild/protobuf';
import { Code, ConnectError } from '@connectrpc/connect';
import * as v1 from './gen/elbow/v1/router_pb.js';
import type { Change, Point, Route, Scene } from './types.js';

/** A Change that has been checked and copied. */
export interface CheckedChange {
  shapes: v1.Shape[];
  connectors: v1.Connector[];
  options: v1.Options | undefined;
  removeShapes: string[];
  removeConnectors: string[];
}

function invalid(message: string): ConnectError {
  return new ConnectError(message, Code.InvalidArgument);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

// A round trip through JSON text would do, but it turns NaN into null, which means "the default".
function withoutUndefined(value: unknown): JsonValue {
  if (Array.isArray(value)) return value.map(withoutUndefined);
  if (!isRecord(value)) return value as JsonValue;
  const defined = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(defined.map(([key, field]) => [key, withoutUndefined(field)]));
}

/** Whether `value` says what `copy`, which has no undefined field, says. */
function isAsCopied(value: unknown, copy: unknown): boolean {
  if (Array.isArray(copy)) {
    if (!Array.isArray(value) || value.length !== copy.length) return false;
    return copy.every((item, i) => isAsCopied(value[i], item));
  }
  if (!isRecord(copy) || !isRecord(value)) return value === copy;
  for (const key in value) if (value[key] !== undefined && !Object.hasOwn(copy, key)) return false;
  for (const key in copy) if (!isAsCopied(value[key], copy[key])) return false;
  return true;
}

/** What each message was made from. Comparing with that is much quicker than converting again. */
const copies = new WeakMap<object, JsonValue>();

/** Returns `known` itself if it was made from an equal value. */
function toMessage<S extends DescMessage>(
  schema: S,
  value: unknown,
  name: string,
  known?: MessageShape<S>,
): MessageShape<S> {
  if (known && isAsCopied(value, copies.get(known))) return known;
  try {
    const copy = withoutUndefined(value);
    const message = fromJson(schema, copy);
    copies.set(message, copy);
    return message;
  } catch (error) {
    throw invalid(`${name}: ${ConnectError.from(error).rawMessage}`);
  }
}

function toList(value: unknown, field: string): unknown[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw invalid(`${field} must be a list`);
  return value;
}

function toIds(value: unknown, field: string): string[] {
  return toList(value, field).map((id, i) => {
    if (typeof id !== 'string') throw invalid(`${field}[${i}] must be an id`);
    return id;
  });
}

// A canvas keeps elements by id, so the server would never see a repeated one.
function toElements<S extends DescMessage>(
  schema: S,
  value: unknown,
  field: string,
  known?: ReadonlyMap<string, MessageShape<S>>,
) {
  const ids = new Set<string>();
  return toList(value, field).map((element, i) => {
    const id = isRecord(element) ? element.id : undefined;
    if (typeof id !== 'string' || id === '') throw invalid(`${field}[${i}] needs a string id`);
    const name = `${field}[${i}] "${id}"`;
    if (ids.has(id)) throw invalid(`${name}: the id is repeated`);
    ids.add(id);
    return toMessage(schema, element, name, known?.get(id));
  });
}

function checkFields(value: unknown, known: string[]): void {
  if (!isRecord(value)) throw invalid(`expected an object with ${known.join(', ')}`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw invalid(`unknown field "${unknown}"; use ${known.join(', ')}`);
}

const SCENE_FIELDS = ['shapes', 'connectors', 'options'];

export function checkChange(change: Change): CheckedChange {
  checkFields(change, [...SCENE_FIELDS, 'removeShapes', 'removeConnectors']);
  return {
    shapes: toElements(v1.ShapeSchema, change.shapes, 'shapes'),
    connectors: toElements(v1.ConnectorSchema, change.connectors, 'connectors'),
    options:
      change.options == null ? undefined : toMessage(v1.OptionsSchema, change.options, 'options'),
    removeShapes: toIds(change.removeShapes, 'removeShapes'),
    removeConnectors: toIds(change.removeConnectors, 'removeConnectors'),
  };
}

export function checkScene(scene: Scene): Pick<CheckedChange, 'shapes' | 'connectors' | 'options'> {
  checkFields(scene, SCENE_FIELDS);
  const { shapes, connectors, options } = checkChange(scene);
  return { shapes, connectors, options };
}

/** A scene as a canvas holds it. */
export interface HeldScene {
  shapes: ReadonlyMap<string, v1.Shape>;
  connectors: ReadonlyMap<string, v1.Connector>;
  options: v1.Options | undefined;
}

function elementsChanged<T extends { id: string }>(held: ReadonlyMap<string, T>, all: T[]) {
  const ids = new Set(all.map(({ id }) => id));
  return {
    put: all.filter((element) => element !== held.get(element.id)),
    remove: [...held.keys()].filter((id) => !ids.has(id)),
  };
}

/** The change that turns `held` into `scene`. */
export function checkDifference(held: HeldScene, scene: Scene): CheckedChange {
  checkFields(scene, SCENE_FIELDS);
  const shapes = elementsChanged(
    held.shapes,
    toElements(v1.ShapeSchema, scene.shapes, 'shapes', held.shapes),
  );
  const connectors = elementsChanged(
    held.connectors,
    toElements(v1.ConnectorSchema, scene.connectors, 'connectors', held.connectors),
  );
  const options =
    scene.options == null && !held.options
      ? undefined
      : toMessage(v1.OptionsSchema, scene.options ?? {}, 'options', held.options);
  return {
    shapes: shapes.put,
    connectors: connectors.put,
    options: options === held.options ? undefined : options,
    removeShapes: shapes.remove,
    removeConnectors: connectors.remove,
  };
}

function hasNonFiniteNumber(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value);
  return (
    typeof value === 'object' && value !== null && Object.values(value).some(hasNonFiniteNumber)
  );
}

/**
 * Reads a scene in proto3 JSON, and returns it in the spelling of `Scene`: camelCase names, numbers
 * as numbers. Throws a `ConnectError` with `Code.InvalidArgument` that names the fault.
 */
export function parseScene(text: string): Scene {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw invalid(`not JSON: ${ConnectError.from(error).rawMessage}`);
  }
  const { shapes, connectors, options } = checkScene(json as Scene);
  const toPlain = <S extends DescMessage>(schema: S, message: MessageShape<S>, name: string) => {
    if (hasNonFiniteNumber(message)) throw invalid(`${name}: a number is not finite`);
    return toJson(schema, message);
  };
  return {
    shapes: shapes.map((s, i) => toPlain(v1.ShapeSchema, s, `shapes[${i}] "${s.id}"`)),
    connectors: connectors.map((c, i) =>
      toPlain(v1.ConnectorSchema, c, `connectors[${i}] "${c.id}"`),
    ),
    ...(options && { options: toPlain(v1.OptionsSchema, options, 'options') }),
  } as Scene;
}

function toPoint({ x, y }: v1.Point): Point {
  return { x, y };
}

export function toRoute(route: v1.Route): Route {
  return {
    connector: route.connector,
    points: route.points.map(toPoint),
    path: route.path,
    sourceHeading: enumToJson(v1.HeadingSchema, route.sourceHeading),
    targetHeading: enumToJson(v1.HeadingSchema, route.targetHeading),
    labels: route.labels.map(toPoint),
    jumps: route.jumps.map(toPoint),
    outcome: enumToJson(v1.OutcomeSchema, route.outcome),
    problem: route.problem,
    ...(route.sourcePort !== undefined && { sourcePort: route.sourcePort }),
    ...(route.targetPort !== undefined && { targetPort: route.targetPort }),
    ...(route.kept && { kept: true }),
  };
}

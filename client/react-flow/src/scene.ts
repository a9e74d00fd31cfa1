// From React Flow's nodes and edges to Elbow's scene.

import type { Connector, Endpoint, Heading, Label, Scene, Shape } from '@elbow/client';
import type { Edge, InternalNode, Position } from '@xyflow/react';
import type { FlowState } from './store.js';

/** What a node may say in `data.elbow`. */
export type ElbowNodeData = Pick<Shape, 'outline' | 'polygon' | 'margin' | 'passable'>;

/** What an edge may say in `data.elbow`. */
export interface ElbowEdgeData extends Pick<Connector, 'style' | 'vias'> {
  /** Overrides the hook's `floating`. */
  floating?: boolean;
  source?: Pick<Endpoint, 'headings' | 'bundle' | 'gap' | 'headSize'>;
  target?: ElbowEdgeData['source'];
  label?: Pick<Label, 'position' | 'side'>;
}

export interface Size {
  width: number;
  height: number;
}

export interface Extras {
  floating: boolean;
  /** The edge types that draw Elbow's routes. */
  types: ReadonlySet<string | undefined>;
  labels: ReadonlyMap<string, Size>;
}

/** Where on a handle's box React Flow ends an edge, and which way the edge leads from there. */
const SIDES: Record<`${Position}`, { x: number; y: number; heading: Heading }> = {
  top: { x: 0.5, y: 0, heading: 'HEADING_UP' },
  right: { x: 1, y: 0.5, heading: 'HEADING_RIGHT' },
  bottom: { x: 0.5, y: 1, heading: 'HEADING_DOWN' },
  left: { x: 0, y: 0.5, heading: 'HEADING_LEFT' },
};

/** Nothing for a node that is hidden or not measured yet. */
function sizeOf(node: InternalNode): Size | undefined {
  const width = node.measured.width ?? node.width ?? node.initialWidth;
  const height = node.measured.height ?? node.height ?? node.initialHeight;
  return width && height && !node.hidden ? { width, height } : undefined;
}

/** Picks the handle as React Flow does. Its loose mode lets an edge end on a source handle. */
function handleOf(node: InternalNode, name: 'source' | 'target', id: string | null | undefined) {
  const { handleBounds } = node.internals;
  const ofType = (type: typeof name) =>
    handleBounds ? (handleBounds[type] ?? []) : (node.handles ?? []).filter((h) => h.type === type);
  const handles = name === 'source' ? ofType('source') : [...ofType('target'), ...ofType('source')];
  return handles.find((handle) => !id || handle.id === id);
}

function endOf(edge: Edge, name: 'source' | 'target', state: FlowState, floating: boolean) {
  const node = state.nodeLookup.get(edge[name]);
  const size = node && sizeOf(node);
  const handle = node && handleOf(node, name, edge[`${name}Handle`]);
  if (!size || !handle) return undefined;
  if (floating) return { shape: node.id };
  const { x, y, heading } = SIDES[handle.position];
  const anchor = {
    x: (handle.x + x * (handle.width ?? 1)) / size.width,
    y: (handle.y + y * (handle.height ?? 1)) / size.height,
  };
  return { shape: node.id, anchor, headings: [heading] };
}

function connectorOf(edge: Edge, state: FlowState, extras: Extras): Connector | undefined {
  if (edge.hidden || !extras.types.has(edge.type)) return undefined;
  const own = (edge.data?.elbow ?? {}) as ElbowEdgeData;
  const floating = own.floating ?? extras.floating;
  const source = endOf(edge, 'source', state, floating);
  const target = endOf(edge, 'target', state, floating);
  const label = extras.labels.get(edge.id);
  if (!source || !target) return undefined;
  return {
    id: edge.id,
    source: { ...source, ...own.source },
    target: { ...target, ...own.target },
    style: own.style,
    vias: own.vias,
    labels: label && [{ ...label, ...own.label }],
  };
}

/** Positions are absolute, and Elbow reads nesting from them, so sub-flows need nothing more. */
export function sceneOf(state: FlowState, extras: Extras): Scene {
  const shapes = [...state.nodeLookup.values()].flatMap((node): Shape[] => {
    const size = sizeOf(node);
    // The types require `data`, but React Flow draws a node without it.
    const own = (node.data as typeof node.data | undefined)?.elbow as ElbowNodeData | undefined;
    const { x, y } = node.internals.positionAbsolute;
    return size ? [{ ...own, id: node.id, x, y, ...size }] : [];
  });
  const connectors = [...state.edgeLookup.values()].flatMap(
    (edge) => connectorOf({ ...state.defaultEdgeOptions, ...edge }, state, extras) ?? [],
  );
  return { shapes, connectors };
}

// React Flow 12 keeps its state in one store, and 13 in several. This reads either.

import * as xyflow from '@xyflow/react';
import type { DefaultEdgeOptions, Edge, InternalNode } from '@xyflow/react';

export interface FlowState {
  nodeLookup: ReadonlyMap<string, InternalNode>;
  edgeLookup: ReadonlyMap<string, Edge>;
  defaultEdgeOptions?: DefaultEdgeOptions;
}

type Slice = Partial<FlowState & Record<'nodes' | 'edges' | 'transform', unknown>>;

export interface Store {
  getState: () => Slice;
  subscribe: (listener: (state: Slice, before: Slice) => void) => () => void;
}

export type Stores = [Store, ...Store[]];

type Api = Store | Record<'nodesStore' | 'edgesStore' | 'optionsStore', Store>;

// Looked up by name, since a bundler refuses the import that the installed version lacks.
const useApi = (Reflect.get(xyflow, 'useReactFlowStoreApi') ??
  Reflect.get(xyflow, 'useStoreApi')) as () => Api;

export function useStores(): Stores {
  const api = useApi();
  return 'nodesStore' in api ? [api.nodesStore, api.edgesStore, api.optionsStore] : [api];
}

export function stateOf(stores: Stores): FlowState {
  return Object.assign({}, ...stores.map((store) => store.getState())) as FlowState;
}

function isPan(state: Slice, before: Slice): boolean {
  const same = state.nodes === before.nodes && state.edges === before.edges;
  return same && state.transform !== before.transform;
}

/** Calls `listener` within each update but a pan or zoom. Returns the function that stops it. */
export function subscribe(stores: Stores, listener: () => void): () => void {
  const stops = stores.map((store) =>
    store.subscribe((state, before) => {
      if (!isPan(state, before)) listener();
    }),
  );
  return () => stops.forEach((stop) => stop());
}

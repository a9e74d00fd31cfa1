// A controlled flow that draws whatever a test hands to `show`.

import { connect } from '@elbow/client';
import { ElbowEdge, useElbow, useElbowPath } from '@elbow/react-flow';
import type { ElbowOptions } from '@elbow/react-flow';
import { local } from '@elbow/wasm';
import { BaseEdge, EdgeLabelRenderer, Handle, Position, ReactFlow } from '@xyflow/react';
import { ReactFlowProvider, useNodesState } from '@xyflow/react';
import type { Edge, EdgeProps, Node } from '@xyflow/react';
import '@xyflow/react/dist/style.css';
import { StrictMode, useEffect } from 'react';
import { createRoot } from 'react-dom/client';

export interface Shown {
  nodes: Node[];
  edges: Edge[];
  settings?: ElbowOptions;
}

const router = new URLSearchParams(location.search).get('router') ?? 'page';
const connection = router.startsWith('http')
  ? connect(router)
  : local({ worker: router === 'worker' });

function Table() {
  return (
    <div style={{ width: 100, height: 120, background: '#eee' }}>
      <Handle type="source" id="upper" position={Position.Right} style={{ top: 30 }} />
      <Handle type="source" id="lower" position={Position.Left} style={{ top: 90 }} />
    </div>
  );
}

/** An edge of the user's own, which tells the size of its HTML label. */
function NoteEdge(edge: EdgeProps) {
  const { path, labelX, labelY, labelRef } = useElbowPath(edge);
  const transform = `translate(-50%, -50%) translate(${labelX}px, ${labelY}px)`;
  return (
    <>
      <BaseEdge path={path} />
      <EdgeLabelRenderer>
        <div
          ref={labelRef}
          className="note"
          style={{ position: 'absolute', transform, padding: 9 }}
        >
          {edge.label}
        </div>
      </EdgeLabelRenderer>
    </>
  );
}

const types = { nodeTypes: { table: Table }, edgeTypes: { default: ElbowEdge, note: NoteEdge } };

function App({ nodes: given, edges, settings }: Shown) {
  const [nodes, setNodes, onNodesChange] = useNodesState(given);
  useEffect(() => setNodes(given), [setNodes, given]);
  useElbow(connection, { ...settings, onError: ({ message }) => (document.title = message) });
  return <ReactFlow {...{ nodes, edges, onNodesChange }} {...types} />;
}

document.body.style.cssText = 'margin: 0; height: 100vh';
const root = createRoot(document.body);
const show = (shown: Shown) =>
  root.render(
    <StrictMode>
      <ReactFlowProvider>
        <App {...shown} />
      </ReactFlowProvider>
    </StrictMode>,
  );
Object.assign(window, { show });

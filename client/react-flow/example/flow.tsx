import { ElbowEdge, useElbow } from '@elbow/react-flow';
import { local } from '@elbow/wasm';
import { ReactFlow, type ReactFlowProps } from '@xyflow/react';

const connection = local();
const edgeTypes = { default: ElbowEdge };
export function Flow(props: ReactFlowProps) {
  useElbow(connection, { options: { cornerRadius: 8, lineJumps: true } });
  return <ReactFlow edgeTypes={edgeTypes} {...props} />;
}

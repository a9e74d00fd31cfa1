import { Background, ReactFlowProvider } from '@xyflow/react';
import '@xyflow/react/dist/style.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { edges, nodes } from './diagram.js';
import { Flow } from './flow.js';

createRoot(document.getElementById('app') ?? document.body).render(
  <StrictMode>
    <ReactFlowProvider>
      <Flow defaultNodes={nodes} defaultEdges={edges} fitView>
        <Background />
      </Flow>
    </ReactFlowProvider>
  </StrictMode>,
);

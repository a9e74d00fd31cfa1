import { MarkerType, Position } from '@xyflow/react';
import type { Edge, Node } from '@xyflow/react';

const node = (id: string, x: number, y: number, more?: Partial<Node>): Node => ({
  id,
  position: { x, y },
  data: { label: id },
  ...more,
});

const edge = (source: string, target: string, more?: Partial<Edge>): Edge => ({
  id: `${source}-${target}`,
  source,
  target,
  markerEnd: { type: MarkerType.ArrowClosed, width: 20, height: 20 },
  ...more,
});

export const nodes = [
  node('Push', 260, 0, { type: 'input' }),
  node('Build', 260, 110),
  node('Checks', 0, 230, { type: 'group', width: 420, height: 220 }),
  node('Lint', 30, 40, { parentId: 'Checks' }),
  node('Test', 240, 40, { parentId: 'Checks' }),
  node('Report', 135, 150, { parentId: 'Checks' }),
  node('Cache', 560, 110, { targetPosition: Position.Left }),
  node('Review', 560, 330),
  node('Deploy', 260, 540, { type: 'output' }),
];

export const edges = [
  edge('Push', 'Build'),
  edge('Build', 'Lint'),
  edge('Build', 'Test'),
  edge('Lint', 'Report'),
  edge('Test', 'Report'),
  edge('Build', 'Cache'),
  edge('Report', 'Review', { label: 'failed' }),
  edge('Report', 'Deploy', { label: 'passed' }),
  edge('Review', 'Build', { label: 'try again', animated: true }),
  // A floating edge, which takes the sides that suit it.
  edge('Cache', 'Deploy', { label: 'artifacts', data: { elbow: { floating: true } } }),
];

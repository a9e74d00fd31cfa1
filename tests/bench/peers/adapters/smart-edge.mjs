// @tisoap/react-flow-smart-edge, with step edges and its defaults: what its provider's worker does,
// with no React. So it searches only for the edges whose direct line is blocked.
import { isDirectPathBlocked, routeSmartEdgeBatch } from '@tisoap/react-flow-smart-edge';
import { facingEnds } from '../lib/geometry.mjs';

const POSITIONS = { up: 'top', right: 'right', down: 'bottom', left: 'left' };

const nodeOf = ({ id, box: { x, y, width, height } }) => ({ id, position: { x, y }, measured: { width, height }, data: {} });

// A sub-flow's children are placed relative to it, and their edges may enter it.
function nested(nodes, connectors) {
  const parents = new Map();
  for (const { shape, containers } of connectors.flatMap((c) => [c.source, c.target])) {
    if (shape) [shape, ...containers].forEach(({ id }, i) => containers[i] && parents.set(id, containers[i]));
  }
  return nodes.map((node) => {
    const parent = parents.get(node.id);
    if (!parent) return node;
    return { ...node, parentId: parent.id, position: { x: node.position.x - parent.box.x, y: node.position.y - parent.box.y } };
  });
}

function route({ obstacles, connectors }) {
  const nodes = obstacles.map(nodeOf);
  const blocked = connectors.flatMap((connector) => {
    const { id, source, target, vias } = connector;
    const [from, to] = facingEnds(connector);
    const excludeNodeIds = [source, target].flatMap((end) => [end.shape ?? [], end.containers].flat()).map((s) => s.id);
    if (!vias.length && !isDirectPathBlocked(from.at, to.at, nodes, { excludeNodeIds })) return [];
    return {
      id,
      preset: 'step',
      source: source.shape?.id ?? '',
      target: target.shape?.id ?? '',
      sourceX: from.at.x,
      sourceY: from.at.y,
      sourcePosition: POSITIONS[from.heading],
      targetX: to.at.x,
      targetY: to.at.y,
      targetPosition: POSITIONS[to.heading],
      waypoints: vias.length ? vias : undefined,
    };
  });
  const results = routeSmartEdgeBatch(nested(nodes, connectors), blocked);
  return Object.entries(results).map(([connector, { points }]) => ({ connector, points: points.map(([x, y]) => ({ x, y })) }));
}

export const load = async () => ({ route });

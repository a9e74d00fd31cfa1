'use client';

import { svgPath } from '@elbow/client';
import type { Connection, Route } from '@elbow/client';
import { BaseEdge, EdgeText, getSmoothStepPath } from '@xyflow/react';
import type { EdgeProps } from '@xyflow/react';
import { useCallback, useEffect, useMemo, useRef, useSyncExternalStore } from 'react';
import { Flow } from './flow.js';
import type { ElbowOptions } from './flow.js';
import { useStores } from './store.js';

export type { ElbowOptions };
export type { ElbowEdgeData, ElbowNodeData } from './scene.js';

/**
 * Routes the flow's Elbow edges. Call it once, under `ReactFlowProvider` or in a child of
 * `ReactFlow`, with a connection that is made outside the component.
 */
export function useElbow(
  connection: Connection | Promise<Connection>,
  settings: ElbowOptions = {},
): void {
  const flow = Flow.of(useStores());
  useEffect(() => flow.configure(settings));
  useEffect(
    () => flow.start(connection),
    [flow, connection, settings.keepRoutes, settings.canvasId],
  );
}

export interface ElbowPath {
  /** SVG path data. Until there is a route, a plain step between the handles. */
  path: string;
  /** The centre of the label. */
  labelX: number;
  labelY: number;
  /** Put it on the label's element, HTML or SVG, and the router makes room for its size. */
  labelRef: (element: Element | null) => void;
  route: Route | undefined;
}

/** For an edge type of your own: takes its props, and gives what to draw. */
export function useElbowPath(edge: EdgeProps): ElbowPath {
  const { id, type } = edge;
  const flow = Flow.of(useStores());
  const route = useSyncExternalStore(
    useCallback((listener: () => void) => flow.watch(id, type, listener), [flow, id, type]),
    () => flow.routes.get(id),
    () => undefined,
  );

  const observer = useRef<ResizeObserver>(undefined);
  const labelRef = useCallback(
    (element: Element | null) => {
      observer.current?.disconnect();
      observer.current = undefined;
      if (!element) return;
      observer.current = new ResizeObserver(([entry]) => {
        const { inlineSize: width = 0, blockSize: height = 0 } = entry?.borderBoxSize[0] ?? {};
        flow.setLabel(id, { width, height });
      });
      observer.current.observe(element);
    },
    [flow, id],
  );
  // An edge that is still drawn, without a label, has lost it.
  useEffect(() => {
    if (!observer.current) flow.setLabel(id, undefined);
  });

  const routed = useMemo(() => route && svgPath(route), [route]);
  const [step, middleX, middleY] = getSmoothStepPath(edge);
  const { x: labelX = middleX, y: labelY = middleY } = route?.labels[0] ?? {};
  return { path: route?.points.length && routed ? routed : step, labelX, labelY, labelRef, route };
}

/** An edge type that takes the props of React Flow's own: `label`, `style`, `markerEnd` and so on. */
export function ElbowEdge(edge: EdgeProps) {
  const { path, labelX, labelY, labelRef } = useElbowPath(edge);
  const { id, style, markerStart, markerEnd, interactionWidth } = edge;
  const { label, labelStyle, labelShowBg, labelBgStyle, labelBgPadding } = edge;
  return (
    <>
      <BaseEdge {...{ id, path, style, markerStart, markerEnd, interactionWidth }} />
      {label ? (
        <g ref={labelRef}>
          <EdgeText
            {...{
              x: labelX,
              y: labelY,
              label,
              labelStyle,
              labelShowBg,
              labelBgStyle,
              labelBgPadding,
            }}
            labelBgBorderRadius={edge.labelBgBorderRadius}
          />
        </g>
      ) : null}
    </>
  );
}

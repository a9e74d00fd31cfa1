// The polygons that the playground offers, with their corners placed as anchors are.

import type { Point } from '@elbow/client';

const corners = (...pairs: [number, number][]): Point[] => pairs.map(([x, y]) => ({ x, y }));

export const POLYGONS = {
  Hexagon: corners([0.2, 0], [0.8, 0], [1, 0.5], [0.8, 1], [0.2, 1], [0, 0.5]),
  Parallelogram: corners([0.15, 0], [1, 0], [0.85, 1], [0, 1]),
  Triangle: corners([0.5, 0], [1, 1], [0, 1]),
  Chevron: corners([0, 0], [0.8, 0], [1, 0.5], [0.8, 1], [0, 1], [0.15, 0.5]),
};

// The sliders. Their types make a new option or cost in the API a compile error until it has one.

import type { Costs, Options, Style } from '@elbow/client';
import type { Range } from './controls.js';

type Numeric<T> = { [K in keyof T]-?: T[K] extends number | undefined ? K : never }[keyof T];

export const OPTION_RANGES: Record<Numeric<Options>, Range> = {
  margin: { label: 'Margin', help: 'The distance kept from shapes', max: 60, fallback: 12 },
  spacing: { label: 'Spacing', help: 'The distance between parallel routes', max: 40, fallback: 8 },
  stub: { label: 'Stub', help: 'The straight run at each end', max: 60, fallback: 16 },
  grid: {
    label: 'Grid',
    help: 'Bends lie on multiples of this',
    max: 50,
    fallback: 0,
    unsetText: 'off',
  },
  cornerRadius: { label: 'Corner radius', help: 'Rounds the bends', max: 40, fallback: 0 },
  smoothness: {
    label: 'Smoothness',
    help: 'For curves: from tight to sweeping',
    max: 1,
    step: 0.05,
    fallback: 0.6,
  },
};

export const COST_RANGES: Record<Numeric<Costs>, Range> = {
  bend: { label: 'Bend', help: 'The price of each bend', max: 400, step: 5, fallback: 40 },
  crossing: {
    label: 'Crossing',
    help: 'The price of crossing a route',
    max: 1000,
    step: 10,
    fallback: 120,
  },
  overlap: {
    label: 'Overlap',
    help: 'For each unit shared with another route',
    max: 20,
    step: 0.5,
    fallback: 2,
  },
  tight: {
    label: 'Inside margin',
    help: 'For each unit inside a margin',
    max: 20,
    step: 0.5,
    fallback: 3,
  },
  shape: {
    label: 'Through shape',
    help: 'For each unit inside a shape',
    max: 10,
    step: 0.25,
    fallback: 10,
    unsetText: 'never',
  },
  proximity: {
    label: 'Proximity',
    help: 'For each unit beside another shape',
    max: 5,
    step: 0.1,
    fallback: 0,
  },
  proximityRange: {
    label: 'Proximity range',
    help: 'How far the proximity cost reaches',
    max: 200,
    step: 5,
    fallback: 40,
  },
  diagonal: {
    label: 'Diagonal',
    help: 'The factor on diagonal length',
    min: 1,
    max: 3,
    step: 0.05,
    fallback: 1,
  },
};

export type Setting = Numeric<Options> | Numeric<Costs> | 'shareTrunks';

/** The settings that do nothing in each style. A test holds this to what the router does. */
export const IDLE: Record<Exclude<Style, 'STYLE_UNSPECIFIED'>, Setting[]> = {
  STYLE_ORTHOGONAL: ['smoothness', 'diagonal'],
  STYLE_OCTILINEAR: ['smoothness'],
  STYLE_POLYLINE: ['smoothness', 'diagonal'],
  STYLE_CURVED: ['cornerRadius', 'diagonal'],
  STYLE_STRAIGHT: ['smoothness', 'grid', ...(Object.keys(COST_RANGES) as Setting[])],
};

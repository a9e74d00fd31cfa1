// What node.ts and browser.ts both export.

export { Code, ConnectError } from '@connectrpc/connect';
export type { Connection, ConnectionOptions } from './call.js';
export { Canvas } from './canvas.js';
export type { CanvasOptions, Update } from './canvas.js';
export { parseScene } from './convert.js';
export { route } from './route.js';
export { svgPath } from './svg_path.js';
export type { PathOptions } from './svg_path.js';
export type * from './types.js';

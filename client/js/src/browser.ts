import { createGrpcWebTransport } from '@connectrpc/connect-web';
import type { Connection, ConnectionOptions } from './call.js';

export * from './index.js';

/** Speaks gRPC-Web to the server's `--http` port, such as `http://localhost:8080`. */
export function connect(url: string, options: ConnectionOptions = {}): Connection {
  return { ...options, transport: createGrpcWebTransport({ baseUrl: url }) };
}

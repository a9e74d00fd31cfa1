import type { SecureContextOptions } from 'node:tls';
import { createGrpcTransport } from '@connectrpc/connect-node';
import type { Connection, ConnectionOptions } from './call.js';

export * from './index.js';

// Without pings, a call to a server that has gone silent waits out its deadline and is not retried.
const PINGS = { pingIntervalMs: 10_000, pingTimeoutMs: 10_000 };

/**
 * Speaks gRPC to the server's `--listen` port, such as `http://localhost:50051`, or `https://…` for
 * TLS. An idle connection does not keep the process alive.
 */
export function connect(
  url: string,
  { tls, ...options }: ConnectionOptions & { tls?: SecureContextOptions } = {},
): Connection {
  if (!/^https?:\/\//i.test(url)) {
    throw new TypeError(
      `the server's address must begin with http:// or https://, unlike "${url}"`,
    );
  }
  if (tls && !/^https/i.test(url)) throw new TypeError('tls options need an https:// address');
  const transport = createGrpcTransport({ baseUrl: url, nodeOptions: tls, ...PINGS });
  return { ...options, transport };
}

import { Code, ConnectError } from '@connectrpc/connect';
import { createGrpcWebTransport } from '@connectrpc/connect-web';
import type { Connection, ConnectionOptions } from './call.js';

export * from './index.js';

const PROBE_TIMEOUT_MS = 2000;

/** Whether anything answers at a server's address. The reply is opaque, so CORS has no say. */
function isThere(url: string): Promise<boolean> {
  const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
  return fetch(url.replace(/\/?$/, '/healthz'), {
    mode: 'no-cors',
    cache: 'no-store',
    signal,
  }).then(
    () => true,
    () => false,
  );
}

/**
 * A browser reports a refused origin just as it does a server that is down, which would be retried.
 * This tells them apart, until a call has shown that the origin is allowed.
 */
function fetchNamingCors(url: string): typeof fetch {
  const page = (globalThis as { location?: Location }).location;
  let allowed = !page || new URL(url, page.href).origin === page.origin;
  const attempt = async (...request: Parameters<typeof fetch>) => {
    const response = await fetch(...request);
    allowed = true;
    return response;
  };
  return async (input, init) => {
    const isSuspect = (error: unknown) => !allowed && error instanceof TypeError;
    try {
      return await attempt(input, init);
    } catch (error) {
      if (!isSuspect(error) || !(await isThere(url))) throw error;
    }
    // The server may have started between the call and the probe.
    return attempt(input, init).catch((error: unknown) => {
      if (!isSuspect(error)) throw error;
      const origin = page?.origin ?? '';
      const message = `${url} is up, but the browser may not call it. Most likely this page is not in its --cors_origins: start the server with --cors_origins=${origin}`;
      // Metadata marks an error as a verdict, which is not retried.
      throw new ConnectError(message, Code.PermissionDenied, { 'x-elbow-origin': origin });
    });
  };
}

/** Speaks gRPC-Web to the server's `--http` port, such as `http://localhost:8080`. */
export function connect(url: string, options: ConnectionOptions = {}): Connection {
  const transport = createGrpcWebTransport({ baseUrl: url, fetch: fetchNamingCors(url) });
  return { ...options, transport };
}

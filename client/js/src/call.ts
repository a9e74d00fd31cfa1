// One call of the Route RPC, and when to make it again.

import type { MessageInitShape } from '@bufbuild/protobuf';
import { Code, ConnectError, createClient } from '@connectrpc/connect';
import type { Transport } from '@connectrpc/connect';
import { toRoute } from './convert.js';
import { isEmbedded } from './embedded.js';
import { RouterService } from './gen/elbow/v1/router_pb.js';
import type { RouteRequestSchema } from './gen/elbow/v1/router_pb.js';
import type { Route } from './types.js';

export interface ConnectionOptions {
  /** The server's bearer token. */
  token?: string;
  /** The deadline of each call. Default 60,000. */
  timeoutMs?: number;
  /** How long to keep trying a server that is busy or out of reach. Default 10,000. */
  retryForMs?: number;
}

/** The way to a server: what `connect` returns. Any number of canvases may share one. */
export interface Connection extends ConnectionOptions {
  transport: Transport;
}

export type Request = MessageInitShape<typeof RouteRequestSchema>;

export interface Answer {
  routes: Route[];
  sceneHash: string;
  cacheHit: boolean;
  computeMs: number;
  roundTripMs: number;
}

export interface CallOptions {
  canvasId?: string;
  signal?: AbortSignal;
  onPreview?: (routes: Route[]) => void;
}

// A refused connection, a reset and a cut stream each surface under another code, depending on the
// transport. What they share is that no verdict came from the server, and so no metadata. Nor is
// Canceled a verdict: gRPC gives it to the calls that reach a server as it shuts down.
function classify(reason: unknown, signal?: AbortSignal): ConnectError {
  const error = ConnectError.from(reason);
  const answered = [...error.metadata.keys()].length > 0 && error.code !== Code.Canceled;
  if (answered || signal?.aborted || error.code === Code.DeadlineExceeded) return error;
  const message = `no answer from the server: ${error.rawMessage}`;
  return new ConnectError(message, Code.Unavailable, undefined, undefined, reason);
}

async function* stream(
  connection: Connection,
  request: Request,
  { canvasId, signal }: CallOptions,
) {
  const headers = new Headers();
  if (connection.token) headers.set('authorization', `Bearer ${connection.token}`);
  if (canvasId) headers.set('x-canvas-id', encodeURIComponent(canvasId));
  const options = { headers, signal, timeoutMs: connection.timeoutMs ?? 60_000 };
  try {
    yield* createClient(RouterService, connection.transport).route(request, options);
  } catch (reason) {
    // A router in this process has no link to lose.
    throw isEmbedded(connection) ? ConnectError.from(reason) : classify(reason, signal);
  }
}

/** Makes one call and merges its stream. Final routes are given whole or not at all. */
export async function call(
  connection: Connection,
  request: Request,
  options: CallOptions,
): Promise<Answer> {
  const start = performance.now();
  const routes: Route[] = [];
  let summary;
  for await (const response of stream(connection, request, options)) {
    const provisional: Route[] = [];
    for (const route of response.routes)
      (route.provisional ? provisional : routes).push(toRoute(route));
    if (provisional.length > 0) options.onPreview?.(provisional);
    summary = response.summary;
  }
  if (!summary) throw new ConnectError('the answer ended before its summary', Code.Unavailable);
  const { sceneHash, cacheHit, computeMs } = summary;
  return { routes, sceneHash, cacheHit, computeMs, roundTripMs: performance.now() - start };
}

export function hasCode(error: unknown, code: Code): error is ConnectError {
  return error instanceof ConnectError && error.code === code;
}

const FIRST_BACKOFF_MS = 25;
const LONGEST_BACKOFF_MS = 1000;

function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener('abort', wake);
  });
}

/** Repeats `attempt` while the server is unavailable. Calls are pure, so that is always safe. */
export async function retrying<T>(
  { retryForMs = 10_000 }: Connection,
  { signal, onRetry }: { signal?: AbortSignal; onRetry?: (error: ConnectError) => void },
  attempt: () => Promise<T>,
): Promise<T> {
  let giveUpAt;
  for (let backoff = FIRST_BACKOFF_MS; ; backoff = Math.min(2 * backoff, LONGEST_BACKOFF_MS)) {
    if (signal?.aborted) throw ConnectError.from(signal.reason, Code.Canceled);
    try {
      return await attempt();
    } catch (error) {
      giveUpAt ??= performance.now() + retryForMs;
      if (!hasCode(error, Code.Unavailable) || performance.now() >= giveUpAt) throw error;
      onRetry?.(error);
      // Jitter keeps the canvases of a lost replica from arriving at the next one together.
      await sleep(backoff * (0.5 + Math.random() / 2), signal);
    }
  }
}

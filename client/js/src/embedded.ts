// A connection to a router in this process. It is the seam with @elbow/wasm, and no API of its own.

import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { Code, ConnectError } from '@connectrpc/connect';
import type { StreamResponse, Transport } from '@connectrpc/connect';
import type { Answer, Connection, Request } from './call.js';
import { toRoute } from './convert.js';
import * as v1 from './gen/elbow/v1/router_pb.js';

export interface Job {
  /** A serialized RouteRequest. */
  request: Uint8Array;
  /** The router holds the routed scene under this number until it is released. */
  number: number;
  timeoutMs: number;
}

/** `routes` and previews are serialized RouteResponses. */
export type Result = { routes: Uint8Array; computeMs: number } | { code: Code; message: string };

export interface Router {
  route(job: Job, onPreview: (routes: Uint8Array) => void): Result | Promise<Result>;
  /** Present when the router runs on this thread. */
  routeSync?: (job: Job) => Result;
  release(number: number): void;
}

export interface EmbeddedConnection extends Connection {
  /** There is no cache: each answer's scene stays in memory until this is called. */
  release(sceneHash: string): void;
  callSync?: (request: Request) => Answer;
}

export function isEmbedded(connection: Connection): connection is EmbeddedConnection {
  return 'release' in connection;
}

const DEFAULT_TIMEOUT_MS = 60_000;

function responseOf({ number }: Job, result: Result): v1.RouteResponse & { summary: v1.Summary } {
  if ('code' in result) throw new ConnectError(result.message, result.code);
  const { computeMs } = result;
  const summary = create(v1.SummarySchema, { sceneHash: String(number), computeMs });
  return { ...fromBinary(v1.RouteResponseSchema, result.routes), summary };
}

function previewOf(bytes: Uint8Array): v1.RouteResponse {
  const response = fromBinary(v1.RouteResponseSchema, bytes);
  for (const route of response.routes) route.provisional = true;
  return response;
}

/** The previews as they come, and then the answer. */
async function* responses(router: Router, job: Job, signal?: AbortSignal) {
  const previews: Uint8Array[] = [];
  let result: Result | undefined;
  let taken = false;
  let wake: () => void = () => undefined;
  const onAbort = () => wake();
  signal?.addEventListener('abort', onAbort);
  const onPreview = (routes: Uint8Array) => {
    previews.push(routes);
    wake();
  };
  const finished = Promise.resolve(router.route(job, onPreview)).then((its) => {
    result = its;
    wake();
  });
  try {
    for (;;) {
      if (signal?.aborted) throw ConnectError.from(signal.reason, Code.Canceled);
      if (result) break;
      const preview = previews.shift();
      if (preview) yield previewOf(preview);
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    taken = true;
    yield responseOf(job, result);
  } finally {
    signal?.removeEventListener('abort', onAbort);
    if (!taken) void finished.then(() => router.release(job.number));
  }
}

export function embed(router: Router, timeoutMs = DEFAULT_TIMEOUT_MS): EmbeddedConnection {
  let jobs = 0;
  const jobOf = (request: Request, timeoutMs: number): Job => ({
    request: toBinary(v1.RouteRequestSchema, create(v1.RouteRequestSchema, request)),
    number: (jobs = (jobs + 1) >>> 0),
    timeoutMs,
  });

  const transport: Transport = {
    unary: () => Promise.reject(new ConnectError('Route streams', Code.Unimplemented)),
    async stream(method, signal, callTimeoutMs, _header, input) {
      const { value: request } = (await input[Symbol.asyncIterator]().next()) as { value: Request };
      const message = responses(router, jobOf(request, callTimeoutMs ?? timeoutMs), signal);
      const [header, trailer] = [new Headers(), new Headers()];
      const response = { stream: true, service: method.parent, method, header, trailer, message };
      // The service has one method, so these are its messages.
      return response as StreamResponse<typeof method.input, typeof method.output>;
    },
  };

  const { routeSync } = router;
  const callSync =
    routeSync &&
    ((request: Request): Answer => {
      const start = performance.now();
      const job = jobOf(request, timeoutMs);
      const { routes, summary } = responseOf(job, routeSync(job));
      const { sceneHash, cacheHit, computeMs } = summary;
      const answer = { routes: routes.map(toRoute), sceneHash, cacheHit, computeMs };
      return { ...answer, roundTripMs: performance.now() - start };
    });
  return { transport, timeoutMs, callSync, release: (hash) => router.release(Number(hash)) };
}

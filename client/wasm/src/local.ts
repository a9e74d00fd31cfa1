// What node.ts and browser.ts share: all but how to start a worker.

import { Code } from '@elbow/client';
import type { Connection } from '@elbow/client';
import { embed } from '@elbow/client/embedded';
import type { Job, Result, Router } from '@elbow/client/embedded';
import xz from 'xz-decompress';
import { Instance } from './instance.js';
import { compressedModule } from './payload.js';
import type { Order, Report } from './worker.js';

export interface LocalOptions {
  /** Routes on a thread of its own, so that a large board never holds up the page. */
  worker?: boolean;
  /** The most memory that the router may take, from 4 to 4,096 MiB. Default 2,048. */
  memoryMb?: number;
  /** The deadline of each call. Default 60,000. */
  timeoutMs?: number;
}

/** Any number of canvases may share one. */
export interface LocalConnection extends Connection {
  /** Ends the worker, if there is one, and frees the router. Later calls fail with `Code.Canceled`. */
  close(): void;
}

export interface Thread {
  post(order: Order): void;
  /** Whether it should keep the process alive. */
  setBusy?(busy: boolean): void;
  stop(): void;
}

export type StartThread = (
  onReport: (report: Report) => void,
  onError: (message: string) => void,
) => Thread;

type Closable = Router & { close(): void };

const [LEAST_MB, DEFAULT_MB, MOST_MB] = [4, 2048, 4096];
const CLOSED: Result = { code: Code.Canceled, message: 'the connection is closed' };

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(compressedModule);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const inflated = new xz.XzReadableStream(new Blob([bytes]).stream());
  return WebAssembly.compile(await new Response(inflated).arrayBuffer());
}

let compiled: Promise<WebAssembly.Module> | undefined;

function onThisThread(module: WebAssembly.Module, memoryMb: number): Closable {
  let instance: Instance | undefined = new Instance(module, memoryMb);
  const route = (job: Job) => instance?.route(job) ?? CLOSED;
  return {
    route,
    routeSync: route,
    release: (number) => instance?.release(number),
    close: () => (instance = undefined),
  };
}

function inWorker(start: StartThread, module: WebAssembly.Module, memoryMb: number) {
  return new Promise<Closable>((resolve, reject) => {
    const calls: { finish: (result: Result) => void; onPreview: (routes: Uint8Array) => void }[] =
      [];
    let ended: Result | undefined;
    const end = (result: Result) => {
      ended ??= result;
      thread.stop();
      for (const { finish } of calls.splice(0)) finish(result);
    };
    const router: Closable = {
      route: (job, onPreview) =>
        ended ??
        new Promise((finish) => {
          calls.push({ finish, onPreview });
          thread.setBusy?.(true);
          thread.post({ job });
        }),
      release: (number) => thread.post({ release: number }),
      close: () => end(CLOSED),
    };
    const onReport = (report: Report) => {
      if (report === 'ready') resolve(router);
      else if ('preview' in report) calls[0]?.onPreview(report.preview);
      else calls.shift()?.finish(report.result);
      thread.setBusy?.(calls.length > 0);
    };
    const thread = start(onReport, (cause) => {
      const message = `the router's worker failed: ${cause}`;
      reject(new Error(message));
      end({ code: Code.Internal, message });
    });
    thread.post({ module, memoryMb });
  });
}

export async function open(
  startThread: StartThread,
  { worker = false, memoryMb = DEFAULT_MB, timeoutMs }: LocalOptions,
): Promise<LocalConnection> {
  if (!Number.isInteger(memoryMb) || memoryMb < LEAST_MB || memoryMb > MOST_MB) {
    throw new RangeError(`memoryMb must be a whole number from ${LEAST_MB} to ${MOST_MB}`);
  }
  const module = await (compiled ??= compile());
  const router = worker
    ? await inWorker(startThread, module, memoryMb)
    : onThisThread(module, memoryMb);
  return { ...embed(router, timeoutMs), close: () => router.close() };
}

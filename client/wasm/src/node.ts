import { Worker } from 'node:worker_threads';
import { open } from './local.js';
import type { LocalConnection, LocalOptions, StartThread } from './local.js';
import { workerScript } from './payload.js';

export type { LocalConnection, LocalOptions };

const startThread: StartThread = (onReport, onError) => {
  const script = `${workerScript}elbow.serve(require('node:worker_threads').parentPort)`;
  // The parent's flags, such as --input-type, could change how the script is read.
  const worker = new Worker(script, { eval: true, execArgv: [] });
  worker.on('message', onReport).on('error', ({ message }) => onError(message));
  return {
    post: (order) => worker.postMessage(order),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
};

/**
 * The router, in this process: a connection that works as one from `connect(url)` does. An idle
 * worker does not keep the process alive.
 */
export function local(options: LocalOptions = {}): Promise<LocalConnection> {
  return open(startThread, options);
}

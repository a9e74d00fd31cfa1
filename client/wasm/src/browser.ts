import { open } from './local.js';
import type { LocalConnection, LocalOptions, StartThread } from './local.js';
import { workerScript } from './payload.js';
import type { Report } from './worker.js';

export type { LocalConnection, LocalOptions };

let address: string | undefined;

const startThread: StartThread = (onReport, onError) => {
  const script = [workerScript, 'elbow.serve(self)'];
  address ??= URL.createObjectURL(new Blob(script, { type: 'text/javascript' }));
  const worker = new Worker(address, { name: 'elbow' });
  worker.onmessage = ({ data }: MessageEvent<Report>) => onReport(data);
  worker.onerror = ({ message }) =>
    onError(message || 'it did not start. A Content-Security-Policy must allow worker-src blob:');
  return { post: (order) => worker.postMessage(order), stop: () => worker.terminate() };
};

/** The router, in this page: a connection that works as one from `connect(url)` does. */
export function local(options: LocalOptions = {}): Promise<LocalConnection> {
  return open(startThread, options);
}

// What runs in a worker, and the messages to and from it.

import type { Job, Result } from '@elbow/client/embedded';
import { Instance } from './instance.js';

export type Order =
  { module: WebAssembly.Module; memoryMb: number } | { job: Job } | { release: number };

export type Report = 'ready' | { preview: Uint8Array } | { result: Result };

interface Port {
  onmessage: ((event: { data: Order }) => void) | null;
  postMessage(report: Report): void;
}

/** Answers jobs in the order that they come. */
export function serve(port: Port): void {
  let instance: Instance | undefined;
  port.onmessage = ({ data }) => {
    if ('module' in data) {
      instance = new Instance(data.module, data.memoryMb);
      port.postMessage('ready');
    } else if ('release' in data) {
      instance?.release(data.release);
    } else if (instance) {
      const result = instance.route(data.job, (preview) => port.postMessage({ preview }));
      port.postMessage({ result });
    }
  };
}

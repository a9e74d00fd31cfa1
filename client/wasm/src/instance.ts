// The router on this thread. ../native/module.cc is the other side.

import { Code } from '@elbow/client';
import type { Job, Result } from '@elbow/client/embedded';

interface Exports {
  _initialize(): void;
  reserve(size: number): number;
  route(number: number): void;
  release(number: number): void;
}

const PAGES_PER_MB = 16;
/** Holds the stack and the data. */
const FIRST_MB = 2;

class OutOfMemory extends Error {}

/** Any import but Elbow's own is libc on its way to abort, or in ../native/unlinked.txt. */
function aborting(module: WebAssembly.Module): WebAssembly.Imports {
  const imports: WebAssembly.Imports = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    (imports[group] ??= {})[name] = () => {
      throw new Error(`aborted in ${name}`);
    };
  }
  return imports;
}

interface Call {
  start: number;
  deadline: number;
  onPreview?: (routes: Uint8Array) => void;
  result?: Result;
}

/**
 * A fault leaves the module's memory half written, so the next call starts a new instance. Canvases
 * then find their scenes gone and send them again, as they do when a server restarts.
 */
export class Instance {
  readonly #module: WebAssembly.Module;
  readonly #memoryMb: number;
  #live: { exports: Exports; memory: WebAssembly.Memory } | undefined;
  #call: Call = { start: 0, deadline: 0 };

  constructor(module: WebAssembly.Module, memoryMb: number) {
    this.#module = module;
    this.#memoryMb = memoryMb;
  }

  route({ request, number, timeoutMs }: Job, onPreview?: Call['onPreview']): Result {
    try {
      const { exports, memory } = (this.#live ??= this.#start());
      const start = performance.now();
      const call: Call = {
        start,
        deadline: timeoutMs > 0 ? start + timeoutMs : Infinity,
        onPreview,
      };
      this.#call = call;
      const address = exports.reserve(request.length) >>> 0;
      new Uint8Array(memory.buffer).set(request, address);
      exports.route(number);
      if (!call.result) throw new Error('no answer');
      return call.result;
    } catch (error) {
      this.#live = undefined;
      if (error instanceof OutOfMemory) {
        const message = `the router ran out of memory (memoryMb is ${this.#memoryMb})`;
        return { code: Code.ResourceExhausted, message };
      }
      return { code: Code.Internal, message: `the router failed: ${String(error)}` };
    }
  }

  release(number: number): void {
    try {
      this.#live?.exports.release(number);
    } catch {
      this.#live = undefined;
    }
  }

  #start() {
    const memory = new WebAssembly.Memory({
      initial: FIRST_MB * PAGES_PER_MB,
      maximum: this.#memoryMb * PAGES_PER_MB,
    });
    // Addresses past 2 GiB arrive as negative numbers.
    const copy = (address: number, size: number) =>
      new Uint8Array(memory.buffer, address >>> 0, size).slice();
    const elbow = {
      preview: (address: number, size: number) => this.#call.onPreview?.(copy(address, size)),
      answer: (address: number, size: number) => {
        const computeMs = performance.now() - this.#call.start;
        this.#call.result = { routes: copy(address, size), computeMs };
      },
      refuse: (code: Code, address: number, size: number) => {
        this.#call.result = { code, message: new TextDecoder().decode(copy(address, size)) };
      },
      isLate: () => performance.now() > this.#call.deadline,
      outOfMemory: () => {
        throw new OutOfMemory();
      },
    };
    const imports = aborting(this.#module);
    const instance = new WebAssembly.Instance(this.#module, {
      ...imports,
      elbow,
      env: { ...imports.env, memory },
    });
    const exports = instance.exports as unknown as Exports;
    exports._initialize();
    return { exports, memory };
  }
}

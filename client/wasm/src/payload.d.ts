// ../build writes this module. With everything in JavaScript, no bundler has a file to copy.

/** The WebAssembly module, compressed with xz, in base64. */
export const compressedModule: string;
/** worker.ts, bundled: a script that defines `elbow.serve`. */
export const workerScript: string;

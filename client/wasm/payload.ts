// Writes dist/payload.js from the compiled module. See src/payload.d.ts.

import { readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const [compressed] = process.argv.slice(2);
if (!compressed) throw new Error('usage: payload.ts MODULE.wasm.xz');

const { outputFiles } = buildSync({
  entryPoints: ['src/worker.ts'],
  bundle: true,
  minify: true,
  target: 'es2022',
  globalName: 'elbow',
  write: false,
});
const constants = {
  compressedModule: readFileSync(compressed, 'base64'),
  workerScript: outputFiles[0]?.text,
};
const lines = Object.entries(constants).map(
  ([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`,
);
writeFileSync('dist/payload.js', lines.join(''));

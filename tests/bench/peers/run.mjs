import { fork } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';

const PEERS = {
  libavoid: ['libavoid', {}],
  'libavoid-best': ['libavoid', { crossings: true, marginFactor: 2 / 3 }],
  'smart-edge': ['smart-edge', {}],
};

function usage() {
  console.error('usage: node run.mjs PEER OUT_DIR SCENE.json... [--timeout SECONDS] [--runs N] [--drag]');
  console.error(`peers: ${Object.keys(PEERS).join(', ')}`);
  process.exit(2);
}

function readArguments() {
  const options = {
    timeout: { type: 'string', default: '60' },
    runs: { type: 'string', default: '5' },
    drag: { type: 'boolean', default: false },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [peer, outDir, ...files] = positionals;
    const job = { timeoutMs: Number(values.timeout) * 1000, runs: Number(values.runs), drag: values.drag };
    if (Object.hasOwn(PEERS, peer) && files.length && job.timeoutMs > 0 && job.runs >= 1) return { peer, outDir, files, job };
  } catch (error) {
    console.error(error.message);
  }
  return usage();
}

function startWorker(peer) {
  const [adapter, options] = PEERS[peer];
  const args = [new URL(`adapters/${adapter}.mjs`, import.meta.url).href, JSON.stringify(options)];
  const worker = fork(new URL('lib/worker.mjs', import.meta.url), args, {
    // WebAssembly is optimised as it loads, rather than bit by bit while it is being timed.
    execArgv: ['--no-liftoff', '--no-wasm-lazy-compilation'],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return new Promise((resolve, reject) => {
    worker.once('message', () => resolve(worker));
    worker.once('exit', () => reject(new Error(`${peer} did not start: has npm install been run?`)));
  });
}

// `healthy` says whether the worker can take another scene.
function runScene(worker, job) {
  return new Promise((resolve) => {
    let result;
    const finish = (output, healthy) => {
      clearTimeout(timer);
      worker.removeAllListeners('message').removeAllListeners('exit');
      resolve({ output, healthy });
    };
    const timer = setTimeout(() => finish(result ?? { error: `timeout after ${job.timeoutMs / 1000} s` }, false), job.timeoutMs);
    worker.on('exit', (code, signal) => finish({ error: `crashed: ${signal ?? `exit code ${code}`}` }, false));
    worker.on('message', (message) => {
      if (message.result) result = { ...result, ...message.result };
      else if (message.done) finish(result, true);
      else finish({ error: message.error }, false);
    });
    worker.send(job);
  });
}

const { peer, outDir, files, job } = readArguments();
mkdirSync(outDir, { recursive: true });

// One worker serves scene after scene, which keeps the JIT warm, and is replaced after any failure.
let worker;
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
process.on('exit', () => worker?.kill('SIGKILL'));
for (const file of files) {
  worker ??= await startWorker(peer);
  const { output, healthy } = await runScene(worker, { ...job, file });
  if (!healthy) {
    worker.kill('SIGKILL');
    worker = undefined;
  }
  writeFileSync(join(outDir, basename(file)), `${JSON.stringify(output)}\n`);
  console.log(`${peer} ${basename(file)}: ${output.error ?? `${(output.ms ?? output.dragMs).toFixed(3)} ms`}`);
}
worker?.disconnect();

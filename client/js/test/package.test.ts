// The package as its user meets it: packed, installed in an empty folder, running the manual's example.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { TestServer } from './server.js';

const run = promisify(execFile);
const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
const example = await readFile(join(PACKAGE, 'example.mjs'), 'utf8');

test('the manual shows the example, which is ten lines', async () => {
  const manual = await readFile(join(PACKAGE, '../../docs/typescript.md'), 'utf8');
  assert(manual.includes(example));
  assert(example.trimEnd().split('\n').length <= 10);
});

test('the packed package routes the example', async (t) => {
  const server = await TestServer.start();
  const cwd = await mkdtemp(join(tmpdir(), 'elbow-'));
  t.after(() => Promise.all([server.kill(), rm(cwd, { recursive: true })]));

  await run('npm', ['pack', '--pack-destination', cwd], { cwd: PACKAGE });
  await run('npm', ['install', '--prefer-offline', '--prefix', cwd, ...(await readdir(cwd))], {
    cwd,
  });
  await writeFile(
    join(cwd, 'example.mjs'),
    example.replace('http://127.0.0.1:50051', server.grpcUrl),
  );
  const { stdout } = await run(process.execPath, ['example.mjs'], { cwd });
  assert.match(stdout, /^\[ { x: 100, y: 30 }, { x: 300, y: 30 } \]\nab \[\s+{ x: /);
});

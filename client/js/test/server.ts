// A real elbow-server on loopback, for the client's and the playground's tests.

import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const BINARY =
  process.env.ELBOW_SERVER ??
  fileURLToPath(new URL('../../../build/bin/elbow-server', import.meta.url));

async function freeAddresses(): Promise<[string, string]> {
  const probes = [createServer(), createServer()].map((probe) => probe.listen(0, '127.0.0.1'));
  await Promise.all(probes.map((probe) => once(probe, 'listening')));
  const addresses = probes.map((probe) => `127.0.0.1:${(probe.address() as AddressInfo).port}`);
  await Promise.all(probes.map((probe) => once(probe.close(), 'close')));
  return addresses as [string, string];
}

async function accepts(url: string): Promise<boolean> {
  const { hostname, port } = new URL(url);
  const socket = connect(Number(port), hostname);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export class TestServer {
  #process: ChildProcess | undefined;

  private constructor(
    readonly grpcUrl: string,
    readonly httpUrl: string,
    private readonly flags: string[],
  ) {}

  static async start(...flags: string[]): Promise<TestServer> {
    const [grpc, http] = await freeAddresses();
    const ports = [`--listen=${grpc}`, `--http=${http}`];
    const server = new TestServer(`http://${grpc}`, `http://${http}`, [...ports, ...flags]);
    await server.restart();
    return server;
  }

  /** Starts a new process, with an empty cache, on the same ports. */
  async restart(): Promise<void> {
    await this.kill();
    const child = spawn(BINARY, this.flags, { stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    child.stderr.on('data', (text: Buffer) => (log += text.toString()));
    await once(child, 'spawn');
    this.#process = child;
    for (let tries = 0; tries < 1000 && child.exitCode === null; tries++) {
      if ((await accepts(this.grpcUrl)) && (await accepts(this.httpUrl))) return;
      await sleep(20);
    }
    await this.kill();
    throw new Error(`${BINARY} did not open its ports:\n${log}`);
  }

  async kill(): Promise<void> {
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'exit');
    this.#process = undefined;
  }
}

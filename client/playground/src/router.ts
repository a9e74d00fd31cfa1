// Where routes are worked out: in this page or on a server, and whether that server is there.

import { Code, connect, ConnectError, route } from '@elbow/client';
import type { Connection } from '@elbow/client';
import { local } from '@elbow/wasm';
import { batch, signal } from '@preact/signals';

const PULSE_MS = 1500;
const PULSE_TIMEOUT_MS = 5000;

export interface Router {
  /** Unset for the router in this page. */
  server?: URL;
  connection: Connection;
  /** For a board so large that routing it whole would hold up the page. */
  forLargeBoards: Connection;
}

function serverAt(server: URL): Router {
  const connection = connect(server.href, { retryForMs: Infinity });
  return { server, connection, forLargeBoards: connection };
}

const home = new URL('.', location.href);
const openLocal = local as typeof local | undefined;
let inPage: Promise<Router> | undefined;

export const canRouteInPage = openLocal !== undefined;
export const router = signal(serverAt(home));
export const online = signal(true);
/** The server that was last in use, to offer again. */
export const lastServer = signal('');
/** Why the last choice of a router came to nothing. */
export const routerProblem = signal('');

function choose(chosen: Router): void {
  batch(() => {
    router.value = chosen;
    online.value = true;
    routerProblem.value = '';
    if (chosen.server) lastServer.value = chosen.server.href;
  });
}

export async function routeInPage(): Promise<void> {
  if (!openLocal) return;
  inPage ??= Promise.all([openLocal(), openLocal({ worker: true })]).then(
    ([connection, forLargeBoards]) => ({ connection, forLargeBoards }),
  );
  await inPage.then(choose, (error: unknown) => {
    routerProblem.value = ConnectError.from(error).rawMessage;
  });
}

/** Takes an address as people type it, with or without `http://`. */
export function routeOnServer(address: string): void {
  const text = address
    .trim()
    .replace(/^(?!\w+:\/\/)/, 'http://')
    .replace(/\/?$/, '/');
  // Chromium would take a host name with spaces in it.
  if (/^https?:\S+$/i.test(text) && URL.canParse(text)) choose(serverAt(new URL(text)));
  else routerProblem.value = `"${address}" is not an address such as http://localhost:8080.`;
}

/** Whether the page came from an elbow-server, which routes an empty scene or asks for its token. */
async function isHomeAServer(): Promise<boolean> {
  if (home.protocol === 'file:') return false;
  return route(connect(home.href, { retryForMs: 0, timeoutMs: PULSE_TIMEOUT_MS }), {}).then(
    () => true,
    (error: unknown) => ConnectError.from(error).code === Code.Unauthenticated,
  );
}

/** Starts on the server that served this page, if one did. */
export async function findRouter(): Promise<void> {
  if (!canRouteInPage || (await isHomeAServer())) choose(serverAt(home));
  else await routeInPage();
}

/** Notices a server that goes or returns while nobody is editing. */
export async function watchServer(): Promise<never> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PULSE_MS));
    const { server } = router.value;
    if (!server) continue;
    const signal = AbortSignal.timeout(PULSE_TIMEOUT_MS);
    // A proxy with no replica behind it answers 5xx. One that hides /healthz says nothing of them.
    const isUp = await fetch(new URL('healthz', server), {
      cache: 'no-store',
      mode: 'no-cors',
      signal,
    }).then(
      ({ status }) => status < 500,
      () => false,
    );
    if (router.value.server === server) online.value = isUp;
  }
}

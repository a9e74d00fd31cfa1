// The server that served this page, and whether it is still there.

import { connect } from '@elbow/client';
import { signal } from '@preact/signals';

const PULSE_MS = 1500;
const PULSE_TIMEOUT_MS = 5000;

const base = new URL('.', location.href);

export const connection = connect(base.href, { retryForMs: Infinity });
export const online = signal(true);

/** Notices a server that goes or returns while nobody is editing. */
export async function watchServer(): Promise<never> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PULSE_MS));
    const options = { cache: 'no-store', signal: AbortSignal.timeout(PULSE_TIMEOUT_MS) } as const;
    // A proxy with no replica behind it answers 5xx. One that hides /healthz says nothing of them.
    online.value = await fetch(new URL('healthz', base), options).then(
      ({ status }) => status < 500,
      () => false,
    );
  }
}

// Says what has gone wrong, and what happens next.

import { Code } from '@elbow/client';
import { TriangleAlert, X } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import type { Routing } from '../routing.js';
import { online, router, routerProblem } from '../router.js';
import { fileProblem } from '../workspace.js';
import { IconButton } from './controls.js';

function Banner({
  title,
  text,
  children,
}: {
  title: string;
  text: string;
  children?: ComponentChildren;
}) {
  return (
    <div class="floating banner" role="alert">
      <TriangleAlert />
      <p>
        <b>{title}</b> {text}
      </p>
      {children}
    </div>
  );
}

function TokenField({ routing }: { routing: Routing }) {
  return (
    <input
      type="password"
      aria-label="Token"
      placeholder="Token"
      onChange={({ currentTarget }) => {
        router.value.connection.token = currentTarget.value.trim();
        routing.send({});
      }}
    />
  );
}

function ServerBanner({ routing }: { routing: Routing }) {
  const refusal = routing.refusal.value;
  if (!online.value || routing.retrying.value) {
    return (
      <Banner
        title="The server is not answering."
        text="Keep editing: the routes will catch up when it is back."
      />
    );
  }
  if (!refusal) return null;
  if (refusal.code === Code.Unauthenticated) {
    return (
      <Banner title="This server needs its token." text="Enter it to get routes.">
        <TokenField routing={routing} />
      </Banner>
    );
  }
  return (
    <Banner title="The scene was not routed." text={refusal.rawMessage}>
      <button onClick={() => routing.send({})}>Try again</button>
    </Banner>
  );
}

export function Banners({ routing }: { routing: Routing }) {
  return (
    <div class="banners">
      <ServerBanner routing={routing} />
      {routerProblem.value && (
        <Banner title="That router cannot be used." text={routerProblem.value}>
          <IconButton label="Dismiss" icon={X} onClick={() => (routerProblem.value = '')} />
        </Banner>
      )}
      {fileProblem.value && (
        <Banner title="The file was not opened." text={fileProblem.value}>
          <IconButton label="Dismiss" icon={X} onClick={() => (fileProblem.value = '')} />
        </Banner>
      )}
    </div>
  );
}

import { call, retrying } from './call.js';
import type { Connection } from './call.js';
import { checkScene } from './convert.js';
import { isEmbedded } from './embedded.js';
import type { Route, Scene } from './types.js';

/** Routes a scene once. For a scene that goes on changing, use a `Canvas`. */
export async function route(
  connection: Connection,
  scene: Scene,
  { signal }: { signal?: AbortSignal } = {},
): Promise<Route[]> {
  const request = { input: { case: 'scene', value: checkScene(scene) } } as const;
  const answer = await retrying(connection, { signal }, () =>
    call(connection, request, { signal }),
  );
  if (isEmbedded(connection)) connection.release(answer.sceneHash);
  return answer.routes;
}

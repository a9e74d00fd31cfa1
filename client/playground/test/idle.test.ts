// The playground marks some settings as doing nothing in a style. This asks the router.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { route } from '@elbow/client';
import type { Options } from '@elbow/client';
import { local } from '@elbow/wasm';
import { flowchart, hub, orgChart } from '../src/samples.js';
import { COST_RANGES, IDLE, OPTION_RANGES } from '../src/ui/ranges.js';
import type { Setting } from '../src/ui/ranges.js';

const connection = await local();

function turnedUp(setting: Setting): Options {
  if (setting === 'shareTrunks') return { shareTrunks: true };
  const { max } = { ...OPTION_RANGES, ...COST_RANGES }[setting];
  if (setting in OPTION_RANGES) return { [setting]: max };
  return { costs: { [setting]: setting === 'shape' ? 0 : max } };
}

for (const style of Object.keys(IDLE) as (keyof typeof IDLE)[]) {
  test(`${style}: the settings marked as idle change no route`, async () => {
    for (const scene of [flowchart(), hub(), orgChart()]) {
      const routes = (options: Options) =>
        route(connection, { ...scene, options: { ...options, style } });
      const plain = await routes({});
      for (const setting of IDLE[style])
        assert.deepEqual(await routes(turnedUp(setting)), plain, setting);
    }
  });
}

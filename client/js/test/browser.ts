// What the Playwright configurations share.

import { execFileSync } from 'node:child_process';

const chromium = process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();

export const inChromium = {
  testDir: 'test',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 860 },
    launchOptions: { executablePath: chromium, args: ['--disable-gpu', '--disable-quic'] },
  },
};

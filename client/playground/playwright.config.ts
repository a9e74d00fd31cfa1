import { execFileSync } from 'node:child_process';
import { defineConfig } from '@playwright/test';

const chromium = process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();

export default defineConfig({
  testDir: 'test',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 860 },
    launchOptions: { executablePath: chromium, args: ['--disable-gpu', '--disable-quic'] },
  },
  projects: [
    { name: 'test', testMatch: '*.spec.ts' },
    { name: 'bench', testMatch: 'bench.ts' },
    { name: 'screenshot', testMatch: 'screenshot.ts' },
  ],
});

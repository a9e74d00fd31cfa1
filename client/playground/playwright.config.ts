import { defineConfig } from '@playwright/test';
import { inChromium } from '../js/test/browser.js';

export default defineConfig({
  ...inChromium,
  projects: [
    { name: 'test', testMatch: '*.spec.ts' },
    { name: 'bench', testMatch: 'bench.ts' },
    { name: 'screenshot', testMatch: 'screenshot.ts' },
  ],
});

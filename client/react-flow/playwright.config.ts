import { defineConfig } from '@playwright/test';
import { inChromium } from '../js/test/browser.js';

export default defineConfig({
  ...inChromium,
  projects: [
    // Each of these two is named for the package that it takes React Flow from.
    { name: '@xyflow/react', testMatch: 'flow.spec.ts' },
    { name: 'xyflow-react-13', testMatch: 'flow.spec.ts' },
    { name: 'packed', testMatch: 'package.spec.ts' },
  ],
});

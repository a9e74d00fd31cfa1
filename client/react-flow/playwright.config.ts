import { defineConfig } from '@playwright/test';
import { inChromium } from '../js/test/browser.js';

export default defineConfig({ ...inChromium, testMatch: '*.spec.ts' });

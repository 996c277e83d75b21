import { chromium } from 'playwright-core';

/** Only ever waited out by a test that is failing. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // There is one T-SQL database, so its tests take turns.
    maxWorkers: process.env.TEST_SQL_CONNECTION_STRING ? 1 : 2,
    // Far from UTC, so that a date which depends on the zone shows.
    env: { TZ: 'Pacific/Auckland' },
  },
});

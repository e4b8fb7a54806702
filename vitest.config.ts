import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/announce-skips.ts",
    setupFiles: "test/support/seed.ts",
    // Generous, since no test shall fail for a slow machine. The end-to-end tests mostly wait, so they overlap well.
    testTimeout: 90_000,
    hookTimeout: 30_000,
    maxWorkers: 3,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 25 } },
  },
});

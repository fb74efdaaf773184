import {defineConfig} from "vitest/config";

const BROWSER_TESTS = "test/browser/**/*.test.ts";

export default defineConfig({
  test: {
    testTimeout: 300_000,
    hookTimeout: 600_000,
    projects: [
      {extends: true, test: {name: "node", include: ["test/**/*.test.ts"], exclude: [BROWSER_TESTS]}},
      {
        extends: true,
        test: {
          name: "browser",
          include: [BROWSER_TESTS],
          globalSetup: "test/browser/support/setup.ts",
          // The files share one build of the site.
          fileParallelism: false
        }
      }
    ]
  }
});

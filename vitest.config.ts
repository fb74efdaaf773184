import {defineConfig} from "vitest/config";
import {COMPILER_FLAGS} from "./loaders/bin/compiler.js";
import {LongestFirst} from "./test/support/order.js";

const BROWSER_TESTS = "test/browser/**/*.test.ts";

const SLOW_TESTS = "test/**/*.slow.test.ts";

const COMMON = {
  execArgv: COMPILER_FLAGS,
  testTimeout: 600_000,
  hookTimeout: 900_000,
  // A page shares the cores with other files' builds.
  expect: {poll: {timeout: 90_000}}
};

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two is half of them.
    maxWorkers: "100%",
    globalSetup: "test/support/setup.ts",
    sequence: {sequencer: LongestFirst},
    projects: [
      {test: {...COMMON, name: "quick", include: ["test/**/*.test.ts"], exclude: [SLOW_TESTS, BROWSER_TESTS]}},
      {test: {...COMMON, name: "slow", include: [SLOW_TESTS], exclude: [BROWSER_TESTS]}},
      {test: {...COMMON, name: "browser", include: [BROWSER_TESTS], globalSetup: "test/browser/support/setup.ts"}}
    ]
  }
});

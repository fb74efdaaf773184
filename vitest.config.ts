import {availableParallelism} from "node:os";
import {defineConfig} from "vitest/config";
import {LongestFirst} from "./test/support/order.js";

const BROWSER_TESTS = "test/browser/**/*.test.ts";

const SLOW_TESTS = "test/**/*.slow.test.ts";

const COMMON = {
  testTimeout: 600_000,
  hookTimeout: 900_000,
  // A page shares the cores with other files' builds.
  expect: {poll: {timeout: 90_000}}
};

/** These tests set no global and no environment variable, so one process runs many files, and loads each module once. */
const PURE_FOLDERS = "test/{engine,read}/**";

function projectsOf(name: string, files: string, exclude: string[] = []) {
  return [
    {test: {...COMMON, name, include: [`test/**/${files}`], exclude: [...exclude, BROWSER_TESTS, PURE_FOLDERS]}},
    {test: {...COMMON, name: `${name}-pure`, include: [`${PURE_FOLDERS}/${files}`], exclude, isolate: false}}
  ];
}

export default defineConfig({
  test: {
    // A file often waits: for a browser, for npm, or for a site that another is building. The spare one fills in.
    maxWorkers: availableParallelism() + 1,
    globalSetup: "test/support/setup.ts",
    sequence: {sequencer: LongestFirst},
    projects: [
      ...projectsOf("quick", "*.test.ts", [SLOW_TESTS]),
      ...projectsOf("slow", "*.slow.test.ts"),
      {test: {...COMMON, name: "browser", include: [BROWSER_TESTS], globalSetup: "test/browser/support/setup.ts"}}
    ]
  }
});

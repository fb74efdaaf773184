import {dataFolder, report, timeCompiled, typical} from "./measure.js";

function fitAll(...args: string[]): {seconds: number; hash: string; scenarios: number} {
  return JSON.parse(timeCompiled("fit-all.ts", [dataFolder, ...args]).stdout);
}

export function workers() {
  // Each pair runs back to back, since the machine's speed drifts.
  const [one, two] = typical(
    () => [fitAll("1"), fitAll("2")],
    ([one, two]) => one.seconds / two.seconds
  );
  report(`All ${one.scenarios} scenarios on one worker`, one.seconds, "s");
  report("  on two", one.seconds / two.seconds, "times as fast");
  report("  with the same bytes", one.hash === two.hash ? "yes" : "NO");
}

import {appendFileSync, cpSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {buildSync} from "esbuild";
import {packageRoot} from "../../loaders/package.js";
import {dataFolder, emptyFolder, report, timeCommand, timeProcess, typical} from "./measure.js";

/** Compiled like the command, so that one worker and two run the same code. */
function fitAll(...args: string[]): {seconds: number; hash: string; scenarios: number} {
  const outfile = join(packageRoot, "loaders", "compiled", "fit-all.bench.js");
  buildSync({
    entryPoints: [join(packageRoot, "test", "bench", "fit-all.ts")],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    define: {COMPILED_ENGINE_HASH: '"bench"'}
  });
  try {
    return typical(
      () => JSON.parse(timeProcess(outfile, [dataFolder, ...args]).stdout),
      ({seconds}) => seconds
    );
  } finally {
    rmSync(outfile);
  }
}

export function workers() {
  const [one, two] = ["1", "2"].map((count) => fitAll(count));
  report(`All ${one.scenarios} scenarios on one worker`, one.seconds, "s");
  report("  on two", one.seconds / two.seconds, "times as fast");
  report("  with the same bytes", one.hash === two.hash ? "yes" : "NO");
}

export function site() {
  const project = emptyFolder();
  cpSync(dataFolder, join(project, "data"), {recursive: true});
  const cold = timeCommand(["build"], project);
  const table = join(project, "data", "stock-c", "cape-vidal.csv");
  writeFileSync(table, readFileSync(table, "utf8").replace("1673", "1700"));
  const edited = timeCommand(["build"], project);
  appendFileSync(join(project, "data", "stock-c", "report.md"), "\nOne more sentence.\n");
  const reworded = timeCommand(["build"], project);
  const checks = fitAll("2", "checks").seconds - fitAll("2").seconds;
  report("Cold build", cold.wall, "s");
  report("  memory of the main process", cold.megabytes, "MB");
  report("  what the checks add to it", checks / (cold.wall - checks), "times the rest");
  report("Rebuild after editing one table", edited.wall, "s");
  report("  ÷ cold build", edited.wall / cold.wall);
  report("Rebuild after editing prose", reworded.wall, "s");
}

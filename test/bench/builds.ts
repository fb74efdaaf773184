import {spawn} from "node:child_process";
import {appendFileSync, cpSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {createInterface} from "node:readline";
import {extent, median} from "d3";
import {buildSync} from "esbuild";
import {packageRoot} from "../../loaders/package.js";
import {command, dataFolder, emptyFolder, report, timeCommand, timeProcess, typical} from "./measure.js";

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
    return JSON.parse(timeProcess(outfile, [dataFolder, ...args]).stdout);
  } finally {
    rmSync(outfile);
  }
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

function editTable(project: string, value: number): void {
  const table = join(project, "data", "stock-c", "cape-vidal.csv");
  const text = readFileSync(join(dataFolder, "stock-c", "cape-vidal.csv"), "utf8");
  if (!text.includes("1673")) throw new Error("The value to edit is no longer in the table.");
  writeFileSync(table, text.replace("1673", String(value)));
}

function buildAndEdit() {
  const project = emptyFolder();
  cpSync(dataFolder, join(project, "data"), {recursive: true});
  const cold = timeCommand(["build"], project);
  editTable(project, 1700);
  const edited = timeCommand(["build"], project);
  const notebook = join(project, "data", "stock-c", "report.md");
  appendFileSync(notebook, "\nOne more sentence.\n");
  const reworded = timeCommand(["build"], project);
  appendFileSync(notebook, "\n## One more heading\n");
  return {project, cold, edited, reworded, outlined: timeCommand(["build"], project)};
}

/** From each of three saves to the news that the preview is ready. */
async function previewEdits(project: string): Promise<number[]> {
  const child = spawn(process.execPath, [command, "preview", "--port", "0"], {cwd: project});
  const seconds: number[] = [];
  let saved: number | undefined;
  for await (const line of createInterface(child.stderr)) {
    if (!line.includes("up to date")) continue;
    if (saved && seconds.push((performance.now() - saved) / 1000) === 3) break;
    editTable(project, 1710 + seconds.length);
    saved = performance.now();
  }
  child.kill();
  return seconds;
}

export async function site() {
  const runs = Array.from({length: 3}, buildAndEdit);
  const wall = (build: Exclude<keyof (typeof runs)[number], "project">) => runs.map((run) => run[build].wall);
  const tell = (label: string, seconds: number[]) =>
    report(
      label,
      median(seconds)!,
      `s (${extent(seconds)
        .map((each) => each!.toFixed(1))
        .join(" to ")})`
    );
  const checks = typical(() => fitAll("2", "checks").seconds - fitAll("2").seconds, Number);
  tell("Cold build", wall("cold"));
  report("  memory of the main process", runs[0].cold.megabytes, "MB");
  report("  what the checks add to it", checks / (median(wall("cold"))! - checks), "times the rest");
  tell("Rebuild after editing one table", wall("edited"));
  report(
    "  ÷ cold build",
    median(runs, ({edited, cold}) => edited.wall / cold.wall)!
  );
  tell("  in a preview", await previewEdits(runs[0].project));
  tell("Rebuild after editing prose", wall("reworded"));
  tell("  after adding a heading", wall("outlined"));
}

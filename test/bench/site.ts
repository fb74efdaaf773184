// What an author and a reader wait for, as ratios to the second release. Both are given that release's data.
// It also runs alone: npx tsx test/bench/site.ts [ROW…] [--release DIR] [--work DIR] [--data DIR --id ID] [--times N]
import {execFile} from "node:child_process";
import {appendFileSync, cpSync, existsSync, rmSync} from "node:fs";
import {join, resolve} from "node:path";
import {fileURLToPath} from "node:url";
import {parseArgs, promisify} from "node:util";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {command, emptyFolder, report} from "./measure.js";
import {type Edit, previewSeconds} from "./previewing.js";
import {readingCost} from "./reading.js";
import {installedRelease} from "./release.js";

const ROWS = {
  prose: "A prose edit in a preview, until the page shows it",
  data: "An edit to the data, until the page shows the base case",
  unchanged: "A build in which nothing changed",
  rebuild: "A rebuild after a prose edit",
  page: "A report's page, until it stops working",
  size: "The size of the site"
};

/** These run only when they are named. */
const EXTRAS = {cold: "A build with an empty cache", prepare: "Fills the caches in --work, and times nothing"};

const OPTIONS = {
  /** A checkout of the release with its packages installed. By default one is made. */
  release: {type: "string"},
  /** Where the two projects are kept, so that another run need not fit them again. */
  work: {type: "string"},
  data: {type: "string"},
  /** The assessment that is edited and read. */
  id: {type: "string", default: "stock-g"},
  /** How many edits of each kind, visits to the page, and rebuilds. */
  times: {type: "string", default: "3"}
} as const;

async function buildSeconds({bin, project}: {bin: string; project: string}): Promise<number> {
  const started = performance.now();
  await promisify(execFile)(process.execPath, [bin, "build"], {cwd: project});
  return (performance.now() - started) / 1000;
}

export async function site(args: string[] = []): Promise<void> {
  const {values, positionals} = parseArgs({args, options: OPTIONS, allowPositionals: true});
  const labels: Record<string, string> = {...ROWS, ...EXTRAS};
  const rows = positionals.length > 0 ? positionals : Object.keys(ROWS);
  if (!rows.every((row) => row in labels)) throw new Error(`Choose from ${Object.keys(labels).join(", ")}.`);
  const [id, times, work] = [values.id, Number(values.times), resolve(values.work ?? emptyFolder())];
  const release = resolve(values.release ?? installedRelease());
  const data = values.data ?? join(release, "data");
  const versions = [
    {bin: join(release, "loaders", "bin", "rorqual.js"), project: join(work, "before")},
    {bin: command, project: join(work, "now")}
  ];
  type Version = (typeof versions)[number];

  /** One version after the other, so that neither has to share the machine. */
  async function inTurn<T>(measure: (version: Version) => Promise<T>): Promise<T[]> {
    return [await measure(versions[0]), await measure(versions[1])];
  }

  function tell(row: string, [before, now]: number[], unit = "s"): void {
    const amounts = `${now.toPrecision(3)} ${unit}, against ${before.toPrecision(3)}`;
    if (rows.includes(row)) report(labels[row], now / before, `times (${amounts})`);
  }

  const edits = rows.filter((row): row is Edit => row === "prose" || row === "data");
  if (rows.length > edits.length) {
    for (const {bin, project} of versions) {
      if (rows.includes("cold")) rmSync(project, {recursive: true, force: true});
      cpSync(data, join(project, "data"), {recursive: true});
      // Each compiles itself when it first runs.
      await promisify(execFile)(process.execPath, [bin, "--version"]);
    }
    if (rows.includes("cold")) tell("cold", await inTurn(buildSeconds));
    else await Promise.all(versions.map(buildSeconds));
  }
  if (rows.includes("unchanged")) tell("unchanged", await inTurn(buildSeconds));
  if (rows.includes("page") || rows.includes("size")) {
    const costs = await inTurn(({project}) =>
      readingCost(join(project, "dist"), id, rows.includes("page") ? times : 0)
    );
    tell(
      "page",
      costs.map(({seconds}) => seconds)
    );
    tell(
      "size",
      costs.map(({megabytes}) => megabytes),
      "MB"
    );
  }
  if (rows.includes("rebuild")) {
    const pairs: number[][] = [];
    while (pairs.length < times) {
      // A sentence that no cache has seen.
      const sentence = `\nThis was added at ${new Date().toISOString()}.\n`;
      for (const {project} of versions) appendFileSync(join(project, "data", id, "report.md"), sentence);
      pairs.push(await inTurn(buildSeconds));
    }
    tell("rebuild", pairs.sort((a, b) => a[1] / a[0] - b[1] / b[0])[times >> 1]);
  }
  if (edits.length === 0) return;
  const seconds = await inTurn(({bin, project}) => {
    const [alone, fits] = [emptyFolder(), join(".rorqual", "cache", "fits")];
    cpSync(join(data, id), join(alone, "data", id), {recursive: true});
    if (existsSync(join(project, fits))) cpSync(join(project, fits), join(alone, fits), {recursive: true});
    return previewSeconds(bin, alone, id, edits, times);
  });
  for (const edit of edits)
    tell(
      edit,
      seconds.map((each) => each.get(edit)!)
    );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await ensureCompiled();
  await site(process.argv.slice(2));
}

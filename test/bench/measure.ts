import {spawnSync} from "node:child_process";
import {mkdtempSync, readFileSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {max, sum} from "d3";
import {buildSync} from "esbuild";
import {packageRoot} from "../../loaders/package.js";

export const dataFolder = join(packageRoot, "data");
export const command = join(packageRoot, "loaders", "bin", "rorqual.js");
const scratch = mkdtempSync(join(tmpdir(), "rorqual-bench-"));
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

export const emptyFolder = () => mkdtempSync(join(scratch, "run-"));

export function report(label: string, value: number | string, unit = ""): void {
  const text =
    typeof value === "number"
      ? Number(value.toPrecision(3)).toLocaleString("en-US", {maximumFractionDigits: 6})
      : value;
  console.log(`  ${label.padEnd(66)}${text.padStart(10)} ${unit}`.trimEnd());
}

export function cpuSeconds<T>(work: () => T): {cpu: number; result: T} {
  const before = process.cpuUsage();
  const result = work();
  const {user, system} = process.cpuUsage(before);
  return {cpu: (user + system) / 1e6, result};
}

/** The middle one of several runs. */
export function typical<T>(run: () => T, by: (result: T) => number, times = 3): T {
  return Array.from({length: times}, run).sort((a, b) => by(a) - by(b))[times >> 1];
}

const TELL_USAGE = `import {isMainThread} from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.error("\\nusage " + JSON.stringify(process.resourceUsage())));`;

/** Runs a script as a whole process. CPU time covers any Node that it starts, and memory is that of the largest. */
export function timeProcess(script: string, args: string[], cwd = emptyFolder()) {
  const started = performance.now();
  const hook = `data:text/javascript,${encodeURIComponent(TELL_USAGE)}`;
  const {status, stdout, stderr} = spawnSync(process.execPath, [script, ...args], {
    cwd,
    env: {...process.env, NODE_OPTIONS: `--import=${hook}`},
    encoding: "utf8"
  });
  const wall = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(stderr);
  const usages = [...stderr.matchAll(/^usage (.*)$/gm)].map(([, text]) => JSON.parse(text) as NodeJS.ResourceUsage);
  const cpu = sum(usages, ({userCPUTime, systemCPUTime}) => userCPUTime + systemCPUTime) / 1e6;
  return {wall, cpu, megabytes: max(usages, ({maxRSS}) => maxRSS)! / 1024, stdout, stderr};
}

/** The real command, by default with an empty cache. */
export function timeCommand(args: string[], cwd?: string) {
  return timeProcess(command, args, cwd);
}

/** Times a script of this folder, compiled like the command. Its imports are taken from the checkout `root`. */
export function timeCompiled(script: string, args: string[], root = packageRoot) {
  const outfile = join(root, "loaders", "compiled", "script.bench.js");
  const contents = readFileSync(new URL(script, import.meta.url), "utf8");
  buildSync({
    stdin: {contents, loader: "ts", resolveDir: join(root, "test", "bench")},
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    define: {COMPILED_ENGINE_HASH: '"bench"'}
  });
  try {
    return timeProcess(outfile, args);
  } finally {
    rmSync(outfile);
  }
}

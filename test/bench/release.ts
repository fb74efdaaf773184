// What fits cost, as ratios to the second release. Both versions are given that release's data.
import {execSync} from "node:child_process";
import {join} from "node:path";
import {sum} from "d3";
import {packageRoot} from "../../loaders/package.js";
import {emptyFolder, report, timeCompiled, timeProcess, typical} from "./measure.js";

const RELEASE = "e5859e2";
const HUMPBACKS = ["stock-g", "stock-c", "stock-b", "stocks-e1-o-g"];

let checkout: string | undefined;

export function installedRelease(): string {
  if (checkout) return checkout;
  checkout = emptyFolder();
  execSync(`git archive ${RELEASE} | tar -x -C "${checkout}"`, {cwd: packageRoot});
  execSync("npm ci --prefer-offline --ignore-scripts", {cwd: checkout, stdio: "ignore"});
  return checkout;
}

function compare(label: string, cpuSecondsIn: (root: string) => number): void {
  // Each pair runs back to back, since the machine's speed drifts.
  const [before, now] = typical(
    () => [installedRelease(), packageRoot].map((root) => cpuSecondsIn(root)),
    ([before, now]) => now / before
  );
  report(label, now / before, `times (${now.toPrecision(3)} CPU-seconds, against ${before.toPrecision(3)})`);
}

export function release(): void {
  const commandIn = (root: string) => join(root, "loaders", "bin", "rorqual.js");
  // It compiles itself when it first runs.
  timeProcess(commandIn(installedRelease()), ["--version"]);
  const folderOf = (id: string) => join(installedRelease(), "data", id);

  compare("The 35 humpback scenarios", (root) =>
    sum(HUMPBACKS, (id) => timeProcess(commandIn(root), ["run", folderOf(id), "--workers", "1"]).cpu)
  );
  compare("200,000 draws of stock G", (root) => {
    const args = ["run", folderOf("stock-g"), "--scenario", "reference", "--draws", "200000"];
    return timeProcess(commandIn(root), args).cpu;
  });
  compare(
    "10,000 effective draws with process error",
    (root) => 1e4 * Number(timeCompiled("fishery.ts", [], root).stdout)
  );
  for (const id of ["stock-g", "stocks-e1-o-g"]) {
    const refit = (root: string, ...args: string[]) =>
      Number(timeCompiled("refit.ts", [folderOf(id), ...args], root).stdout);
    // The release has no first result but its full fit.
    compare(`A warm what-if refit of ${id}, to its first result`, (root) => refit(root, "first"));
    compare("  its full fit", refit);
  }
}

import {spawn, spawnSync} from "node:child_process";
import {once} from "node:events";
import {expect, test} from "vitest";
import {smallProject} from "../site/support.js";
import {bin, rorqual} from "../support/command.js";

// Other tests give Node the compiler's flags, so that the command need not start itself again.
test("started plainly, rorqual run prints the same and ends with the same status", async () => {
  const {cwd, folder} = smallProject();
  for (const scenario of ["low", "unknown"]) {
    const args = ["run", folder, "--scenario", scenario];
    const {status, stdout} = spawnSync(process.execPath, [bin, ...args], {cwd, encoding: "utf8"});
    expect(await rorqual(args)).toMatchObject({status, stdout});
    expect(status === 0).toBe(scenario === "low");
  }
});

test.each(["SIGINT", "SIGKILL"] as const)("a run that gets %s ends by it, and fits no further", async (signal) => {
  const {cwd, folder, edit} = smallProject();
  edit("assessment.yaml", "title: A larger survey,", "title: A larger survey, sampling: {draws: 1000000},");
  const child = spawn(process.execPath, [bin, "run", folder, "--workers", "2"], {cwd});
  let printed = "";
  child.stdout.on("data", (text) => (printed += text));
  child.stderr.once("data", () => child.kill(signal));
  // The pipes close only when every process that holds them has ended.
  expect([await once(child, "close"), printed]).toEqual([[null, signal], ""]);
});

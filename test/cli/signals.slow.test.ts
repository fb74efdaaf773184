import {spawn} from "node:child_process";
import {once} from "node:events";
import {expect, test} from "vitest";
import {smallProject} from "../site/support.js";
import {bin} from "../support/command.js";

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

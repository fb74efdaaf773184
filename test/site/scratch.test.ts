import {spawn} from "node:child_process";
import {once} from "node:events";
import {existsSync, readdirSync, readFileSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {buildSync} from "esbuild";
import {expect, test} from "vitest";
import {sourceFiles} from "../../loaders/bin/sources.js";
import {describeFailure, writingIn} from "../../loaders/errors.js";
import {inScratchFolder} from "../../loaders/scratch.js";
import {root, scratchFolder} from "../support/command.js";

test.runIf(existsSync("/dev/full"))("a full disk is told by its folder, even through another error", async () => {
  const fill = async () => writeFileSync("/dev/full", "x");
  const told = (task) => inScratchFolder(task).catch(describeFailure);
  const quoting = () => fill().catch(({message}) => Promise.reject(new Error(`It failed: ${message}`)));
  expect(await told(quoting)).toContain(
    `The disk that holds ${tmpdir()} is full. Free some space there, or set TMPDIR`
  );
  expect(await told(() => writingIn("dist", "move it", fill))).toBe(
    "The disk that holds dist is full. Free some space there, or move it."
  );
});

test.skipIf(process.platform === "win32")("Ctrl-C removes every scratch folder, and ends the process", async () => {
  const contents = `import {inScratchFolder} from "./loaders/scratch.ts";
inScratchFolder(() => inScratchFolder(() => new Promise(() => (console.log(), setInterval(() => {}, 1000)))));`;
  const [{text}] = buildSync({
    stdin: {contents, resolveDir: root},
    bundle: true,
    platform: "node",
    write: false
  }).outputFiles;
  const temporary = scratchFolder();
  const child = spawn(process.execPath, ["-e", text], {env: {...process.env, TMPDIR: temporary}});
  await once(child.stdout, "data");
  expect(readdirSync(temporary)).toHaveLength(2);
  child.kill("SIGINT");
  expect([await once(child, "exit"), readdirSync(temporary)]).toEqual([[null, "SIGINT"], []]);
});

test("no code makes a temporary folder of its own, or sets V8's flags while it runs", () => {
  const using = (pattern) =>
    sourceFiles(root, ["loaders"]).filter((file) => pattern.test(readFileSync(join(root, file), "utf8")));
  expect([using(/tmpdir\(/), using(/setFlagsFromString/)]).toEqual([["loaders/scratch.ts"], []]);
});

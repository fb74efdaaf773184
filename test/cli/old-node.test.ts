import {spawnSync} from "node:child_process";
import {join} from "node:path";
import {expect, test} from "vitest";
import {root} from "../support/command.js";

const AS_NODE_24 = 'data:text/javascript,Object.defineProperty(process.versions, "node", {value: "24.9.0"})';

test.each(["rorqual.js", "prepare.js"])("on an older Node, %s says in one line which it needs", (name) => {
  const args = ["--import", AS_NODE_24, join(root, "loaders", "bin", name), "--version"];
  expect(spawnSync(process.execPath, args, {encoding: "utf8"})).toMatchObject({
    status: 1,
    stdout: "",
    stderr: "error: Rorqual needs Node.js 26 or later, and this is 24.9.0. Get it from https://nodejs.org.\n"
  });
});

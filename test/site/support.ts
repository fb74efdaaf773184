import {createHash} from "node:crypto";
import {cpSync, readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join, relative} from "node:path";
import {expect} from "vitest";
import {root, rorqual, scratchFolder} from "../support/command.js";

const FIXTURE = join(root, "test", "site", "fixture");

/** A report that uses every kind of cell. */
export const FULL_NOTEBOOK = readFileSync(join(FIXTURE, "notebook.md"), "utf8");

/** A working folder whose `data/ID` is a small assessment with the scenarios low, high and larger. */
export function smallProject({notebook, id = "small"}: {notebook?: string; id?: string} = {}) {
  const cwd = scratchFolder();
  const folder = join(cwd, "data", id);
  cpSync(join(FIXTURE, "small"), folder, {recursive: true});
  cpSync(join(FIXTURE, "square.svg"), join(folder, "square.svg"));
  if (notebook !== undefined) writeFileSync(join(folder, "report.md"), notebook);
  return {
    cwd,
    folder,
    dist: join(cwd, "dist"),
    edit(name: string, from: string, to: string) {
      const text = readFileSync(join(folder, name), "utf8");
      expect(text).toContain(from);
      writeFileSync(
        join(folder, name),
        text.replace(from, () => to)
      );
    },
    /** Builds through the real command, which must succeed, and returns what it said. */
    async build(...args: string[]) {
      const {status, stderr} = await rorqual(["build", ...args], {cwd});
      expect(status, stderr).toBe(0);
      return stderr;
    }
  };
}

/** The hash of every file under a folder, by its path with forward slashes. */
export function snapshot(folder: string): Record<string, string> {
  const paths = readdirSync(folder, {recursive: true, withFileTypes: true})
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const hash = (path: string) => createHash("sha256").update(readFileSync(path)).digest("hex");
  return Object.fromEntries(paths.sort().map((path) => [relative(folder, path).replaceAll("\\", "/"), hash(path)]));
}
